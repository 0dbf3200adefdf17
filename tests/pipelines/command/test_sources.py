"""What the gst-fourier command reads, and what it says when it cannot."""

import os
import re
import signal
import subprocess

import numpy as np
import pytest
from scipy.io import wavfile
from support import (
    COMMAND,
    RATE,
    ROOT,
    SPEECH,
    chained_ogg,
    check_failure,
    command,
    launch,
    reports,
    sine,
    wait_until,
    wav,
    web_server,
)

MANY = 200


def test_the_built_in_signal_as_plain_lines():
    text = command(COMMAND).stdout
    assert "\033" not in text and len(re.findall(r"440\.0 Hz +-6\.0 dB", text)) > 10


def test_a_file_with_an_awkward_name(tmp_path):
    path = tmp_path / 'a ! b "ü" %20.wav'
    path.symlink_to(SPEECH)
    assert len(command(COMMAND, path).stdout.splitlines()) == 6


def test_the_microphone(tone_in_the_room):
    with subprocess.Popen(
        [COMMAND, "--mic"], stdout=subprocess.PIPE, text=True
    ) as program:
        lines = (program.stdout.readline() for _ in range(40))
        heard = any(re.search(r"1000\.0 Hz +-6\.0 dB", line) for line in lines)
        program.send_signal(signal.SIGINT)
    assert heard and program.returncode == 0


def test_failures_are_one_sentence(tmp_path):
    launch(f"videotestsrc num-buffers=2 ! avimux ! filesink location={tmp_path}/v")
    (tmp_path / "empty").touch()
    check_failure("Cannot read", tmp_path / "missing.wav")
    for path in tmp_path / "v", tmp_path / "empty", ROOT / "COPYING":
        check_failure("has no audio", path)
    check_failure("one file", SPEECH, "--mic")


def test_no_microphone(monkeypatch):
    monkeypatch.setenv("ALSA_CONFIG_PATH", os.devnull)
    check_failure("No microphone", "--mic")


def peaks_in(path):
    found = re.findall(r"([\d.]+) Hz", command(COMMAND, path).stdout)
    return {round(float(hz)) for hz in found[1:-1]}


def encode(path, encoder):
    tone = "audiotestsrc num-buffers=60 freq=1000 ! audio/x-raw,rate=48000,channels=2"
    launch(f"{tone} ! audioconvert ! {encoder} ! filesink location={path}")
    return path


@pytest.mark.parametrize(
    "encoder", ["avenc_aac ! mp4mux", "avenc_alac ! qtmux", "aiffmux", "avenc_ac3"]
)
def test_common_formats(tmp_path, encoder):
    assert peaks_in(encode(tmp_path / "in", encoder)) == {1000}


def run_many(path):
    """With many at a time, a demuxer's thread often gets ahead of its decodebin."""
    words = COMMAND, "--report", "--json", "--jobs=8", "--duration=0.01"
    # Long windows would take most of the time.
    quick = "--set=resolution=single", "--set=min-frequency=5000"
    done = command(*words, *quick, *[path] * MANY, status=None, timeout=120)
    return len(done.stdout.splitlines()), done.stderr.count("has no audio")


def test_a_batch_loses_no_first_buffer(tmp_path):
    assert run_many(encode(tmp_path / "in", "aiffmux")) == (MANY, 0)


@pytest.mark.parametrize("encoder", ["aiffmux", "vorbisenc ! oggmux", "matroskamux"])
def test_a_batch_loses_no_error(tmp_path, encoder):
    path = encode(tmp_path / "in", encoder)
    path.write_bytes(path.read_bytes()[:12] + b"\xff" * 3000)
    assert run_many(path) == (0, MANY)


def test_a_missing_decoder_is_named_with_its_package(tmp_path, monkeypatch):
    path = encode(tmp_path / "in.m4a", "avenc_aac ! mp4mux")
    decoders = "avdec_aac", "avdec_aac_fixed", "avdec_aac_latm", "faad", "fdkaacdec"
    monkeypatch.setenv("GST_PLUGIN_FEATURE_RANK", ",".join(f"{d}:0" for d in decoders))
    check_failure("AAC decoder, which is in the package gstreamer1.0-libav", path)


def test_a_plain_wav_header_with_three_channels(tmp_path):
    x = np.stack([sine(1000, 16000)] * 3, axis=1)
    wavfile.write(tmp_path / "in.wav", RATE, x.astype("i2"))
    assert peaks_in(tmp_path / "in.wav") == {1000}


def test_chained_ogg(tmp_path):
    assert peaks_in(chained_ogg(tmp_path / "in.ogg")) == {1000, 3000}


def test_a_report_spans_the_parts_of_a_chain(tmp_path):
    path = chained_ogg(tmp_path / "in.ogg")
    launch(
        "audiotestsrc num-buffers=10 samplesperbuffer=800 freq=500 volume=0.5"
        " ! audio/x-raw,rate=8000,channels=2 ! audioconvert ! vorbisenc ! oggmux"
        f" ! filesink location={path} append=true"
    )
    (report,) = reports(path)
    assert report["duration"] == pytest.approx(3, abs=0.05)
    levels = np.array(report["channels"][0]["band-levels"])[[14, 17, 22]]
    assert levels == pytest.approx([-10.8] * 3, abs=0.3)


