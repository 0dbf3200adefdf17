"""Damaged and very long files, endless pipes, and streams that stall."""

import json
import os
import re
import signal
import struct
import subprocess
import threading
import time

import numpy as np
import pytest
from corpus import ffmpeg
from servers import running
from support import (
    COMMAND,
    RATE,
    QuietFiles,
    check_failure,
    command,
    decibels,
    noise,
    reports,
    sine,
    wait_until,
    wav,
    web_server,
)

PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def burst():
    """A tone from 2 to 3 s of 6."""
    return np.pad(sine(4000, 0.5), (2 * RATE, 3 * RATE))


def onset(*words):
    settings = "bands=1 scale=linear resolution=single size=64 output=power".split()
    done = command(COMMAND, *words, "--export=-", *(f"--set={s}" for s in settings))
    rows = np.loadtxt(done.stdout.splitlines()[1:], delimiter=",")
    return rows[np.argmax(rows[:, 2] > 0.1), 0], rows[-1, 0], done.stderr


@pytest.mark.parametrize("ranks", ["", "avdec_mp3float:0,avdec_mp3:0"])
def test_an_mp3_has_its_true_length_and_is_not_clipped(ranks, monkeypatch):
    monkeypatch.setenv("GST_PLUGIN_FEATURE_RANK", ranks)
    ffmpeg("-i", wav("in.wav", 4 * burst()), "in.mp3")
    assert onset("in.mp3")[:2] == pytest.approx((2, 6), abs=0.002)
    (report,) = reports("in.mp3", "--start=2.2", "--duration=0.6")
    assert report["channels"][0]["level"] == pytest.approx(6.02, abs=0.5)


def test_surround_opus_has_only_an_integer_decoder():
    x = np.stack([sine(300 * (k + 1), 0.5) for k in range(6)], 1)
    x[:, 3] = sine(60, 0.5)
    ffmpeg("-channel_layout", "5.1", "-i", wav("in.wav", x), "in.opus")
    peaks = [channel["peak-frequency"] for channel in reports("in.opus")[0]["channels"]]
    assert peaks == pytest.approx([300, 600, 900, 60, 1500, 1800], abs=1)
    ffmpeg("-channel_layout", "5.1", "-i", wav("in.wav", 4 * x), "in.opus")
    assert "decoder clips it" in command(COMMAND, "in.opus", "--report").stderr


def test_a_hole_in_a_flac_keeps_later_times():
    x = 0.01 * noise(6 * RATE) + np.roll(burst(), 3 * RATE)
    ffmpeg("-i", wav("in.wav", x), "in.flac")
    with open("in.flac", "r+b") as file:
        file.seek(200000)
        file.write(bytes(100000))
    start, end, errors = onset("in.flac")
    assert (start, end) == pytest.approx((5, 6), abs=0.002)
    assert re.search(r"no audio from [12]\.\d\d to [23]\.\d\d s", errors)


def test_a_hole_in_an_mp3_is_named():
    ffmpeg("-i", wav("in.wav", 0.1 * noise(6 * RATE)), "-b:a", "128k", "in.mp3")
    with open("in.mp3", "r+b") as file:
        file.seek(40000)
        file.write(bytes(10000))
    assert re.search(r"damaged at 2\.[45]", onset("in.mp3")[2])


def dsdiff():
    def chunk(name, body):
        return name + struct.pack(">Q", len(body)) + body

    properties = chunk(b"FS  ", struct.pack(">I", 2822400))
    properties += chunk(b"CHNL", b"\0\2SLFTSRGT") + chunk(b"CMPR", b"DSD \0\0")
    body = chunk(b"FVER", b"\1\5\0\0") + chunk(b"PROP", b"SND " + properties)
    return chunk(b"FRM8", b"DSD " + body + chunk(b"DSD ", b"\x69" * 705600))


def test_files_that_their_demuxers_never_end(tmp_path):
    ffmpeg("-i", wav("in.wav", burst()), "a.tta", "b.voc")
    for name, size in ("a.tta", 50), ("b.voc", 32):
        os.truncate(name, size)
    (tmp_path / "c.dff").write_bytes(dsdiff())
    names = "a.tta", "b.voc", "c.dff"
    done = command(COMMAND, *names, "--json", "--jobs=3", status=1, timeout=60)
    assert all(name in done.stdout + done.stderr for name in names)


