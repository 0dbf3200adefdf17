"""The stress test for whole pipelines, on a private PulseAudio server.

STRESS_STEPS makes it longer and STRESS_SEED different."""

import os
import random
import threading
import time

import pytest
from scipy.io import wavfile
from support import RATE, Gst, settle, sine

STEPS = int(os.environ.get("STRESS_STEPS", 600)) // 60
SPEAKER = "audioconvert ! pulsesink"
# A buffer this long hides a stalled machine, but not a hop of 0.68 s.
MICROPHONE = "pulsesrc name=source buffer-time=500000 ! audio/x-raw,rate=48000"


@pytest.fixture
def dice():
    return random.Random(int(os.environ.get("STRESS_SEED", 1)))


class Account:
    """Counts the samples that pass a pad, and those missing between them."""

    def __init__(self, pipeline, name):
        self.samples = self.lost = 0
        self.next = None
        self.changed = threading.Condition()
        pad = pipeline.get_by_name(name).get_static_pad("src")
        pad.add_probe(Gst.PadProbeType.BUFFER, self.count)
        pad.add_probe(Gst.PadProbeType.EVENT_FLUSH, self.restart)

    def restart(self, pad, info):
        with self.changed:
            self.samples = self.lost = 0
            self.next = None
        return Gst.PadProbeReturn.OK

    def count(self, pad, info):
        buffer = info.get_buffer()
        with self.changed:
            if self.next is not None:
                self.lost += max(buffer.pts - self.next, 0) * RATE // Gst.SECOND
            self.next = buffer.pts + buffer.duration
            self.samples += round(buffer.duration * RATE / Gst.SECOND)
            self.changed.notify()
        return Gst.PadProbeReturn.OK

    def wait_for(self, seconds):
        with self.changed:
            assert self.changed.wait_for(lambda: self.samples >= seconds * RATE, 30)


def check_bus(pipeline):
    """Does what an application's main loop would."""
    wanted = Gst.MessageType.ERROR | Gst.MessageType.WARNING | Gst.MessageType.LATENCY
    while message := pipeline.get_bus().pop_filtered(wanted):
        assert (
            message.type == Gst.MessageType.LATENCY
        ), message.get_structure().to_string()
        pipeline.recalculate_latency()


@pytest.mark.parametrize(
    "chain",
    [
        f"fft size=65536 output=complex ! ifft name=last ! {SPEAKER}",
        "fft size=65536 ! fftscope name=last ! fakesink sync=true",
    ],
)
def test_a_long_window_loses_no_microphone_audio(play, pulse, chain):
    pipeline = play(f"{MICROPHONE} ! {chain}", Gst.State.READY)
    heard, shown = Account(pipeline, "source"), Account(pipeline, "last")
    settle(pipeline, Gst.State.PLAYING)
    shown.wait_for(3)
    check_bus(pipeline)
    assert heard.lost == shown.lost == 0


def test_short_frames_queue_up_behind_a_long_one(play):
    pipeline = play(
        "audiotestsrc is-live=true name=source ! audio/x-raw,rate=48000"
        " ! fft name=fft size=32768 ! fftscope name=last ! fakesink async=false",
        Gst.State.READY,
    )
    heard, blocked = Account(pipeline, "source"), threading.Event()
    pipeline.get_by_name("last").get_static_pad("src").add_probe(
        Gst.PadProbeType.BLOCK | Gst.PadProbeType.BUFFER,
        lambda *_: blocked.set() or Gst.PadProbeReturn.OK,
    )
    pipeline.set_state(Gst.State.PLAYING)
    assert blocked.wait(30)
    pipeline.get_by_name("fft").props.size = 512
    heard.wait_for(1.2)


CHANGES = ["size=512", "size=8192", "size=32768", "window=kaiser", "zero-pad=2"]


