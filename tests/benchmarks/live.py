"""Delays and CPU of the live analyser, on a private sound server and X server."""

import os
import pty
import random
import shutil
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

RATE, BLOCK = 48000, 240
TRIALS = 30


@contextmanager
def running(*words: str | Path, **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen([str(word) for word in words], **options) as process:
        try:
            yield process
        finally:
            process.kill()


class Room(threading.Thread):
    """Feeds the server's microphone in real time, with noise or with clicks."""

    def __init__(self, pipe: Path) -> None:
        super().__init__(daemon=True)
        self.pipe, self.noise, self.wants_click, self.clicked_at = pipe, 0, False, 0.0

    def run(self) -> None:
        start, draw = time.perf_counter(), np.random.default_rng(1)
        with self.pipe.open("wb", buffering=0) as pipe:
            for block in range(1 << 30):
                time.sleep(max(start + block * BLOCK / RATE - time.perf_counter(), 0))
                x = draw.integers(-self.noise, self.noise + 1, 2 * BLOCK).astype("<i2")
                if self.wants_click:
                    x[-2:], self.wants_click = 30000, False
                    self.clicked_at = time.perf_counter()
                try:
                    pipe.write(x.tobytes())
                except BrokenPipeError:
                    return


def wait_for(condition: Callable[[], object]) -> float:
    deadline = time.perf_counter() + 10
    while not condition():
        if time.perf_counter() > deadline:
            raise SystemExit("The picture did not change.")
        time.sleep(0.0005)
    return time.perf_counter()


def share_of_a_core(process: "subprocess.Popen[bytes]", seconds: float = 10) -> float:
    def ticks() -> int:
        fields = Path(f"/proc/{process.pid}/stat").read_text().rsplit(")")[1].split()
        return int(fields[11]) + int(fields[12])

    time.sleep(2)
    before = ticks()
    time.sleep(seconds)
    return (ticks() - before) / os.sysconf("SC_CLK_TCK") / seconds


def print_delay(title: str, delays: list[float]) -> None:
    print(
        f"| {title} | {1e3 * median(delays):.0f} ms; at most {1e3 * max(delays):.0f} |"
    )


def measure_window(tool: Path, room: Room, frames: Path) -> None:
    screen = np.memmap(frames, np.uint8, "r")[-1280 * 720 * 4 :].reshape(720, 1280, 4)
    typist = running("xdotool", "-", stdin=subprocess.PIPE, bufsize=0)
    with running(tool, "--mic", "--window") as window, typist as keys:
        assert keys.stdin
        room.noise = 3000
        share = share_of_a_core(window)
        print(f"| A 720p window at 60 frames a second | {share:.0%} of a core |")
        room.noise, delays = 0, []
        keys.stdin.write(b"mousemove 5 5\n")
        for _ in range(TRIALS):
            time.sleep(random.uniform(0.2, 0.3))
            labels, start = screen[660:690].copy(), time.perf_counter()
            keys.stdin.write(b"key --delay 0 l\n")
            delays.append(
                wait_for(lambda: (screen[660:690:5] != labels[::5]).any()) - start
            )
        print_delay("From an X11 key to its new axis", delays)
        delays = []
        # The left channel at -73 dB, which is 6 dB under the click's greatest level.
        row = screen[162, 700:900]
        for _ in range(TRIALS):
            time.sleep(random.uniform(0.4, 0.5))
            quiet, room.wants_click = row.copy(), True
            delays.append(wait_for(lambda: (row != quiet).any()) - room.clicked_at)
        print_delay("From a click at the source to its picture", delays)


def measure_terminal(title: str, *words: str | Path) -> None:
    ours, theirs = pty.openpty()
    subprocess.run(["stty", "rows", "24", "cols", "80"], stdin=theirs, check=True)
    env = {**os.environ, "TERM": "xterm-256color", "LC_ALL": "C.UTF-8"}
    with running("cat", stdin=ours, stdout=subprocess.DEVNULL):
        with running(*words, stdin=theirs, stdout=theirs, env=env) as program:
            print(f"| {title} | {share_of_a_core(program, 20):.1%} of a core |")


def print_all(folder: Path, tool: Path) -> None:
    os.environ.update(
        HOME=str(folder), XDG_RUNTIME_DIR=str(folder), XDG_CONFIG_HOME=str(folder)
    )
    os.environ["PULSE_SERVER"] = f"unix:{folder}/socket"
    sound = running(
        *"pulseaudio -n --daemonize=no --exit-idle-time=-1 --log-level=0".split(),
        *["-L", f"module-pipe-source file={folder}/air rate={RATE} channels=2"],
        *["-L", f"module-native-protocol-unix socket={folder}/socket"],
    )
    words = "Xvfb -displayfd 1 -nolisten tcp -noreset -screen 0 1280x720x24 -fbdir"
    with sound, running(*words.split(), folder, stdout=subprocess.PIPE) as server:
        assert server.stdout
        os.environ["DISPLAY"] = f":{int(server.stdout.readline())}"
        wait_for((folder / "socket").exists)
        room = Room(folder / "air")
        room.start()
        print("| Measure | Result |\n|---|--:|")
        measure_window(tool, room, folder / "Xvfb_screen0")
        room.noise = 3000
        measure_terminal("The terminal, 80 by 24", tool, "--mic")
        if shutil.which("cava"):
            (folder / "cava").write_text(
                "[input]\nmethod = pulse\nsource = fifo_input\n"
            )
            measure_terminal("cava, the same", "cava", "-p", folder / "cava")
