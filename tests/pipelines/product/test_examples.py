"""The programs in tests/examples."""

import signal
import subprocess
import sys

import pytest
from support import EXAMPLES, ROOT, clicks, command, wav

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


def test_live_features(tone_in_the_room):
    words = sys.executable, SCRIPTS / "features.py"
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as program:
        lines = (program.stdout.readline() for _ in range(9))
        # 1 kHz is 15 of the 45.2 mels up to 8 kHz, in 81 steps.
        heard = "(80, 100) loudest band: 26\n" in lines
        program.send_signal(signal.SIGINT)
    assert heard and program.returncode == 0


def test_a_light_flashes_on_the_beat(tmp_path, pulse):
    path = wav(tmp_path / "in.wav", clicks(120, 7))
    assert (
        command(sys.executable, SCRIPTS / "flash.py", path).stdout.count("# 120 BPM")
        > 4
    )
