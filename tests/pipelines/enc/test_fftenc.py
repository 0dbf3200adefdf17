"""fftenc's files, read with NumPy and Python's csv and json."""

import csv
import io
import json
import os
import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import (
    RATE,
    Gst,
    command,
    finish,
    floats,
    launch,
    launch_to_fail,
    noise,
    raw_caps,
    run,
    run_parts,
)

X = noise(3000, 2)
KINDS = [
    "size=64",
    "size=64 output=complex",
    "size=64 output=complex precision=double",
    "bands=5 output=psd precision=double",
    "size=65536 output=phase",
]


def strict_json(text):
    return [json.loads(line, parse_constant=pytest.fail) for line in text.splitlines()]


def write(path, settings, name, x=X):
    run(f"fft {settings} ! fftenc format={name}", x, sink=f"filesink location={path}")


def stored(values, reference):
    """Text has enough digits to give the same floats or doubles back."""
    values = np.array(values)
    single = np.complex64 if values.dtype == complex else np.float32
    return values.astype(single) if reference.dtype() == "<f4" else values


@pytest.mark.parametrize("settings", KINDS)
def test_npy(tmp_path, settings):
    write(tmp_path / "out", settings, "npy")
    array, reference = np.load(tmp_path / "out"), run(f"fft {settings}", X)
    assert_array_equal(array, reference.frames)
    assert array.real.dtype == reference.dtype()


@pytest.mark.parametrize("settings", KINDS)
def test_csv(tmp_path, settings):
    write(tmp_path / "out", settings, "csv")
    header, *rows = csv.reader(io.StringIO((tmp_path / "out").read_text()))
    reference = run(f"fft {settings}", X)
    assert header[:2] == ["time", "channel"]
    assert_allclose(
        np.array(header[2:], float), floats(reference.messages[0], "frequencies"), 1e-7
    )
    stamps = [(round(float(row[0]) * 1e9), int(row[1])) for row in rows]
    assert stamps == [(time, channel) for time in reference.times for channel in (0, 1)]
    values = stored([[complex(cell) for cell in row[2:]] for row in rows], reference)
    assert_array_equal(values.reshape(reference.frames.shape), reference.frames)


@pytest.mark.parametrize("settings", KINDS)
def test_json_lines(tmp_path, settings):
    write(tmp_path / "out", settings, "jsonl")
    header, *lines = strict_json((tmp_path / "out").read_text())
    reference = run(f"fft {settings}", X)
    for name in "content rate channels bins size fft-size hop center window".split():
        assert header[name] == reference.get(name)
    for name in (
        {"frequencies", "band-edges"} if "bands" in settings else {"frequencies"}
    ):
        assert_allclose(header[name], floats(reference.messages[0], name), 1e-7)
    assert [round(line["time"] * 1e9) for line in lines] == reference.times
    values = np.array([line["values"] for line in lines], float)
    values = values.view(complex)[..., 0] if "complex" in settings else values
    assert_array_equal(stored(values, reference), reference.frames)


def test_json_has_null_for_what_is_not_a_number():
    caps = (
        "application/x-spectrum,format=F64LE,content=db,rate=8,channels=1,bins=3,"
        "size=4,fft-size=4,hop=2,center=true,window=hann"
    )
    part = caps, np.array([np.nan, -np.inf, 1.5]).tobytes(), 0
    text = b"".join(run_parts("fftenc format=jsonl", [part]).data).decode()
    assert strict_json(text)[1]["values"] == [[None, None, 1.5]]


@pytest.mark.parametrize("name", ["csv", "jsonl"])
def test_a_decimal_comma_changes_nothing(tmp_path, name):
    command("localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE")
    german = {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "de_DE"}
    assert command("/usr/bin/printf", "%.1f", "1", env=german).stdout == "1,0"
    pipeline = (
        "audiotestsrc num-buffers=3 ! fft bands=4 window=kaiser"
        f" ! fftenc format={name} ! fdsink"
    )
    assert launch(pipeline, env=german).stdout == launch(pipeline).stdout != ""


def test_npy_into_a_pipe_is_an_error_and_an_empty_array():
    pipeline = "audiotestsrc num-buffers=9 ! fft ! fftenc format=npy ! fdsink"
    done = launch_to_fail(pipeline, text=False)
    assert b"needs a sink that can seek" in done.stderr
    assert np.load(io.BytesIO(done.stdout)).shape == (0, 1, 1025)


