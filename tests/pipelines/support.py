"""Runs pipelines on NumPy arrays, with plain PyGObject."""

import http.server
import json
import os
import subprocess
import sys
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from time import monotonic, sleep

import gi
import numpy as np
from scipy.io import wavfile

gi.require_version("Gst", "1.0")
from gi.repository import GLib, GObject, Gst  # noqa: E402, F401

Gst.init([])

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["BUILD_DIR"])
EXAMPLES = BUILD / "tests/examples"
COMMAND = BUILD / "tools/gst-fourier/gst-fourier"
SPEECH = "/usr/share/sounds/alsa/Front_Center.wav"
RATE = 48000
FORMATS = {"f4": "F32LE", "f8": "F64LE", "i2": "S16LE", "i4": "S32LE"}
END = Gst.MessageType.EOS | Gst.MessageType.ERROR


def speech():
    return wavfile.read(SPEECH)[1]


def sine(hz, amplitude=1.0, length=RATE, rate=RATE, phase=0.0):
    return amplitude * np.sin(2 * np.pi * hz * np.arange(length) / rate + phase)


def noise(*shape, seed=1):
    return np.random.default_rng(seed).uniform(-1, 1, shape)


def clicks(tempo, seconds, rate=RATE, start=0.3):
    x, k = np.zeros(int(seconds * rate)), np.arange(rate // 100)
    click = 0.5 * np.sin(2 * np.pi * 2000 * k / rate) * np.exp(-700 * k / rate)
    for time in np.arange(start, seconds - 0.02, 60 / tempo):
        x[round(time * rate) + k] = click
    return x


def decibels(power):
    return 10 * np.log10(np.maximum(power, 1e-300))


def floats(message, name):
    return np.frombuffer(message.get_value(name).get_data(), np.float32).astype(float)


def raw_caps(name, channels, rate=RATE, layout="interleaved", mask=0):
    caps = f"audio/x-raw,format={name},rate={rate},channels={channels},layout={layout}"
    return caps + (f",channel-mask=(bitmask){mask:#x}" if channels > 2 else "")


@dataclass
class Result:
    data: list = field(default_factory=list)
    times: list = field(default_factory=list)
    messages: list = field(default_factory=list)
    warnings: list = field(default_factory=list)
    caps: object = None
    error: str = ""

    def get(self, name):
        return self.caps.get_value(name)

    def dtype(self):
        return "<f8" if self.get("format") == "F64LE" else "<f4"

    @property
    def frames(self):
        """[frame][channel][bin]"""
        values = np.frombuffer(b"".join(self.data), self.dtype()).astype(float)
        if self.get("content") == "complex":
            values = values.view(complex)
        return values.reshape(-1, self.get("channels"), self.get("bins"))

    @property
    def audio(self):
        """[sample][channel]"""
        values = np.frombuffer(b"".join(self.data), self.dtype())
        return values.reshape(-1, self.get("channels"))

    @property
    def pictures(self):
        """[picture][y][x][BGRA]"""
        shape = -1, self.get("height"), self.get("width"), 4
        return np.frombuffer(b"".join(self.data), np.uint8).reshape(shape)

    def stacked(self, name):
        return np.array([floats(message, name) for message in self.messages])


def finish(pipeline, may_fail=False):
    """Plays to the end, and gathers messages and what an appsink 'out' gets."""
    result = Result()
    pipeline.set_state(Gst.State.PLAYING)
    while True:
        message = pipeline.get_bus().timed_pop_filtered(
            60 * Gst.SECOND, END | Gst.MessageType.ELEMENT | Gst.MessageType.WARNING
        )
        if not message or message.type & END:
            break
        if message.type == Gst.MessageType.WARNING:
            result.warnings.append(message.parse_warning()[0].message)
        elif message.get_structure().get_name().startswith(("fft", "spectrum")):
            result.messages.append(message.get_structure().copy())
    sink = pipeline.get_by_name("out")
    while sink and (sample := sink.emit("try-pull-sample", 0)):
        buffer, caps = sample.get_buffer(), sample.get_caps()
        result.data.append(buffer.extract_dup(0, buffer.get_size()))
        result.times.append(buffer.pts)
        result.caps = caps.get_structure(0).copy()
    pipeline.set_state(Gst.State.NULL)
    assert message, "the pipeline hung"
    if message.type == Gst.MessageType.ERROR:
        result.error = message.parse_error()[0].message
    assert may_fail or not result.error
    return result


def settle(pipeline, state=None):
    """Waits for the state change to complete."""
    if state:
        pipeline.set_state(state)
    result = pipeline.get_state(20 * Gst.SECOND)[0]
    done = Gst.StateChangeReturn.SUCCESS, Gst.StateChangeReturn.NO_PREROLL
    assert result in done, [
        (element.name, element.current_state, element.pending_state)
        for element in [pipeline, *pipeline.children]
    ]


def seek(pipeline, start, stop, rate=1):
    """In PAUSED, and forgets the messages from before it."""
    settle(pipeline, Gst.State.PAUSED)
    pipeline.get_bus().set_flushing(True)
    pipeline.get_bus().set_flushing(False)
    flags, at = Gst.SeekFlags.FLUSH | Gst.SeekFlags.ACCURATE, Gst.SeekType.SET
    times = at, int(start * Gst.SECOND), at, int(stop * Gst.SECOND)
    assert pipeline.seek(rate, Gst.Format.TIME, flags, *times)


APPSINK = "appsink name=out sync=false wait-on-eos=false"


def run_parts(chain, parts, sink=APPSINK, may_fail=False):
    """Pushes (caps, bytes, timestamp) triples through a chain of elements."""
    pipeline = Gst.parse_launch(f"appsrc name=in format=time ! {chain} ! {sink}")
    source = pipeline.get_by_name("in")
    pipeline.set_state(Gst.State.PAUSED)
    for caps, data, time in parts:
        held = GLib.Bytes.new(data)
        buffer = Gst.Buffer.new_wrapped_bytes(held) if data else Gst.Buffer.new()
        buffer.pts = time
        source.set_property("caps", Gst.Caps.from_string(caps))
        source.emit("push-buffer", buffer)
    source.emit("end-of-stream")
    return finish(pipeline, may_fail)


def run(chain, samples, rate=RATE, block=1 << 30, mask=0, **options):
    """Pushes [sample] or [sample][channel] through a chain of elements."""
    channels = samples.shape[1] if samples.ndim > 1 else 1
    caps = raw_caps(FORMATS[samples.dtype.str[1:]], channels, rate, mask=mask)
    parts = [
        (caps, samples[at : at + block].tobytes(), at * Gst.SECOND // rate)
        for at in range(0, len(samples), block)
    ]
    return run_parts(chain, parts, **options)


def command(*words, status=0, **options):
    options = {"capture_output": True, "text": True, "timeout": 600, **options}
    done = subprocess.run([str(word) for word in words], **options)
    assert status is None or done.returncode == status, f"{done.stdout}{done.stderr}"
    return done


def wait_until(condition, seconds=30):
    deadline = monotonic() + seconds
    while not condition():
        assert monotonic() < deadline
        sleep(0.01)


def launch(description, **options):
    return command("gst-launch-1.0", "-q", *description.split(), **options)


def launch_to_fail(description, **options):
    """gst-launch-1.0 hangs on an error that comes before its main loop runs."""
    code = (
        "import sys; from support import Gst, finish;"
        "sys.exit(finish(Gst.parse_launch(sys.argv[1]), may_fail=True).error or 0)"
    )
    words = sys.executable, "-B", "-c", code, description
    return command(*words, status=1, cwd=Path(__file__).parent, **options)


def chained_ogg(path):
    """Two files joined: a second at 1 kHz, and one at 3 kHz."""
    for hz in 1000, 3000:
        launch(
            f"audiotestsrc num-buffers=10 samplesperbuffer=4800 freq={hz} volume=0.5"
            " ! audio/x-raw,rate=48000 ! audioconvert ! vorbisenc ! oggmux"
            f" ! filesink location={path} append=true"
        )
    return path


def wav(path, samples, rate=RATE):
    wavfile.write(path, rate, samples.astype("f4"))
    return path


def reports(*arguments, **options):
    text = command(COMMAND, "--report", "--json", *arguments, **options).stdout
    return [json.loads(line) for line in text.splitlines()]


def check_failure(words, *arguments, **options):
    done = command(COMMAND, *arguments, status=1, **options)
    assert words in done.stderr and done.stderr.count("\n") == 1 and not done.stdout


class QuietFiles(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def web_server(folder, handler=QuietFiles):
    """Serves a folder on the loopback interface, without ranges. Yields its URI."""
    handler = partial(handler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