@pytest.mark.parametrize("encoder", ["wavenc", "flacenc", "vorbisenc ! oggmux", "pipe"])
@pytest.mark.parametrize("start", [0, 1, 6])
def test_a_range_of_time(tmp_path, encoder, start):
    x = np.concatenate([sine(200 * (k + 1), 0.5) for k in range(8)])
    path, options = wav(tmp_path / "in.wav", x), {}
    if encoder == "pipe":
        options = {"input": path.read_bytes(), "text": False}
        path = "/dev/stdin"
    else:
        source, path = f"filesrc location={path} ! wavparse", tmp_path / "coded"
        launch(f"{source} ! audioconvert ! {encoder} ! filesink location={path}")
    words = path, "--start", start, "--duration", 1, "--export", tmp_path / "o.csv"
    (report,) = reports(*words, **options)
    (channel,) = report["channels"]
    assert report["duration"] == 1
    assert channel["peak-frequency"] == pytest.approx(200 * (start + 1), abs=0.1)
    assert channel["level"] == pytest.approx(-6.02, abs=0.2)
    times = np.loadtxt(tmp_path / "o.csv", delimiter=",", skiprows=1)[:, 0]
    assert (times[0], times[-1]) == pytest.approx((start, start + 1), abs=1e-4)


@pytest.mark.parametrize("start", [1.5, 99])
def test_a_start_past_the_end(start):
    check_failure(f"no audio after {start} s", SPEECH, "--report", "--start", start)


def test_tracks(tmp_path):
    tone = "audiotestsrc num-buffers=200 freq={} ! audioconvert ! flacenc ! flacparse"
    launch(
        f"matroskamux name=m ! filesink location={tmp_path}/two.mkv"
        " videotestsrc num-buffers=9 ! jpegenc ! m."
        f" {tone.format(500)} ! m.audio_0 {tone.format(900)} ! m.audio_1"
    )
    for track, hz in (1, 500), (2, 900):
        (report,) = reports(tmp_path / "two.mkv", "--track", track, "--start", 3)
        assert report["channels"][0]["peak-frequency"] == pytest.approx(hz, abs=0.1)
    check_failure("no audio track 3, only 2", tmp_path / "two.mkv", "--track=3")


def test_uris(tmp_path):
    path = wav(tmp_path / "a b.wav", sine(700))
    with web_server(tmp_path) as site:
        found = reports(path.as_uri(), f"{site}/a%20b.wav")
        check_failure("Cannot read", f"{site}/none.wav")
    assert [report["channels"][0]["peak-note"] for report in found] == ["F5"] * 2


def test_devices(tone_in_the_room):
    assert "room.monitor" in command(COMMAND, "--list-devices").stdout
    for name in "room.monitor", "monitor of":
        (report,) = reports("--device", name, "--start=1.5", "--duration=0.5")
        assert report["duration"] == 0.5 and report["file"] == "microphone"
        assert report["channels"][0]["peak-frequency"] == pytest.approx(1000, abs=1)
    check_failure("No device is called 'x'", "--device", "x")


def test_ctrl_c_ends_a_recording(tone_in_the_room, tmp_path):
    words = "--mic", "--picture", "%n.png", "--export", "%n.npy", "--report"
    with subprocess.Popen([COMMAND, *words], cwd=tmp_path, stdout=-1) as program:
        wait_until(lambda: any(f.stat().st_size > 99999 for f in tmp_path.iterdir()))
        program.send_signal(signal.SIGINT)
        assert b"B5 +21" in program.stdout.read()
    assert program.returncode == 0
    assert sorted(os.listdir(tmp_path)) == ["microphone.npy", "microphone.png"]
    assert len(np.load(tmp_path / "microphone.npy")) > 40


@pytest.mark.parametrize(
    "words, arguments",
    [
        ("Unknown option", "--loud"),
        ("not NAME=VALUE", "--set name=x"),
        ("not NAME=VALUE", "--set size"),
        ("no value that size takes", "--set size=1"),
        ("no value that window takes", "--set window=round"),
        ("needs --picture or --window", "--set tilt=3"),
        ("mode=overview or average", "--picture x.png --set mode=bars"),
        (".csv, .jsonl or .npy", "--export x.txt"),
        ("--duration", "--duration 0"),
        ("--start", "--start nan"),
        ("count from 1", "--jobs 0"),
        ("--size is in pixels", "--picture x.png --size 10"),
        ("correction file", "--report --set correction-file=none"),
        ("min-frequency", "--report --set min-frequency=30000"),
    ],
)
def test_bad_arguments_are_named(words, arguments, tmp_path):
    check_failure(words, SPEECH, *arguments.split(), cwd=tmp_path)
    assert not os.listdir(tmp_path)
