"""Microphones of several formats, which then go away, on both sound servers."""

import json
import os
import signal
import subprocess
import time
from contextlib import ExitStack, contextmanager

import numpy as np
import pytest
import servers
from support import COMMAND, command, reports, sine, wait_until, wav

POSITIONS = {1: "mono", 2: "front-left,front-right"}
POSITIONS[4] = POSITIONS[2] + ",rear-left,rear-right"
NODE_POSITIONS = {1: "MONO", 2: "FL FR", 4: "FL FR RL RR"}


class Studio:
    """A sound server with inputs that each carry a tone in their last channel."""

    def __init__(self, stack, monkeypatch, folder, system):
        self.stack, self.folder, self.system = stack, folder, system
        self.monkeypatch, self.server, self.modules = monkeypatch, None, {}

    def start_server(self, rate):
        if self.system == "pulseaudio":
            return servers.pulseaudio(self.monkeypatch)
        return servers.pipewire(self.monkeypatch, rate, "pulse" in self.system)

    def plug(self, name, hz, rate=48000, channels=2, depth="s16le"):
        """Returns the name of the input. The first becomes the default."""
        is_first = not self.server
        self.server = self.server or self.stack.enter_context(self.start_server(rate))
        x = np.zeros((40 * rate, channels), "f4")
        x[:, -1] = sine(hz, 0.5, len(x), rate)
        tone = wav(self.folder / f"{name}.wav", x, rate)
        if self.system == "pulseaudio":
            return self.plug_into_pulseaudio(
                name, tone, rate, channels, depth, is_first
            )
        return self.plug_into_pipewire(name, tone, channels, is_first)

    def plug_into_pulseaudio(self, name, tone, rate, channels, depth, is_default):
        layout = POSITIONS[channels]
        self.modules[name] = command(
            *"pactl load-module module-null-sink norewinds=1".split(),
            *f"sink_name={name} rate={rate} channels={channels}".split(),
            *f"format={depth} channel_map={layout}".split(),
        ).stdout.strip()
        if is_default:
            command("pactl", "set-default-source", f"{name}.monitor")
        player = "paplay", "-d", name, f"--channel-map={layout}", tone
        self.stack.enter_context(servers.running(*player, stderr=subprocess.DEVNULL))
        wait_until(lambda: "RUNNING" in self.state_of(name))
        return f"{name}.monitor"

    def state_of(self, name):
        lines = command("pactl", "list", "short", "sinks").stdout.splitlines()
        return "".join(line for line in lines if f"\t{name}\t" in line)

    def plug_into_pipewire(self, name, tone, channels, is_default):
        layout = NODE_POSITIONS[channels]
        self.modules[name] = self.stack.enter_context(
            servers.running(
                *f"pw-play --target 0 --channel-map {layout.replace(' ', ',')}".split(),
                "-P",
                f"{{ media.class=Audio/Source node.name={name}"
                f" node.description=The{name}"
                f" priority.session={2000 if is_default else 1000}"
                f" audio.position=[ {layout} ] }}",
                tone,
            )
        )
        wait_until(lambda: f"{name}:capture" in command("pw-link", "-o").stdout)
        wait_until(lambda: "default.audio.source" in command("pw-metadata").stdout)
        return name

    def unplug(self, name):
        if self.system == "pulseaudio":
            command("pactl", "unload-module", self.modules[name])
        else:
            self.modules[name].kill()

    def suspend(self, name):
        if self.system == "pulseaudio":
            command("pactl", "suspend-sink", name, "1")
        else:
            self.modules[name].send_signal(signal.SIGSTOP)


@pytest.fixture(params=["pulseaudio", "pipewire", "pipewire-pulse"])
def studio(request, monkeypatch, tmp_path):
    (tmp_path / "out").mkdir()
    monkeypatch.chdir(tmp_path / "out")
    with ExitStack() as stack:
        yield Studio(stack, monkeypatch, tmp_path, request.param)


@pytest.mark.parametrize(
    "rate, channels, depth, hz",
    [(96000, 1, "s32le", 30000), (48000, 2, "s24le", 1000), (16000, 4, "s16le", 7000)],
)
def test_a_source_is_recorded_as_it_is(studio, rate, channels, depth, hz):
    name = studio.plug("first", hz, rate, channels, depth)
    for words in ["--mic"], ["--device", name]:
        (report,) = reports(*words, "--start=0.3", "--duration=0.4")
        *silent, loud = report["channels"]
        assert (report["rate"], len(silent) + 1) == (rate, channels)
        assert loud["peak-frequency"] == pytest.approx(hz, abs=5)
        assert loud["level"] == pytest.approx(-6.02, abs=0.5)
        assert all(channel["level"] < -90 for channel in silent)