def count_frames(path, name):
    if name == "npy":
        return len(np.load(path))
    text = path.read_text()
    return len(strict_json(text) if name == "jsonl" else text.splitlines()) - 1


@pytest.mark.parametrize("name", ["csv", "jsonl", "npy"])
@pytest.mark.parametrize(
    "channels, rate, cause", [(2, RATE, "channels"), (1, 8000, "frequencies")]
)
def test_a_change_of_shape_leaves_the_file_readable(
    tmp_path, name, channels, rate, cause
):
    parts = [
        (raw_caps("F64LE", 1), noise(4096).tobytes(), 0),
        (raw_caps("F64LE", channels, rate), noise(8192).tobytes(), Gst.SECOND),
    ]
    sink = f"filesink location={tmp_path}/out"
    assert cause in run_parts(f"fft ! fftenc format={name}", parts, sink, True).error
    assert count_frames(tmp_path / "out", name) == 5


@pytest.mark.parametrize("name", ["csv", "jsonl", "npy"])
def test_an_empty_stream_gives_a_header(tmp_path, name):
    sink = f"filesink location={tmp_path}/out"
    run_parts(f"fft ! fftenc format={name}", [(raw_caps("F32LE", 1), b"", 0)], sink)
    assert count_frames(tmp_path / "out", name) == 0


@pytest.mark.parametrize("name", ["csv", "jsonl", "npy"])
def test_a_seek_before_playing(tmp_path, name):
    pipeline = Gst.parse_launch(
        "audiotestsrc ! audio/x-raw,rate=48000 ! fft size=960"
        f" ! fftenc name=enc format={name} ! queue ! filesink location={tmp_path}/out"
    )
    pipeline.set_state(Gst.State.PAUSED)
    pipeline.get_state(Gst.CLOCK_TIME_NONE)
    at = Gst.SeekType.SET
    assert pipeline.seek(
        1, Gst.Format.TIME, Gst.SeekFlags.FLUSH, at, 7 * 10**9, at, 8 * 10**9
    )
    finish(pipeline)
    assert count_frames(tmp_path / "out", name) == 101


def test_an_interrupted_recording_loses_at_most_a_second(tmp_path):
    pipeline = Gst.parse_launch(
        "audiotestsrc num-buffers=200 ! audio/x-raw,rate=48000 ! fft name=fft"
        f" ! fftenc format=npy ! filesink location={tmp_path}/out"
    )
    ended = threading.Event()

    def hide_the_end(pad, info):
        if info.get_event().type != Gst.EventType.EOS:
            return Gst.PadProbeReturn.OK
        ended.set()
        return Gst.PadProbeReturn.DROP

    frames = pipeline.get_by_name("fft").get_static_pad("src")
    frames.add_probe(Gst.PadProbeType.EVENT_DOWNSTREAM, hide_the_end)
    pipeline.set_state(Gst.State.PLAYING)
    assert ended.wait(60)
    pipeline.set_state(Gst.State.NULL)
    assert 201 - RATE / 1024 <= count_frames(tmp_path / "out", "npy") < 201


@pytest.mark.parametrize("name", ["csv", "jsonl", "npy"])
def test_a_new_hop_is_announced_with_its_time(tmp_path, name):
    pipeline = Gst.parse_launch(
        "audiotestsrc num-buffers=20 samplesperbuffer=4800 ! audio/x-raw,rate=48000"
        f" ! fft name=fft size=960 ! fftenc format={name}"
        f" ! filesink location={tmp_path}/out"
    )
    fft = pipeline.get_by_name("fft")

    def change_after_a_second(pad, info):
        if info.get_buffer().offset_end == RATE:
            fft.props.hop = 100
        return Gst.PadProbeReturn.OK

    fft.get_static_pad("src").add_probe(Gst.PadProbeType.BUFFER, change_after_a_second)
    warnings = finish(pipeline).warnings
    assert ["hop changed at 1.000 s" in text for text in warnings] == [True][
        name == "csv" :
    ]
    assert count_frames(tmp_path / "out", name) == 100 + 480 + 1
