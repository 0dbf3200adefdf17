"""The live analyser's window, operated with real X11 events."""

import re
import subprocess
import time
from contextlib import ExitStack, suppress

import numpy as np
import pytest
import servers
from support import COMMAND, RATE, command, sine, wait_until, wav

# Of the line's pane, with one channel and a status.
LEFT, WIDTH, TOP, HEIGHT = 63, 1189, 56, 300


def x_of(hz, low=20, high=24000):
    return LEFT + WIDTH * np.log(hz / low) / np.log(high / low)


def xdotool(words):
    command("xdotool", *words.split())


class Window:
    def __init__(self, stack, screen, *arguments):
        self.screen = screen
        self.program = stack.enter_context(
            servers.running(COMMAND, "--window", *arguments)
        )
        wait_until(lambda: self.peaks())
        xdotool("mousemove 20 20")

    def peaks(self, level=-40):
        """The middle of each run of columns in which the line passes a level."""
        row = self.screen()[TOP - HEIGHT * level // 100, LEFT : LEFT + WIDTH]
        # The cursor is a white line, wherever it has snapped to.
        row = np.where(row.min(1, keepdims=True) > 170, np.roll(row, 1, 0), row)
        is_filled = (row[:, 2] > 50) & (row[:, 2] > row[:, 1] + 15) | (row[:, 2] > 180)
        edges = np.flatnonzero(np.diff(np.r_[0, is_filled, 0]))
        return list(LEFT + (edges[::2] + edges[1::2]) / 2)

    def shows(self, *places, level=-40):
        expected = pytest.approx(list(places), abs=4)
        with suppress(AssertionError):
            return wait_until(lambda: self.peaks(level) == expected)
        assert self.peaks(level) == expected

    def has_clip_mark(self):
        return (abs(self.screen()[690:, 1100:] - (43, 43, 217)).max(2) < 3).sum() > 100


@pytest.fixture
def window(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with ExitStack() as stack:
        screen = stack.enter_context(servers.x_server(monkeypatch, tmp_path))
        yield lambda *arguments: Window(stack, screen, *arguments)


def test_zooming_in_tells_two_hums_apart_and_saves_them(window, tmp_path):
    hums = sine(50, 0.1, 90 * RATE) + sine(53, 0.05, 90 * RATE)
    shown = window(wav("hum.wav", hums))
    xdotool("mousemove 222 200 click --repeat 6 --delay 5 4")
    shown.shows(*(222.5 + (x_of(hz) - 222.5) / 0.7**6 for hz in (50, 53)), level=-33)
    # The longer window has to fill.
    time.sleep(2)
    xdotool("key s s q")
    assert shown.program.wait(20) == 0
    curves, pictures = sorted(tmp_path.glob("*.txt")), list(tmp_path.glob("*.png"))
    assert len(curves) == len(pictures) == 2
    assert pictures[0].read_bytes().startswith(b"\x89PNG")
    hz, levels = np.loadtxt(curves[0], skiprows=1).T
    assert np.interp([50, 53], hz, levels) == pytest.approx([-20, -26], abs=0.4)
    assert np.interp(51.5, hz, levels) < -40

    again = window(
        wav("high.wav", sine(5000, 0.1, 60 * RATE)), f"--set=reference-file={curves[0]}"
    )
    blue = abs(again.screen()[TOP + 85] - (255, 184, 77)).max(1) < 60
    assert np.flatnonzero(blue).mean() == pytest.approx(x_of(50), abs=6)


def test_a_file_pauses_answers_and_seeks(window):
    clipped = np.clip(sine(300, 1.01, RATE // 20), -1, 1)
    x = np.r_[clipped, sine(300, 0.1, 25 * RATE), sine(4000, 0.1, 60 * RATE)]
    shown = window(wav("in.wav", x))
    shown.shows(x_of(300))
    wait_until(shown.has_clip_mark)
    xdotool("key space l")
    shown.shows(LEFT + WIDTH * 300 / 24000)
    xdotool("key l")
    shown.shows(x_of(300))
    fall = shown.screen()[400:600]
    time.sleep(0.5)
    assert (shown.screen()[400:600] == fall).all()
    xdotool("key --delay 200 Right Right Right Right Right Right space")
    shown.shows(x_of(4000))
    assert shown.has_clip_mark()
    xdotool("key r")
    wait_until(lambda: not shown.has_clip_mark())
    # A weighting takes 7 dB from 300 Hz.
    xdotool("key --delay 100 Left Left Left Left w")
    shown.shows(x_of(300), level=-30)
    shown.shows(level=-25)


def test_the_microphone_in_a_window(window, tone_in_the_room):
    shown = window("--mic")
    xdotool("mousemove 600 200 mousedown 1 mouseup 1 key plus plus plus question")
    wait_until(
        lambda: (abs(shown.screen()[360:500] - (102, 216, 255)).max(2) < 30).any()
    )
    xdotool("key question 0 Right v v q")
    assert shown.program.wait(20) == 0


@pytest.fixture
def tmux(tmp_path, monkeypatch):
    """Runs the command in a terminal. Keys go in, and the screen's lines come out."""
    monkeypatch.chdir(tmp_path)
    server = "tmux", "-u", "-f", "/dev/null", "-S", tmp_path / "tmux"

    def sees(pattern, *keys):
        if keys:
            command(*server, "send-keys", *keys)
        found = []

        def look():
            text = command(*server, "capture-pane", "-p").stdout
            found.append(re.search(pattern, text, re.M))
            return found[-1]

        wait_until(look)
        return found[-1]

    def start(path):
        line = f"{COMMAND} {path}; echo status $?; sleep 60"
        command(*server, "new", "-d", "-x", "100", "-y", "30", line)
        return sees

    yield start
    subprocess.run([*server, "kill-server"])


def test_the_terminal_zooms_in_on_two_hums(tmux, tmp_path):
    sees = tmux(wav("hum.wav", sine(50, 0.1, 90 * RATE) + sine(53, 0.05, 90 * RATE)))
    sees(r"^ +[1-9]\.\d\d s .*\n.*dB\(Z\).*\n.*\? shows all keys")
    sees(r"^Cursor 5\d", ".")
    sees(r"^4\d to [67]\d Hz", *"+" * 8)
    sees(r"peak +50\.0 Hz +-20\.0 dB")
    for keys, hz, level in (",,", 50, -20), (".", 53, -26):
        sees(rf"^Cursor ({hz}\.0|{hz - 1}\.9)\d Hz {level}\.[01] dB", *keys)
    sees(r"^Saved gst-fourier-\S+-?\d*\.txt", "s")
    sees("^status 0", "q")
    hz, levels = np.loadtxt(*tmp_path.glob("*.txt"), skiprows=1).T
    assert hz[levels.argmax()] == pytest.approx(50, abs=0.5)


def test_the_terminal_holds_pauses_seeks_and_echoes_nothing(tmux):
    clipped = np.clip(sine(300, 1.01, RATE // 2), -1, 1)
    sees = tmux(wav("in.wav", np.r_[clipped, sine(100, 0.1, 99 * RATE)]))
    sees(r"Fast +-20\.0 .* max +-?0\.\d dB\(Z\) +peak +0\.0 dBFS +CLIP")
    sees(r"^ +0 +\^", "h", "x", "y", "z")
    sees(r"Leq +-20\.0 +max +-20\.0 dB\(Z\) +peak +-20\.0 dBFS$", "r")
    sees(r"Fast +-39\.1 .*dB\(A\)", "w")
    sees(r"^ +-10\b", "Down")
    sees(r" C3 .* C6 ", "n")
    sees(r" 5k .* 10k .* 15k ", "n", "l")
    sees(r"Seek a file", "?")
    time_of = r"^ +([\d.]+) s .*\n.*\n"
    frozen = sees(time_of + "Frozen", "?", "Space")[1]
    time.sleep(1)
    assert sees(time_of)[1] == frozen and "xyz" not in sees(r"(?s).*")[0]
    sees(r"^At 0:\d\d", "Right", "Right")
    sees(rf"^ +(?!{re.escape(frozen)})\d", "Space")
    assert float(sees(time_of)[1]) > float(frozen) + 9.5


def test_the_tuner_in_the_terminal(tmux):
    x = np.r_[sine(108, 0.3, 3 * RATE), sine(110, 0.3, 60 * RATE)]
    sees = tmux(f"{wav('a.wav', x)} --tuner")
    sees(r"A2 +-31\.8 cents +108\.00 Hz\n\n.*█.*\|.*\n\n +flat")
    sees(r"A2 +[-+]0\.0 cents.*\n\n[^|]*█[^|]*\n\n +in tune", "r", "w", "s", "h")
    sees("^status 0", "q")
