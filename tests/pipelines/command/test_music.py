"""--beats, --pitch and --tuner."""

import json
import re

import numpy as np
import pytest
from support import COMMAND, RATE, check_failure, clicks, command, noise, sine, wav


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_beats_of_several_files():
    files = (
        wav("a.wav", clicks(100, 15)),
        wav("b.wav", noise(9 * RATE)),
        wav("c.wav", clicks(128, 15)),
    )
    lines = command(
        COMMAND, *files, "--beats", "%n.txt", "--start=3"
    ).stdout.splitlines()
    assert [line for line in lines if not line.startswith("Saved")] == [
        "a.wav: 100.0 beats a minute",
        "b.wav: no tempo",
        "c.wav: 128.0 beats a minute",
    ]
    starts, ends, numbers = np.loadtxt("a.txt", delimiter="\t").T
    assert (starts == ends).all() and list(numbers) == list(range(1, len(starts) + 1))
    assert starts[-8:] == pytest.approx(np.arange(0.3, 15, 0.6)[-8:], abs=0.02)
    assert open("b.txt").read() == ""


def test_pitch_with_a_range_and_other_outputs():
    path = wav("a.wav", np.r_[sine(220, 0.5), sine(330, 0.5), np.zeros(RATE)])
    done = command(
        COMMAND,
        path,
        "--pitch=a.csv",
        "--beats=a.txt",
        "--json",
        "--start=1",
        "--duration=1.5",
    )
    assert json.loads(done.stdout)["duration"] == 1.5 and "no tempo" in done.stderr
    rows = np.genfromtxt("a.csv", delimiter=",", names=True)
    assert rows["time"] == pytest.approx(1 + np.arange(150) / 100)
    assert rows["frequency"][5:95] == pytest.approx(330, abs=0.05)
    assert not rows["frequency"][110:].any() and rows["confidence"][50] > 0.99
    low = command(COMMAND, path, "--pitch=-", "--set=max-frequency=150").stdout
    assert low.splitlines()[51].startswith("0.500,110.0")


@pytest.mark.parametrize(
    "words, arguments",
    [
        ("would overwrite the input", "--beats a.wav"),
        ("would both write", "--beats x --pitch x"),
        ("No space left", "--pitch /dev/full"),
        ("needs --beats", "--pitch x --set min-tempo=90"),
        ("see gst-inspect-1.0 fftpitch", "--pitch x --set min-frequency=5"),
        ("min-tempo=300", "--beats x --set min-tempo=300"),
        ("another output", "--tuner --report"),
    ],
)
def test_refusals(words, arguments, tmp_path):
    check_failure(words, wav("a.wav", sine(440)), *arguments.split())
    assert [path.name for path in tmp_path.iterdir()] == ["a.wav"]


def test_the_needle_is_steady_on_a_noisy_string():
    hz, fade = 82.407 * 2 ** (-7 / 1200), np.exp(-np.arange(3 * RATE) / RATE)
    string = fade * sum(sine(k * hz, 0.3 / k, 3 * RATE, phase=k) for k in range(1, 9))
    text = command(
        COMMAND, wav("e.wav", string + 0.01 * noise(3 * RATE)), "--tuner"
    ).stdout
    readings = re.findall(r"E2 +(\S+) cents .* [-+]+#\|", text)
    assert len(readings) == 11 and [float(r) for r in readings] == pytest.approx(
        [-7] * 11, abs=0.7
    )


def test_all_three_on_the_microphone(tone_in_the_room):
    assert re.search(
        r"B5 +\+21\.\d cents", command(COMMAND, "--tuner", "--duration=1.5").stdout
    )
    done = command(COMMAND, "--mic", "--duration=1", "--pitch=-", "--beats=a.txt")
    assert (
        re.search(r",(999\.9|1000\.0)\d+,", done.stdout) and "no tempo" in done.stderr
    )
