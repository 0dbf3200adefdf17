"""The gst-fourier command's bars, on a terminal and in a window."""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import subprocess
import termios
import time
from contextlib import contextmanager

import numpy as np
import pytest
from support import COMMAND, RATE, check_failure, sine, wav

RESTORE = b"\033[m\033[?1049l\033[?25h"


class Terminal:
    def __init__(self):
        self.ours, self.theirs = pty.openpty()
        self.resize(80, 24)

    def resize(self, columns, rows):
        size = struct.pack("4H", rows, columns, 0, 0)
        fcntl.ioctl(self.ours, termios.TIOCSWINSZ, size)

    def echoes(self):
        return termios.tcgetattr(self.ours)[3] & (termios.ECHO | termios.ICANON)

    def read_until(self, pattern):
        text = b""
        while not (found := re.search(pattern, text, re.S)):
            assert select.select([self.ours], [], [], 20)[0], text[-2000:]
            text += os.read(self.ours, 65536)
        return found[0]

    def picture(self, heading=rb"1000\.0 Hz +-6\.0 dB"):
        return self.read_until(rb"\033\[H[^\n]*" + heading + rb".*?\033\[J").decode()


@contextmanager
def on_a_terminal(tmp_path, *arguments, **variables):
    terminal = Terminal()
    env = {**os.environ, "TERM": "xterm", "LC_ALL": "C.UTF-8", "NO_COLOR": ""}
    words = COMMAND, wav(tmp_path / "in.wav", sine(1000, 0.5, 60 * RATE)), *arguments
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], terminal.theirs)
    with subprocess.Popen(words, env=env | variables, cwd=tmp_path, **streams) as run:
        try:
            yield terminal, run
        finally:
            run.kill()


def lines_of(picture):
    return re.sub(r"\033\[[\d;]*[a-zA-Z]", "", picture).split("\r\n")


def check_bars(picture, columns, rows):
    lines = lines_of(picture)
    assert len(lines) == rows and max(map(len, lines)) < columns
    assert "B5 +21 cents" in lines[0] and "total   -6.0 dB" in lines[0]
    assert re.fullmatch(r" Hz( +[125]0*k?)+ *", lines[-1])
    tallest = re.search("█", lines[rows // 4]).start()
    assert abs(tallest - lines[-1].index(" 1k") - 1) <= 2


def test_bars_stand_over_round_labels_at_any_size(tmp_path, pulse):
    with on_a_terminal(tmp_path) as (terminal, program):
        check_bars(terminal.picture(rb"0\.[6-9]\d s"), 80, 24)
        terminal.resize(140, 40)
        program.send_signal(signal.SIGWINCH)
        check_bars(terminal.picture(rb"[2-9]\.\d\d s"), 140, 40)


@pytest.mark.parametrize(
    "variables, color",
    [
        ({"COLORTERM": ""}, "\033[32m"),
        ({"TERM": "xterm-256color"}, "\033[38;5;"),
        ({"NO_COLOR": "1"}, None),
        ({"TERM": "vt100"}, None),
    ],
)
def test_colour_where_the_terminal_has_it(tmp_path, variables, color):
    with on_a_terminal(tmp_path, **variables) as (terminal, _):
        picture = terminal.picture()
    assert color in picture if color else "\033[3" not in picture


@pytest.mark.parametrize(
    "name", ["INT", "TERM", "HUP", "QUIT", "ABRT", "TSTP", "q", None]
)
def test_the_terminal_is_restored(tmp_path, name):
    with on_a_terminal(tmp_path, "--duration", "50" if name else "1") as (
        terminal,
        run,
    ):
        terminal.picture()
        assert not terminal.echoes()
        if name == "q":
            os.write(terminal.ours, b"q")
        elif name:
            run.send_signal(getattr(signal, f"SIG{name}"))
        terminal.read_until(re.escape(RESTORE))
        assert terminal.echoes()
        if name == "TSTP":
            time.sleep(0.2)
            run.send_signal(signal.SIGCONT)
            terminal.read_until(rb"\033\[\?1049h")
        else:
            assert (run.wait(20) == 0) == (name not in ("QUIT", "ABRT"))


def test_too_many_channels_to_play(tmp_path):
    wide = wav(tmp_path / "wide.wav", np.zeros((999, 64)))
    with on_a_terminal(tmp_path, wide, "--duration=0.1") as (terminal, program):
        terminal.read_until(b"64 channels cannot be played")
        assert program.wait(20) == 1


def test_one_progress_line(tmp_path):
    with on_a_terminal(tmp_path, "--json", "--set", "hop=4") as (terminal, _):
        text = terminal.read_until(rb"^(\rAnalysing: \d+% *\r){2}")
    assert b"\n" not in text


def test_no_display_is_an_error(tmp_path, monkeypatch):
    for name in "DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR":
        monkeypatch.delenv(name, raising=False)
    check_failure("No window", wav(tmp_path / "in.wav", sine(1000)), "--window")
