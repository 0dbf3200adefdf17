"""fftscope under navigation events: what they set, and what is then drawn where."""

import os
import random
import re
import time
from concurrent.futures import ThreadPoolExecutor

import gi
import numpy as np
import pytest
from support import RATE, Gst, noise, raw_caps, run, settle, sine, wait_until

gi.require_version("GstVideo", "1.0")
from gi.repository import GstVideo  # noqa: E402

WIDTH, HEIGHT = 600, 300
GRAY, GREEN, BLUE = (220, 200, 196), (138, 230, 92), (255, 184, 77)


def x_of(hz, low=20, high=24000):
    return WIDTH * np.log(hz / low) / np.log(high / low)


def event(kind, *arguments):
    return getattr(GstVideo.Navigation, f"event_new_{kind}")(*arguments, 0)


class Scope:
    """Audio goes in by hand, and the latest picture is kept."""

    def __init__(self, play, settings, fft="size=8192", sink="async=false"):
        self.pipeline = play(
            f"appsrc name=in format=time caps={raw_caps('F64LE', 1)}"
            f" ! fft name=fft hop=480 {fft} ! fftscope name=scope interactive=true"
            f" axes=false peak-caps=false {settings} ! capsfilter name=size"
            f" caps=video/x-raw,width={WIDTH},height={HEIGHT} ! fakesink name=out"
            f" signal-handoffs=true {sink}"
        )
        self.element, self.sink = map(self.pipeline.get_by_name, ["scope", "out"])
        self.samples, self.picture, self.count, self.upstream = 0, None, 0, []
        for name in "handoff", "preroll-handoff":
            self.sink.connect(name, self.take)
        self.element.sinkpads[0].add_probe(
            Gst.PadProbeType.EVENT_UPSTREAM, self.pass_on
        )

    def take(self, _, buffer, pad):
        shape = -1, pad.get_current_caps().get_structure(0).get_value("width"), 4
        data = buffer.extract_dup(0, buffer.get_size())
        self.picture = np.frombuffer(data, np.uint8).reshape(shape)[..., :3].astype(int)
        self.count += 1

    def pass_on(self, _, info):
        if info.get_event().type == Gst.EventType.NAVIGATION:
            self.upstream.append(info.get_event().get_structure().get_string("key"))
        return Gst.PadProbeReturn.OK

    def push(self, x):
        buffer = Gst.Buffer.new_wrapped(x.tobytes())
        buffer.pts = self.samples * Gst.SECOND // RATE
        self.samples += len(x)
        self.pipeline.get_by_name("in").emit("push-buffer", buffer)

    def feed(self, x):
        """Returns once it has all been drawn."""
        done = []
        self.push(x[:-1])
        # An event follows the buffer through the source's queue.
        self.sink.sinkpads[0].add_probe(
            Gst.PadProbeType.EVENT_DOWNSTREAM,
            lambda _, info: Gst.PadProbeReturn.OK
            if info.get_event().type != Gst.EventType.CUSTOM_DOWNSTREAM
            else done.append(True) or Gst.PadProbeReturn.REMOVE,
        )
        mark = Gst.Structure.new_empty("mark")
        custom = Gst.Event.new_custom(Gst.EventType.CUSTOM_DOWNSTREAM, mark)
        self.pipeline.get_by_name("in").send_event(custom)
        self.push(x[-1:])
        wait_until(lambda: done)
        return self.picture

    def send(self, kind, *arguments):
        self.sink.sinkpads[0].push_event(event(kind, *arguments))

    def press(self, *keys):
        for key in keys:
            self.send("key_press", key)

    def __getitem__(self, name):
        return self.element.get_property(name)

    def sees(self, condition):
        wait_until(lambda: condition(self.picture), 10)

    def readout(self):
        text = self.element.emit("read-cursor").replace("−", "-")
        hz, level, note, cents = re.match(
            r"(\S+) Hz +(\S+) dB +(\S+) (\S+)", text
        ).groups()
        return float(hz), float(level), note, int(cents)


def tops(picture, color=None):
    """The height of each column's highest pixel that is lit, or of this colour."""
    lit = abs(picture - color).max(2) < 40 if color else picture.max(2) > 40
    # Text lies along the top.
    lit[:25] = False
    return np.where(lit.any(0), len(lit) - lit.argmax(0), 0)


def has_peak(picture, x, level, color=None):
    heights = tops(picture, color)
    middle = np.flatnonzero(heights == heights.max()).mean()
    return abs(middle - x) < 5 and abs(heights.max() - 3 * (100 + level)) < 5