@pytest.mark.parametrize(
    "chain", [f"ifft name=last ! {SPEAKER}", "fftscope name=last ! fakesink sync=true"]
)
def test_live_capture_while_properties_change(play, pulse, dice, chain):
    output = "complex" if "ifft" in chain else "db"
    pipeline = play(
        f"{MICROPHONE} ! fft name=fft output={output} ! {chain}", Gst.State.READY
    )
    heard, shown = Account(pipeline, "source"), Account(pipeline, "last")
    settle(pipeline, Gst.State.PLAYING)
    for step in range(STEPS):
        change = dice.choice(CHANGES).split("=")
        Gst.util_set_object_arg(pipeline.get_by_name("fft"), *change)
        heard.wait_for(step / 5)
        check_bus(pipeline)
    shown.wait_for(heard.samples / RATE)
    assert heard.lost == shown.lost == 0
    for _ in range(STEPS):
        states = Gst.State.READY, Gst.State.PAUSED, Gst.State.PLAYING
        settle(pipeline, dice.choice(states))
        time.sleep(dice.uniform(0, 0.05))
    settle(pipeline, Gst.State.NULL)


@pytest.fixture
def song(tmp_path):
    wavfile.write(tmp_path / "in.wav", RATE, sine(1000, 0.5, 60 * RATE).astype("f4"))
    return tmp_path / "in.wav"


def disturb(pipeline, dice):
    settle(pipeline)
    for _ in range(2 * STEPS):
        settle(pipeline, dice.choice([Gst.State.PAUSED] + 2 * [Gst.State.PLAYING]))
        if dice.random() < 0.7:
            to = dice.randrange(50) * Gst.SECOND
            assert pipeline.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH, to)
            settle(pipeline)
        time.sleep(dice.uniform(0, 0.05))
        check_bus(pipeline)
    settle(pipeline, Gst.State.PAUSED)


def play_the_last_second(pipeline, name):
    """From PAUSED. Returns the account of that element's output."""
    account = Account(pipeline, name)
    pipeline.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH, 59 * Gst.SECOND)
    settle(pipeline, Gst.State.PLAYING)
    assert pipeline.get_bus().timed_pop_filtered(20 * Gst.SECOND, Gst.MessageType.EOS)
    assert pipeline.get_clock().get_time() < 3600 * Gst.SECOND
    return account


@pytest.mark.parametrize(
    "branch",
    [
        "fft name=fft size=131072 ! fakesink sync=true",
        "fft name=fft sync-messages=true ! fftscope ! fakesink sync=true",
        "fft name=fft ! fftscope mode=overview ! videoconvert ! pngenc ! fakesink",
    ],
)
def test_a_tee_with_a_playing_sink(play, pulse, dice, song, branch):
    pipeline = play(
        f"filesrc location={song} ! wavparse ! tee name=t"
        f" t. ! queue ! {SPEAKER} t. ! queue ! {branch}"
    )
    disturb(pipeline, dice)
    frames = play_the_last_second(pipeline, "fft")
    assert (frames.samples, frames.lost) == (RATE, 0)


def test_playbin(play, pulse, dice, song):
    pipeline = play(
        f"playbin uri=file://{song} audio-sink=pulsesink"
        ' audio-filter="fft name=fft pass-audio=true sync-messages=true"'
    )
    disturb(pipeline, dice)
    audio = play_the_last_second(pipeline, "fft")
    assert (audio.samples, audio.lost) == (RATE, 0)


def test_teardown_under_a_slow_sync_handler(pulse, dice):
    for _ in range(STEPS):
        entered, posts = threading.Event(), []

        def handle(bus, message):
            if message.has_name("fft"):
                entered.set()
                time.sleep(0.005)
                posts.append(time.monotonic())
            return Gst.BusSyncReply.PASS

        pipeline = Gst.parse_launch(
            "audiotestsrc ! fft sync-messages=true interval=0 ! queue ! pulsesink"
        )
        pipeline.get_bus().set_sync_handler(handle)
        pipeline.set_state(Gst.State.PLAYING)
        assert entered.wait(20)
        time.sleep(dice.uniform(0, 0.004))
        settle(pipeline, Gst.State.NULL)
        stopped = time.monotonic()
        del pipeline
        time.sleep(0.02)
        assert max(posts) < stopped
