"""Sinks preroll although output is slow to come, and a failed drain is an error."""

import time

import pytest
from support import APPSINK, SPEECH, Gst, finish, raw_caps, settle

TEE = (
    "audiotestsrc num-buffers={buffers} ! audio/x-raw,rate=48000 ! tee name=t"
    " t. ! queue ! {speaker} t. ! queue ! {branch}"
)
STILL = "fft ! fftscope mode=overview ! videoconvert"
OVERVIEW = f"{STILL} ! pngenc"
NOWHERE = "filesink location=/dev/null"
SLOW = [
    f"{OVERVIEW} ! {NOWHERE}",
    f"{STILL} ! tee name=u" + 2 * f" u. ! queue ! pngenc ! {NOWHERE}",
    f"fft size=131072 ! tee name=u ! queue ! fftenc ! {NOWHERE}"
    f" u. ! queue ! fftscope ! videoconvert ! pngenc ! {NOWHERE}",
    f"{STILL} ! jpegenc ! tee name=u ! queue ! qtmux ! {NOWHERE}"
    " u. ! queue ! jpegdec ! fakesink sync=true",
    f"{OVERVIEW} ! queue ! fakesink",
    "fft size=131072 ! fakesink",
    "fft size=131072 ! fakesink sync=true",
    "fft size=131072 ! fftscope ! videoconvert ! pngenc ! fakesink",
    "fft size=131072 ! fftenc ! fakesink sync=true",
    "fftmel model=kaldi size=131072 hop=1024 ! fakesink sync=true",
    "fft size=65536 hop=1024 output=complex ! ifft ! fakesink",
    "fft ! fftscope ! video/x-raw,framerate=1/5 ! fakesink",
]


@pytest.mark.parametrize("branch", SLOW)
def test_behind_a_tee(play, branch):
    speaker = "fakesink sync=true"
    pipeline = play(TEE.format(buffers=400, speaker=speaker, branch=branch))
    settle(pipeline)
    settle(pipeline, Gst.State.PAUSED)
    assert pipeline.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH, Gst.SECOND)
    settle(pipeline, Gst.State.PLAYING)


def test_a_muxed_overview_beside_a_playing_sink(tmp_path):
    branch = f"{STILL} ! jpegenc ! matroskamux ! filesink location={tmp_path}/out"
    speaker = "fakesink sync=true"
    finish(Gst.parse_launch(TEE.format(buffers=80, speaker=speaker, branch=branch)))
    reader = f"filesrc location={tmp_path}/out ! matroskademux ! jpegdec ! {APPSINK}"
    assert len(finish(Gst.parse_launch(reader)).data) == 1


def test_a_sink_out_of_reach_gets_a_warning(play, tmp_path):
    sink = f"splitmuxsink muxer-factory=matroskamux location={tmp_path}/%d"
    branch = f"{STILL} ! jpegenc ! {sink}"
    pipeline = play(TEE.format(buffers=400, speaker="fakesink", branch=branch))
    message = pipeline.get_bus().timed_pop_filtered(
        20 * Gst.SECOND, Gst.MessageType.WARNING
    )
    assert "async=false" in message.parse_warning()[0].message


def test_an_overview_beside_a_playing_sink_is_the_same_picture(pulse, tmp_path):
    for name, speaker in ("a", "audioconvert ! pulsesink"), ("b", "fakesink"):
        branch = f"{OVERVIEW} ! filesink location={tmp_path}/{name}"
        finish(Gst.parse_launch(TEE.format(buffers=80, speaker=speaker, branch=branch)))
    picture = (tmp_path / "a").read_bytes()
    assert picture.count(b"IEND") == 1 and picture == (tmp_path / "b").read_bytes()


def test_an_overview_set_while_playing_then_pause_and_play(play, pulse):
    branch = "fft ! fftscope name=scope ! fakesink sync=true"
    speaker = "audioconvert ! pulsesink"
    pipeline = play(TEE.format(buffers=-1, speaker=speaker, branch=branch))
    settle(pipeline)
    Gst.util_set_object_arg(pipeline.get_by_name("scope"), "mode", "overview")
    for _ in range(3):
        time.sleep(0.2)
        settle(pipeline, Gst.State.PAUSED)
        settle(pipeline, Gst.State.PLAYING)


def test_an_overview_does_not_wait_for_the_clock():
    source = "audiotestsrc num-buffers=5000"
    sink = "appsink name=out wait-on-eos=false"
    chain = "fft post-messages=false ! fftscope mode=overview"
    assert len(finish(Gst.parse_launch(f"{source} ! {chain} ! {sink}")).data) == 1


def test_an_ordinary_window_prerolls_on_its_first_frame(play):
    pipeline = play(f"audiotestsrc ! fft size=32768 ! {APPSINK}", Gst.State.PAUSED)
    settle(pipeline)
    assert pipeline.get_by_name("out").emit("try-pull-preroll", 0).get_buffer().pts == 0


@pytest.mark.parametrize("duration", [20 * Gst.MSECOND, Gst.CLOCK_TIME_NONE])
@pytest.mark.parametrize(
    "chain",
    ["fft", "fft ! fftenc", "fft ! fftscope", "fft output=complex ! ifft", OVERVIEW],
)
def test_a_gap_prerolls(chain, duration):
    pipeline = Gst.parse_launch(f"queue name=in ! {chain} ! fakesink")
    pipeline.set_state(Gst.State.PAUSED)
    segment = Gst.Segment()
    segment.init(Gst.Format.TIME)
    try:
        for event in (
            Gst.Event.new_stream_start("gap"),
            Gst.Event.new_caps(Gst.Caps.from_string(raw_caps("F32LE", 1))),
            Gst.Event.new_segment(segment),
            Gst.Event.new_gap(0, duration),
        ):
            pipeline.get_by_name("in").get_static_pad("sink").send_event(event)
        settle(pipeline)
    finally:
        pipeline.set_state(Gst.State.NULL)


SHORT = "audiotestsrc num-buffers=1 samplesperbuffer=100"


@pytest.mark.parametrize(
    "chain",
    [
        f"filesrc location={SPEECH} ! wavparse ! fft ! fftscope mode=overview",
        f"{SHORT} ! fft",
        f"{SHORT} ! fft output=complex ! ifft",
        f"{SHORT} ! fft ! fftscope",
        f"{SHORT} ! fft ! fftenc",
    ],
)
@pytest.mark.parametrize(
    "end", ["", "! identity", "! identity error-after=1 ! fakesink"]
)
def test_output_that_is_lost_at_the_end_is_an_error(chain, end):
    assert finish(Gst.parse_launch(f"{chain} {end}"), may_fail=True).error


def test_an_overview_that_is_refused_without_a_word():
    chain = "fft ! fftscope mode=overview"
    pipeline = Gst.parse_launch(f"{SHORT} ! {chain} ! {APPSINK} emit-signals=true")
    sink = pipeline.get_by_name("out")
    sink.connect("new-sample", lambda _: Gst.FlowReturn.NOT_NEGOTIATED)
    assert "refused its format" in finish(pipeline, may_fail=True).error