def test_the_cursor_snaps_to_a_tone_and_reads_it(play):
    scope = Scope(play, "mode=line")
    scope.feed(sine(1003.3, 0.1) + sine(3000, 0.01))
    scope.send("mouse_move", x_of(1003.3) + 7, 100)
    assert scope["cursor-frequency"] == pytest.approx(1003.3, abs=0.02)
    assert scope.readout() == (pytest.approx(1003.3, abs=0.06), -20, "B5", 27)
    scope.sees(lambda p: p[50].sum(1).argmax() == int(x_of(1003.3)))
    scope.send("mouse_move", x_of(200), 100)
    assert scope["cursor-frequency"] == pytest.approx(200, rel=0.01)
    places = []
    for key in "period", ".", "period", "comma":
        scope.press(key)
        places.append(round(scope["cursor-frequency"]))
    assert places == [1003, 3000, 3000, 1003]


def test_the_cursor_reads_two_hums_at_the_commands_zoom(play):
    scope = Scope(play, "min-frequency=40 max-frequency=80", "size=65536 zero-pad=2")
    scope.feed(sine(50, 0.1, 2 * RATE) + sine(53, 0.03, 2 * RATE))
    for step in range(8):
        scope.feed(
            (sine(50, 0.1, 3 * RATE) + sine(53, 0.03, 3 * RATE))[scope.samples :][:2000]
        )
        for hz, level in (50, -20), (53, -30.46):
            scope.send("mouse_move", x_of(hz, 40, 80) + step - 4, 100)
            assert scope.readout()[0] == pytest.approx(hz, abs=0.1)
            assert scope.readout()[1] == pytest.approx(level, abs=0.2)


@pytest.mark.parametrize("wheel", [("mouse_button_press", 4), ("mouse_scroll",)])
def test_zoom_keeps_its_place_and_a_drag_moves_it(play, wheel):
    scope, x = Scope(play, "mode=line"), x_of(1000)
    scope.feed(sine(1000, 0.1))
    for _ in range(3):
        scope.send(*wheel, x, 50, *([0, 1] if len(wheel) == 1 else []))
    low, high = scope["min-frequency"], scope["max-frequency"]
    assert np.log(high / low) == pytest.approx(0.7**3 * np.log(1200))
    assert x_of(1000, low, high) == pytest.approx(x, abs=1)
    scope.send("mouse_button_press", 1, 300, 50)
    scope.send("mouse_move", 200, 50)
    scope.send("mouse_button_release", 1, 200, 50)
    scope.element.set_property("cursor-frequency", 0)
    scope.press("Down")
    scope.sees(lambda p: has_peak(p, x - 100, -10))
    scope.press("0", "Up")
    scope.sees(lambda p: has_peak(p, x, -20))


def test_keys_set_and_notify_and_others_go_upstream(play):
    scope, notified = Scope(play, ""), []
    scope.feed(sine(1000))
    scope.element.connect("notify", lambda _, spec: notified.append(spec.name))
    scope.press(*"lnhaqw", "space", "Left")
    assert notified == "frequency-scale frequency-labels max-hold mean frozen".split()
    assert scope.upstream == ["q", "w", "Left"]
    views = [scope.press("v") or scope["mode"].value_nick for _ in range(4)]
    assert views == ["line", "spectrogram", "waterfall", "bars"]
    scope.element.set_property("interactive", False)
    scope.press("v")
    assert scope.upstream[-1] == "v" and scope["mode"].value_nick == "bars"