def test_what_cannot_be_read_is_called_by_its_name(tmp_path):
    ffmpeg("-i", wav("in.wav", burst()), "in.caf")
    errors = command(COMMAND, "in.caf", status=1).stderr
    assert re.search("CAF|Core Audio", errors) and "package" not in errors
    for name, text in {
        "a.m3u": "in.wav\n",
        "b": "#EXTM3U\n#EXTINF:6,A\nin.wav\n",
        "c.m3u8": "file:///in.wav\n",
        "d.txt": "[playlist]\nFile1=in.wav\n",
    }.items():
        (tmp_path / name).write_text(text)
        check_failure("is a playlist", name)


def test_standard_input():
    with open(wav("in.wav", burst()), "rb") as file:
        assert reports("-", "--start=4", stdin=file)[0]["duration"] == 2
    done = command(COMMAND, "--json", input="")
    assert "built-in signal" in done.stderr and json.loads(done.stdout)


LONG_RATE = 192000
BYTES_PER_SECOND = 16 * LONG_RATE


def wav_header(kind, size):
    """Of stereo doubles."""
    fields = 16, 3, 2, LONG_RATE, BYTES_PER_SECOND, 16, 64
    short = size % 2**32 if kind in ("plain", "wrapped") else 2**32 - 1
    start = b"RIFF" + struct.pack("<I", min(short + 36, 2**32 - 1)) + b"WAVE"
    if kind == "rf64":
        sizes = struct.pack("<I3QI", 28, size + 72, size, size // 16, 0)
        start = b"RF64" + start[4:] + b"ds64" + sizes
    return (
        start
        + b"fmt "
        + struct.pack("<I2H2I2H", *fields)
        + b"data"
        + struct.pack("<I", short)
    )


def long_wav(kind, seconds):
    """Silent, and sparse on disk, but for a tone in its last second."""
    with open("long.wav", "wb") as file:
        file.write(wav_header(kind, seconds * BYTES_PER_SECOND))
        file.seek((seconds - 1) * BYTES_PER_SECOND, os.SEEK_CUR)
        file.write(np.repeat(sine(1000, 0.5, LONG_RATE, LONG_RATE), 2).tobytes())
        if kind != "unknown":
            file.write(b"LIST" + struct.pack("<I", 4000) + b"\x7f" * 4000)
    return "long.wav"


KINDS = [("plain", 900), ("rf64", 1500), ("unknown", 1500), ("wrapped", 1500)]


@pytest.mark.parametrize("kind, seconds", KINDS)
def test_the_end_of_a_wav_of_many_gigabytes(kind, seconds):
    done = command(COMMAND, long_wav(kind, seconds), "--json", "--start", seconds - 2)
    report = json.loads(done.stdout)
    assert report["duration"] == 2 and not done.stderr
    assert report["channels"][1]["level"] == pytest.approx(-9.03, abs=0.01)


@pytest.mark.parametrize("start", [0, 5])
def test_the_start_of_a_long_wav_of_24_bits(start):
    tone = np.repeat(sine(1000, 2**30, 6 * RATE), 2).astype("<i4")
    fields = struct.pack("<I2H2I2H", 16, 1, 2, RATE, 6 * RATE, 6, 24)
    with open("long.wav", "wb") as file:
        file.write(b"RIFF\xff\xff\xff\xffWAVEfmt " + fields + b"data\xff\xff\xff\xff")
        file.write(tone.view("u1").reshape(-1, 4)[:, 1:].tobytes())
        file.truncate(44 + 6 * RATE * 8000)
    (report,) = reports("long.wav", "--start", start, "--duration=1")
    assert report["channels"][0]["level"] == pytest.approx(-6.02, abs=0.01)


# On request only, since each reads over 4 GB.
@pytest.mark.parametrize("piped", [False, True])
@pytest.mark.parametrize("kind, seconds", KINDS)
def long_test_all_of_a_wav_of_many_gigabytes(kind, seconds, piped):
    with running("cat", long_wav(kind, seconds), stdout=subprocess.PIPE) as feeder:
        (report,) = reports("-" if piped else "long.wav", stdin=feeder.stdout)
    assert report["duration"] == seconds
    level = report["channels"][1]["level"]
    assert level == pytest.approx(decibels(0.25 / seconds), abs=0.01)


if os.environ.get("LONG_FILES"):
    test_all_of_a_wav_of_many_gigabytes = long_test_all_of_a_wav_of_many_gigabytes


def test_a_chunk_after_the_audio_in_a_pipe():
    with running("cat", long_wav("plain", 2), stdout=subprocess.PIPE) as feeder:
        assert reports("-", stdin=feeder.stdout)[0]["duration"] == 2


class Radio(QuietFiles):
    """Sends a file without its length, and then keeps the line open."""

    hang_up = threading.Event()

    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        with open(f"{self.directory}{self.path}", "rb") as file:
            self.wfile.write(file.read())
        self.hang_up.wait(60)


@pytest.mark.parametrize("way", ["-", "fifo", "http"])
def test_ctrl_c_saves_what_came_of_an_endless_input(way, tmp_path):
    ffmpeg("-i", wav("in.wav", sine(1000, 0.5, 20 * RATE)), "-f", "ogg", "in.ogg")
    os.mkfifo("fifo")
    os.mkdir("out")
    Radio.hang_up.clear()
    words = "--json", "--picture", "out/a.png", "--export", "out/a.npy"
    with web_server(tmp_path, Radio) as site, running(
        COMMAND, f"{site}/in.ogg" if way == "http" else way, *words, stdin=-1, **PIPES
    ) as program, open("fifo", "r+b", 0) as fifo:
        (fifo if way == "fifo" else program.stdin).write(open("in.ogg", "rb").read())
        program.stdin.flush()
        wait_until(lambda: any(f.stat().st_size > 1e5 for f in os.scandir("out")))
        program.send_signal(signal.SIGINT)
        status = program.wait(20)
        Radio.hang_up.set()
        assert status == 0, program.stderr.read()
        report = json.load(program.stdout)
    assert report["channels"][0]["peak-frequency"] == pytest.approx(1000, abs=0.1)
    assert sorted(os.listdir("out")) == ["a.npy", "a.png"]


class Stalling(QuietFiles):
    def copyfile(self, source, destination):
        destination.write(source.read(4 * 3 * RATE))
        time.sleep(5)
        destination.write(source.read())


def steps_heard(pulse, name, disturb=lambda program: None):
    """Plays steps of a rising level, and returns the seconds heard of each."""
    words = "parec -d room.monitor --format=float32le --channels=1 --rate=48000".split()
    with open("heard", "wb") as file, running(*words, "--latency-msec=50", stdout=file):
        # Ctrl-Z stops only a process group that a shell could start again.
        with running(
            COMMAND, name, "--audiosink=pulsesink", process_group=0, **PIPES
        ) as run:
            disturb(run)
            assert run.wait(40) == 0
        time.sleep(0.3)
    steps = np.round(np.fromfile("heard", "f4") * 10).astype(int)
    return np.bincount(steps.clip(0), minlength=6)[1:] / RATE


STEPS = np.repeat(np.arange(1, 6) / 10, RATE)


def test_a_stalled_stream_skips_nothing(pulse, tmp_path):
    wav("in.wav", STEPS)
    with web_server(tmp_path, Stalling) as site:
        assert steps_heard(pulse, f"{site}/in.wav").min() > 0.6


def test_ctrl_z_skips_nothing(pulse):
    def stop_for_a_while(program):
        for _ in range(4):
            program.stdout.readline()
        program.send_signal(signal.SIGTSTP)
        time.sleep(2.5)
        program.send_signal(signal.SIGCONT)

    assert steps_heard(pulse, wav("in.wav", STEPS), stop_for_a_while).min() > 0.6


def test_a_video_sink_that_fails_is_no_closed_window():
    sink = "--videosink=filesink location=/dev/full"
    check_failure("Cannot show", wav("in.wav", burst()), "--window", sink)
