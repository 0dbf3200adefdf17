"""Blocks of frames give what single frames give, whatever happens on the way."""

import numpy as np
import pytest
from support import (
    APPSINK,
    RATE,
    Gst,
    finish,
    noise,
    raw_caps,
    run,
    seek,
    settle,
    sine,
    wav,
)

VIDEO = "video/x-raw,width=160,height=90"
CHAINS = [
    "fft name=it size=256 hop=100 {}",
    "fft name=it size=300 center=false bands=9 {} ! fftenc format=jsonl",
    "fft name=it size=256 output=complex {} ! ifft",
    f"fft name=it size=512 {{}} ! fftscope mode=spectrogram axes=false ! {VIDEO}",
    "fftmel name=it model=sherpa-onnx {} ! fftenc",
    "fftmel name=it model=kaldi {} ! gdppay ! gdpdepay ! fftenc",
]


def describe(result):
    return [
        [m.get_value(n) for n in ("timestamp", "duration", "peak-level")]
        for m in result.messages
    ], [m.get_value("magnitude").get_data() for m in result.messages]


@pytest.mark.parametrize("chain", CHAINS)
@pytest.mark.parametrize("seed", range(3))
def test_any_block_size_gives_the_same(chain, seed):
    def play(frames):
        draw = np.random.default_rng(seed)
        gap, jump, restart, change, other = draw.choice(range(2, 30), 5, replace=False)
        text = chain.format(f"frames-per-buffer={frames}")
        pipeline = Gst.parse_launch(f"{text} ! {APPSINK} async=false")
        element, pad = pipeline.get_by_name("it"), Gst.Pad.new(
            "in", Gst.PadDirection.SRC
        )
        pad.set_active(True)
        pad.link(element.sinkpads[0])
        pipeline.set_state(Gst.State.PLAYING)
        segment, time = Gst.Segment(), 0
        segment.init(Gst.Format.TIME)
        pad.push_event(Gst.Event.new_stream_start("in"))
        pad.push_event(Gst.Event.new_caps(Gst.Caps.from_string(raw_caps("F64LE", 2))))
        pad.push_event(Gst.Event.new_segment(segment))
        for step in range(32):
            buffer = Gst.Buffer.new_wrapped(
                noise(draw.integers(3000), 2, seed=step).tobytes()
            )
            buffer.pts, length = time, buffer.get_size() // 16 * Gst.SECOND // RATE
            time += length + (Gst.SECOND if step == jump else 0)
            if step == jump + 1:
                buffer.set_flags(Gst.BufferFlags.DISCONT)
            if step == change and not chain.endswith("fftenc"):
                element.set_property("hop", 64)
            if step == other and chain.startswith("fft "):
                element.set_property("offset", 6)
            if step == restart:
                pad.push_event(Gst.Event.new_segment(segment))
            if step == gap:
                pad.push_event(Gst.Event.new_gap(buffer.pts, length))
            else:
                assert pad.push(buffer) == Gst.FlowReturn.OK
        pad.push_event(Gst.Event.new_eos())
        return finish(pipeline)

    single = play(1)
    assert len(single.data) > 20
    for frames in 2, 7, 1000:
        blocks = play(frames)
        assert b"".join(blocks.data) == b"".join(single.data)
        assert describe(blocks) == describe(single)
        if "!" in chain:
            assert blocks.times == single.times


@pytest.mark.parametrize("rate", [1, -1])
def test_a_seek_gives_the_same_file(tmp_path, rate):
    path = wav(tmp_path / "in.wav", noise(2 * RATE))

    def written(frames):
        pipeline = Gst.parse_launch(
            f"filesrc location={path} ! rawaudioparse use-sink-caps=false"
            " pcm-format=f32le"
            f" num-channels=1 ! fft size=256 frames-per-buffer={frames} ! fftenc"
            f" ! filesink location={tmp_path}/out.csv"
        )
        seek(pipeline, 0.3, 1.2, rate)
        finish(pipeline)
        return (tmp_path / "out.csv").read_text()

    assert written(1) == written(37) and written(1).count("\n") > 300


def test_shape_times_and_latency():
    result = run("fft size=200 frames-per-buffer=48", sine(1000, length=10000))
    assert result.get("frames") == 48
    assert [len(data) // (129 * 4) for data in result.data] == [48, 48, 5]
    assert result.times == [0, Gst.SECOND // 10, Gst.SECOND // 5]
    assert not run("fft", sine(1000)).caps.has_field("frames")

    pipeline = Gst.parse_launch(
        "audiotestsrc ! audio/x-raw,rate=48000"
        " ! fft name=fft size=200 frames-per-buffer=48 ! fakesink"
    )
    settle(pipeline, Gst.State.PAUSED)
    query = Gst.Query.new_latency()
    pipeline.get_by_name("fft").srcpads[0].query(query)
    pipeline.set_state(Gst.State.NULL)
    assert query.parse_latency()[1] == (1024 + 4800) * Gst.SECOND // RATE


@pytest.mark.parametrize(
    "chain, words",
    [
        ("fft size=65536 frames-per-buffer=9999", "limit is 256 MiB"),
        (
            "fft frames-per-buffer=2 ! application/x-spectrum,frames=4",
            "set frames-per-buffer=4",
        ),
    ],
)
def test_refusals(chain, words):
    assert words in run(chain, sine(1000), may_fail=True).error