@pytest.mark.parametrize("mode", ["line", "bars"])
def test_maximum_mean_and_reference(play, mode):
    scope, hz = Scope(play, f"mode={mode}"), 1500
    tone = sine(hz, 0.1, 2 * RATE) * np.hanning(2 * RATE)
    scope.feed(np.r_[tone, np.zeros(28 * RATE // 10)])
    scope.press("h")
    scope.sees(lambda p: has_peak(p, x_of(hz), -20, GRAY))
    # A Hann envelope has 3/8 of the power, over 2 of 4.7 s.
    mean = -20 + 10 * np.log10(3 / 8 * 2 / 4.7)
    scope.press("h", "a")
    scope.sees(lambda p: has_peak(p, x_of(hz), mean, GREEN))
    scope.press("k", "r", "h")
    scope.sees(lambda p: has_peak(p, x_of(hz), mean, BLUE))
    scope.sees(lambda p: not tops(p, GRAY).any() and not tops(p, GREEN).any())


def test_a_reference_file_is_drawn_and_a_bad_one_named(play, tmp_path):
    (tmp_path / "room.txt").write_text("Hz dB\n100 -140\n1000 -30\n10000 -140\n")
    scope = Scope(play, f"mode=line reference-file={tmp_path}/room.txt")
    assert has_peak(scope.feed(np.zeros(RATE)), x_of(1000), -30, BLUE)
    scope.element.set_property("reference-file", "missing.txt")
    warning = scope.pipeline.get_bus().pop_filtered(Gst.MessageType.WARNING)
    assert 'reference file "missing.txt"' in warning.parse_warning()[0].message
    assert has_peak(scope.feed(np.zeros(RATE)), x_of(1000), -30, BLUE)
    chain = "fft ! fftscope reference-file=missing.txt"
    assert "reference file" in run(chain, sine(50), may_fail=True).error


def test_a_frozen_picture_stays_and_still_zooms(play):
    scope = Scope(play, "mode=line")
    scope.feed(sine(1000, 0.1))
    scope.press("space")
    scope.pipeline.get_by_name("fft").set_property("size", 512)
    assert has_peak(scope.feed(sine(5000, 0.01)), x_of(1000), -20)
    scope.element.set_properties(min_frequency=800, max_frequency=4000)
    scope.sees(lambda p: has_peak(p, x_of(1000, 800, 4000), -20))
    scope.press("space", "0")
    assert has_peak(scope.feed(sine(6000, 0.01)), x_of(6000), -40)


def test_a_frozen_view_that_starts_anew_takes_the_present_format(play):
    scope = Scope(play, "mode=line")
    scope.feed(sine(1000, 0.1))
    scope.press("space")
    scope.pipeline.get_by_name("fft").set_property("size", 512)
    tone = sine(6000, 0.1)
    for mode in "line", "average", "line":
        Gst.util_set_object_arg(scope.element, "mode", mode)
        scope.feed(tone)
    assert has_peak(scope.picture, x_of(6000), -20)


def test_the_past_survives_zoom_views_and_a_resize(play):
    def burst_at(picture, x, y):
        light = picture.sum(2)
        light[:25] = 0
        rows, columns = np.nonzero(light > 0.97 * light.max())
        return abs(columns.mean() - x) < 6 and abs(rows.mean() - y) < 5

    scope = Scope(play, "mode=bars min-frequency=40 max-frequency=80")
    burst = sine(2000, 0.5, RATE // 2) * np.hanning(RATE // 2)
    scope.feed(np.r_[np.zeros(RATE), burst, np.zeros(int(3.85 * RATE))])
    scope.press("0", "v", "v")
    # It was 4 s ago, of 10.
    scope.sees(lambda p: burst_at(p, 0.6 * WIDTH, HEIGHT - x_of(2000) / 2))
    scope.press("v")
    scope.sees(lambda p: burst_at(p, x_of(2000), 0.7 * HEIGHT))
    larger = Gst.Caps.from_string("video/x-raw,width=900,height=500")
    scope.pipeline.get_by_name("size").set_property("caps", larger)
    assert burst_at(scope.feed(np.zeros(RATE)), 1.5 * x_of(2000), 0.75 * 500)


@pytest.mark.parametrize("has_ended", [False, True])
def test_a_paused_picture_answers_and_then_plays_on(play, has_ended):
    scope = Scope(play, "mode=line", sink="sync=true")
    scope.push(sine(1000, 0.1, RATE if has_ended else 3 * RATE))
    scope.pipeline.get_by_name("in").emit("end-of-stream")
    bus, end = scope.pipeline.get_bus(), Gst.MessageType.EOS | Gst.MessageType.ERROR
    wait_until(lambda: scope.count > 12)
    if has_ended:
        assert bus.timed_pop_filtered(20 * Gst.SECOND, end).type == Gst.MessageType.EOS
    settle(scope.pipeline, Gst.State.PAUSED)
    # The stream's last spectrum may not have been drawn yet.
    scope.element.set_property("cursor-frequency", 1000)
    scope.sees(lambda p: p[50].max() > 150)
    scope.element.set_property("cursor-frequency", 0)
    scope.sees(lambda p: p[50].max() < 40)
    height = tops(scope.picture).max()
    for step in range(1, 4):
        scope.press("Up")
        scope.sees(lambda p: abs(height - 30 * step - tops(p).max()) < 3)
    settle(scope.pipeline, Gst.State.PLAYING)
    assert bus.timed_pop_filtered(20 * Gst.SECOND, end).type == Gst.MessageType.EOS


@pytest.mark.parametrize("kind", ["caps", "segment", "tag", "eos"])
def test_an_event_outlasts_the_flush_for_a_paused_picture(play, kind):
    scope = Scope(play, "mode=line")
    scope.feed(sine(1000, 0.1, RATE))
    scope.pipeline.set_state(Gst.State.PAUSED)
    pad, arrived = scope.element.sinkpads[0], []
    caps, segment = pad.get_current_caps().copy(), Gst.Segment()
    caps.set_value("hop", 240)
    segment.init(Gst.Format.TIME)
    segment.base = 5 * Gst.SECOND
    sent = {
        "caps": Gst.Event.new_caps(caps),
        "segment": Gst.Event.new_segment(segment),
        "tag": Gst.Event.new_tag(Gst.TagList.new_from_string("taglist,title=a")),
        "eos": Gst.Event.new_eos(),
    }[kind]
    its_type = sent.type

    def flush_first(*_):
        scope.element.set_property("transparent", True)
        wait_until(lambda: scope.element.srcpads[0].flags & Gst.PadFlags.FLUSHING)
        return Gst.PadProbeReturn.REMOVE

    def note(_, info):
        arrived.append(info.get_event().type)
        return Gst.PadProbeReturn.OK

    pad.add_probe(Gst.PadProbeType.EVENT_DOWNSTREAM, flush_first)
    scope.sink.sinkpads[0].add_probe(Gst.PadProbeType.EVENT_DOWNSTREAM, note)
    with ThreadPoolExecutor() as pool:
        before, taken = scope.count, pool.submit(pad.send_event, sent)
        wait_until(lambda: scope.count > before)
        scope.pipeline.set_state(Gst.State.PLAYING)
        assert taken.result(10)
    assert its_type in arrived
    if kind == "segment":
        scope.element.set_property("transparent", False)
        wait_until(lambda: scope.sink.props.last_sample.get_buffer().pts == 0)


def test_the_waterfall_falls_from_its_line():
    x = np.r_[sine(300, 0.1, 2 * RATE), sine(6000, 0.1, 3 * RATE)]
    scope = "fftscope mode=waterfall axes=false peak-caps=false history=5000000000"
    video = f"video/x-raw,width={WIDTH},height={HEIGHT},framerate=2/1"
    picture = run(f"fft ! {scope} ! {video}", x).pictures[-2, ..., :3].astype(int)
    assert tops(picture[:149]).argmax() == pytest.approx(x_of(6000), abs=2)
    for row, hz in (160, 6000), (215, 6000), (235, 300), (275, 300):
        assert picture[row].sum(1).argmax() == pytest.approx(x_of(hz), abs=5)
    assert picture[290:].max() < 20


@pytest.mark.parametrize(
    "fft, settings",
    [
        ("size=480", "axes=true"),
        ("size=512 bands=3", "mode=waterfall"),
        ("size=512 scale=note min-frequency=400", "axes=true status=x"),
        ("size=512 output=psd precision=double", "mode=average transparent=true"),
    ],
)
def test_no_gesture_is_an_error(play, fft, settings):
    draw = random.Random(fft + os.environ.get("STRESS_SEED", "1"))
    scope = Scope(play, settings, fft, sink="sync=false")
    keys = [*"+++-0,.vlnhark?", "space", "Up", "Down", "Down", "", "é"]
    for step in range(int(os.environ.get("STRESS_STEPS", 400))):
        place = [draw.choice([draw.uniform(-50, 650), 0, 1e300]) for _ in "xy"]
        scope.push(noise(480, seed=step))
        for _ in range(draw.choice([1, 1, 1, 70])):
            kind = draw.randrange(5)
            if kind < 2:
                scope.press(draw.choice(keys))
            elif kind == 2:
                scope.send("mouse_move", *place)
            else:
                name = draw.choice(["mouse_button_press", "mouse_button_release"])
                scope.send(name, draw.choice([1, 2, 4, 4, 5]), *place)
        if step % 25 == 24:
            scope.pipeline.set_state(draw.choice([Gst.State.PAUSED, Gst.State.PLAYING]))
            time.sleep(0.02)
    scope.pipeline.set_state(Gst.State.PLAYING)
    scope.pipeline.get_by_name("in").emit("end-of-stream")
    wanted = Gst.MessageType.EOS | Gst.MessageType.ERROR | Gst.MessageType.WARNING
    message = scope.pipeline.get_bus().timed_pop_filtered(60 * Gst.SECOND, wanted)
    assert message.type == Gst.MessageType.EOS, message.get_structure().to_string()