@pytest.mark.parametrize("studio", ["pulseaudio"], indirect=True)
def test_the_depth_is_the_sources(studio):
    studio.plug("first", 1000, 96000, 1, "s24le")
    with recording("--mic"):
        streams = command("pactl", "list", "short", "source-outputs").stdout
    assert "s24le 1ch 96000Hz" in streams


def test_each_input_is_listed_once(studio):
    first, second = studio.plug("first", 1000), studio.plug("second", 3000)
    if studio.system != "pulseaudio":
        node = "factory.name=support.null-audio-sink media.class=Audio/Sink"
        node += " node.name=room audio.position=[ FL FR ] object.linger=true"
        command("pw-cli", "create-node", "adapter", f"{{ {node} }}")
    wait_until(lambda: "room" in command(COMMAND, "--list-devices").stdout)
    lines = command(COMMAND, "--list-devices").stdout.splitlines()
    names = sorted(line.split()[-1] for line in lines)
    assert names == [first, "room.monitor", second]
    for name, level in ("second", -6), ("room", -120):
        (report,) = reports("--device", name, "--start=0.3", "--duration=0.2")
        assert report["channels"][1]["level"] == pytest.approx(level, abs=1)


@contextmanager
def recording(*words):
    """Has heard a good part of a second."""
    outputs = "--export", "r.csv", "--picture", "r.png", "--json"
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with servers.running(COMMAND, *words, *outputs, **streams) as program:
        wait_until(lambda: any(os.path.getsize(n) > 1e5 for n in os.listdir()), 10)
        yield program


def check_saved(program, status):
    output, errors = program.communicate(timeout=10)
    assert program.returncode == status, errors
    assert sorted(os.listdir()) == ["r.csv", "r.png"]
    channel = json.loads(output)["channels"][1]
    assert channel["peak-frequency"] == pytest.approx(1000, abs=5)
    return channel, errors


@pytest.mark.parametrize("by_name", [False, True])
def test_an_unplugged_source_ends_the_recording(studio, by_name):
    name = studio.plug("first", 1000)
    other = studio.plug("second", 8000)
    with recording(*(["--device", name] if by_name else ["--mic"])) as program:
        if studio.system == "pulseaudio":
            command("pactl", "set-default-source", other)
        studio.unplug("first")
        channel, errors = check_saved(program, 1)
    assert "broke off" in errors
    # The band of 8 kHz, with what the abrupt ends of the first tone leave there.
    assert channel["band-levels"][26] < -50


def test_a_killed_server_ends_the_recording(studio):
    studio.plug("first", 1000)
    with recording("--mic") as program:
        studio.server.process.kill()
        assert "broke off" in check_saved(program, 1)[1]


@pytest.mark.parametrize("stopped", ["source", "server"])
def test_ctrl_c_saves_although_no_audio_comes(studio, stopped):
    studio.plug("first", 1000)
    with recording("--mic") as program:
        if stopped == "source":
            studio.suspend("first")
        else:
            studio.server.process.send_signal(signal.SIGSTOP)
        time.sleep(0.3)
        program.send_signal(signal.SIGINT)
        check_saved(program, 0)


def test_the_second_ctrl_c_ends_a_start_that_hangs(studio):
    studio.plug("first", 1000)
    studio.server.process.send_signal(signal.SIGSTOP)
    with servers.running(COMMAND, "--mic", "--picture", "r.png") as program:
        for _ in range(2):
            time.sleep(0.7)
            program.send_signal(signal.SIGINT)
        assert program.wait(5) == 1
    assert not os.listdir()


def test_the_monitor_is_what_the_default_output_plays(studio):
    studio.plug("microphone", 500)
    tone = wav(studio.folder / "song.wav", sine(3000, 0.5, 40 * 48000))
    if studio.system == "pulseaudio":
        player = "paplay", "-d", "room", tone
        command("pactl", "set-default-sink", "room")
    else:
        player = "pw-play", tone
        node = "factory.name=support.null-audio-sink media.class=Audio/Sink"
        node += " node.name=speakers object.linger=true audio.position=[FL FR]"
        command("pw-cli", "create-node", "adapter", f"{{ {node} }}")
        wait_until(lambda: "speakers" in command("pw-metadata").stdout)
    with servers.running(*player):
        (report,) = reports("--monitor", "--start=1", "--duration=0.4")
    assert report["file"] == "monitor"
    assert report["channels"][0]["peak-frequency"] == pytest.approx(3000, abs=1)
