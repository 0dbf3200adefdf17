"""fftenc is right on any sink, or says that it cannot be."""

import os
import socket
import time

import numpy as np
import pytest
from support import APPSINK, Gst, finish, launch, seek, settle

SOURCE = "audiotestsrc ! audio/x-raw,rate=48000 ! fft size=960 bands=3"
SECOND = SOURCE.replace("audiotestsrc", "audiotestsrc num-buffers=300")


def times_under_one_header(data):
    header, *rows = data.decode().splitlines()
    assert header.startswith("time,channel,")
    return [float(row.split(",")[0]) for row in rows]


def check_range(data):
    times = times_under_one_header(data)
    assert times == pytest.approx([7 + k / 100 for k in range(101)], abs=1e-4)


@pytest.mark.parametrize("queue", ["", "queue !"])
def test_a_seek_in_paused_with_an_appsink(queue):
    pipeline = Gst.parse_launch(f"{SOURCE} ! fftenc ! {queue} {APPSINK}")
    seek(pipeline, 7, 8)
    check_range(b"".join(finish(pipeline).data))


@pytest.mark.parametrize("queue", ["", "queue !"])
@pytest.mark.parametrize("sink", ["fdsink fd={}", "filesink location=/dev/fd/{}"])
def test_a_seek_in_paused_with_a_pipe(queue, sink):
    read, write = os.pipe()
    pipeline = Gst.parse_launch(f"{SOURCE} ! fftenc ! {queue} {sink.format(write)}")
    seek(pipeline, 7, 8)
    finish(pipeline)
    os.close(write)
    with open(read, "rb") as pipe:
        check_range(pipe.read())


def play_twice(description, first, second):
    pipeline = Gst.parse_launch(description)
    seek(pipeline, *first)
    pipeline.set_state(Gst.State.PLAYING)
    assert pipeline.get_bus().timed_pop_filtered(20 * Gst.SECOND, Gst.MessageType.EOS)
    seek(pipeline, *second)
    return finish(pipeline, may_fail=True)


def test_a_pipe_goes_on_after_a_seek():
    read, write = os.pipe()
    assert not play_twice(
        f"{SOURCE} ! fftenc ! fdsink fd={write}", (0, 1), (7, 8)
    ).error
    os.close(write)
    with open(read, "rb") as pipe:
        assert len(times_under_one_header(pipe.read())) == 202


@pytest.mark.parametrize("sink", ["filesink location=", "giosink location=file://"])
@pytest.mark.parametrize("seconds", [0.5, 3])
def test_a_file_after_a_seek(tmp_path, sink, seconds):
    description = f"{SOURCE} ! fftenc ! {sink}{tmp_path}/out"
    error = play_twice(description, (0, seconds), (7, 8)).error
    if "gio" in sink and seconds > 1:
        assert "did not empty its file" in error
    else:
        assert not error
        check_range((tmp_path / "out").read_bytes())


@pytest.mark.parametrize("sink", ["filesink location={} append=true", "fdsink"])
def test_npy_cannot_be_appended(tmp_path, sink):
    path = tmp_path / "old.npy"
    np.save(path, [1, 2, 3])
    before = path.read_bytes()
    with open(path, "ab") as file:
        sink = sink.format(path) + (f" fd={file.fileno()}" if sink == "fdsink" else "")
        pipeline = Gst.parse_launch(f"{SECOND} ! fftenc format=npy ! queue ! {sink}")
        assert "cannot append" in finish(pipeline, may_fail=True).error
    assert path.read_bytes() == before


def test_a_late_client_gets_the_header(play):
    server = "tcpserversink name=server host=127.0.0.1 port=0"
    live = SOURCE.replace("audiotestsrc", "audiotestsrc is-live=true")
    pipeline = play(f"{live} ! fftenc format=jsonl ! {server}")
    settle(pipeline)
    time.sleep(0.2)
    port = pipeline.get_by_name("server").get_property("current-port")
    with socket.create_connection(("127.0.0.1", port), 20) as client:
        with client.makefile() as lines:
            assert lines.readline().startswith('{"version":1,')
            assert lines.readline().startswith('{"time":')


def test_every_part_has_the_header(tmp_path):
    sink = f"multifilesink location={tmp_path}/%03d next-file=max-size"
    launch(f"{SECOND} ! fftenc ! {sink} max-file-size=9000")
    parts = [times_under_one_header(p.read_bytes()) for p in sorted(tmp_path.iterdir())]
    assert len(parts) > 2 and sum(map(len, parts)) == 641
