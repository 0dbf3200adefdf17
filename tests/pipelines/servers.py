"""Private sound servers, with no hardware behind them."""

import os
import socket
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from types import SimpleNamespace

import numpy as np
from support import command, wait_until


def listens(path):
    with socket.socket(socket.AF_UNIX) as probe:
        return probe.connect_ex(path) == 0


@contextmanager
def running(*words, **options):
    with subprocess.Popen([str(word) for word in words], **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def private_home():
    """Yields its path, and an environment that reaches no other server."""
    # A socket's path must be short, which pytest's own folders are not.
    with tempfile.TemporaryDirectory() as home:
        bus = f"unix:path={home}/bus"
        yield home, {
            "PATH": os.environ["PATH"],
            "HOME": home,
            "XDG_RUNTIME_DIR": home,
            "DBUS_SESSION_BUS_ADDRESS": bus,
            "DBUS_SYSTEM_BUS_ADDRESS": bus,
        }


@contextmanager
def pulseaudio(monkeypatch):
    with private_home() as (home, env):
        path = f"{home}/socket"
        with running(
            *"pulseaudio -n --daemonize=no --exit-idle-time=-1".split(),
            *"--use-pid-file=no --disable-shm=yes --log-level=0".split(),
            *["-L", "module-null-sink sink_name=room rate=48000 norewinds=1"],
            *["-L", f"module-native-protocol-unix socket={path} auth-anonymous=1"],
            env=env,
        ) as server:
            wait_until(lambda: listens(path) or server.poll() is not None, 20)
            assert server.poll() is None
            monkeypatch.setenv("PULSE_SERVER", f"unix:{path}")
            yield SimpleNamespace(process=server)


@contextmanager
def pipewire(monkeypatch, rate, with_pulse):
    """Its graph runs at `rate`. Its session manager looks for no hardware."""
    with private_home() as (home, env), ExitStack() as stack:

        def start(*words, socket=None):
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            process = stack.enter_context(running(*words, env=env, **quiet))
            wait_until(lambda: not socket or listens(f"{home}/{socket}"), 20)
            return process

        scripts = f"{home}/.config/wireplumber"
        for name in "main.lua.d/90-enable-all.lua", "bluetooth.lua.d/90-enable-all.lua":
            os.makedirs(os.path.dirname(f"{scripts}/{name}"))
            with open(f"{scripts}/{name}", "w") as script:
                script.write(WITHOUT_HARDWARE if name.startswith("main") else "")
        address = f"--address={env['DBUS_SESSION_BUS_ADDRESS']}"
        start("dbus-daemon", "--session", address, socket="bus")
        server = start("pipewire", socket="pipewire-0")
        monkeypatch.setenv("PIPEWIRE_RUNTIME_DIR", home)
        command("pw-metadata", "-n", "settings", 0, "clock.force-rate", rate)
        # With short cycles, a busy machine makes the server itself drop audio.
        command("pw-metadata", "-n", "settings", 0, "clock.force-quantum", 2048)
        start("wireplumber")
        if with_pulse:
            start("pipewire-pulse", socket="pulse/native")
            monkeypatch.setenv("PULSE_SERVER", f"unix:{home}/pulse/native")
        yield SimpleNamespace(process=server)


WITHOUT_HARDWARE = """
load_module("metadata")
default_access.enable()
device_defaults.enable()
stream_defaults.enable()
load_script("suspend-node.lua")
"""


@contextmanager
def x_server(monkeypatch, folder):
    """Yields a function that gives its 1280x720 screen as [y][x][BGR]."""
    # Without -noreset, it turns clients away for a moment after each one leaves.
    words = "Xvfb -displayfd 1 -nolisten tcp -noreset -screen 0 1280x720x24 -fbdir"
    with subprocess.Popen([*words.split(), folder], stdout=subprocess.PIPE) as server:

        def screen():
            pixels = np.fromfile(folder / "Xvfb_screen0", np.uint8)[-1280 * 720 * 4 :]
            return pixels.reshape(720, 1280, 4)[..., :3].astype(int)

        monkeypatch.setenv("DISPLAY", f":{int(server.stdout.readline())}")
        try:
            yield screen
        finally:
            server.terminate()
