"""The programs in tests/examples."""

import os
import pty
import re
import signal
import struct
import subprocess
import sys

import numpy as np
import pytest
from scipy.io import wavfile
from support import (
    BUILD,
    EXAMPLES,
    RATE,
    ROOT,
    SPEECH,
    chained_ogg,
    command,
    launch,
    sine,
)

ANALYSER = BUILD / "tools/fourier-analyser"
SCRIPTS = ROOT / "tests/examples"


@pytest.mark.parametrize("name", ["messages", "appsink"])
@pytest.mark.parametrize("language", ["c", "py", "js"])
def test_embedding(language, name):
    words = {
        "c": [EXAMPLES / name],
        "py": [sys.executable, SCRIPTS / f"{name}.py"],
        "js": ["gjs", SCRIPTS / f"{name}.js"],
    }[language]
    lines = command(*words).stdout.splitlines()
    assert len(lines) == {"messages": 11, "appsink": 51}[name]
    assert set(lines[1:-2]) == {"1500.0 Hz -6.0 dB"}


def test_a_remote_microphone_on_loopback(tmp_path, tone_in_the_room):
    remote = [sys.executable, SCRIPTS / "remote.py"]
    video = "video/x-raw,format=GRAY8,width=640,height=360"
    sink = f"{video} ! filesink location={tmp_path}/v"
    words = [*remote, "show", "127.0.0.1", "--port=0", f"--sink={sink}"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as display:
        try:
            port = display.stdout.readline().split()[-1]
            command(
                *remote,
                "send",
                "127.0.0.1",
                "--port",
                port,
                "--source=pulsesrc num-buffers=200",
            )
            assert display.wait(20) == 0
        finally:
            display.kill()
    # Near -12 dB, only the bands at 1 kHz are lit: 36 and 37 of 64, in 582 pixels.
    row = (tmp_path / "v").read_bytes()[-640 * 360 :][640 * 55 :][40:622]
    lit = [x for x, shade in enumerate(row) if shade > 150]
    assert 35 <= min(lit) * 64 / 582 and max(lit) * 64 / 582 < 37


def test_the_built_in_signal_as_plain_lines():
    text = command(ANALYSER).stdout
    assert "\033" not in text and len(re.findall(r"440\.0 Hz +-6\.0 dB", text)) > 10


def test_bars_in_a_terminal():
    ours, theirs = pty.openpty()
    env = {**os.environ, "TERM": "xterm", "LC_ALL": "C.UTF-8"}
    screen = b""
    with subprocess.Popen([ANALYSER], stdout=theirs, env=env) as program:
        while screen.count(b"440.0 Hz") < 3:
            screen += os.read(ours, 65536)
        program.send_signal(signal.SIGINT)
        while b"\033[?25h" not in screen:
            screen += os.read(ours, 65536)
    assert program.returncode == 0
    assert "█".encode() in screen and re.search(rb"Hz \d+ .* \d\.\dk", screen)


def test_a_file_with_an_awkward_name(tmp_path):
    path = tmp_path / 'a ! b "ü" %20.wav'
    path.symlink_to(SPEECH)
    assert len(command(ANALYSER, path).stdout.splitlines()) == 6


def test_the_microphone(tone_in_the_room):
    with subprocess.Popen(
        [ANALYSER, "--mic"], stdout=subprocess.PIPE, text=True
    ) as program:
        lines = (program.stdout.readline() for _ in range(40))
        heard = any(re.search(r"1000\.0 Hz +-6\.0 dB", line) for line in lines)
        program.send_signal(signal.SIGINT)
    assert heard and program.returncode == 0


def check_failure(words, *arguments):
    done = command(ANALYSER, *arguments, status=1)
    assert words in done.stderr and done.stderr.count("\n") == 1 and not done.stdout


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


def test_a_picture_and_a_failure_that_keeps_it(tmp_path):
    path = tmp_path / "out.png"
    command(ANALYSER, SPEECH, "--picture", path)
    picture = path.read_bytes()
    assert picture[1:4] == b"PNG" and struct.unpack(">2I", picture[16:24]) == (
        1280,
        720,
    )
    check_failure("has no audio", ROOT / "COPYING", "--picture", path)
    check_failure("would overwrite", path, "--picture", path)
    assert path.read_bytes() == picture


def peaks_in(path):
    found = re.findall(r"([\d.]+) Hz", command(ANALYSER, path).stdout)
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
