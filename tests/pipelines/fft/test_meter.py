"""The level meter, the sample peak and clipping, against closed forms."""

import numpy as np
import pytest
from support import RATE, Gst, decibels, finish, floats, run, sine

METER = "fft meter=true hop=683 bands-per-octave=3"


def last(result, field):
    return floats(result.messages[-1], field)


@pytest.mark.parametrize("rate", [44100, 48000])
@pytest.mark.parametrize("seconds, slack", [(0.2, 0.5), (0.002, 1)])
def test_bursts_wherever_they_fall(seconds, slack, rate):
    expected = decibels(1 - np.exp(-seconds / 0.125))
    for start in range(20000, 20700, 97):
        x, length = np.zeros(rate), round(seconds * rate)
        x[start : start + length] = sine(4000, 1, length, rate)
        (level,) = last(run(f"{METER} meter-weighting=none", x, rate), "fast-maxima")
        assert level == pytest.approx(expected, abs=slack)


@pytest.mark.parametrize(
    "hz, weighting, gain", [(100, "a", -19.1), (4000, "a", 1.0), (50, "c", -1.3)]
)
def test_weighting_offset_and_correction_apply(hz, weighting, gain, tmp_path):
    (tmp_path / "mic.txt").write_text("20 3\n20000 3\n")
    settings = f"meter-weighting={weighting} weighting=d release=900000000 offset=100"
    chain = f"{METER} {settings} look-ahead=true correction-file={tmp_path}/mic.txt"
    result = run(chain, sine(hz, 0.1, 20 * RATE))
    assert floats(result.messages[100], "fast-levels") == pytest.approx(
        77 + gain, abs=0.15
    )
    assert last(result, "equivalent-levels") == pytest.approx(77 + gain, abs=0.15)
    assert result.messages[100].get_value("sample-peak") == pytest.approx(-20, abs=0.01)


def test_the_fast_level_falls_as_the_standard_says_and_the_rest_stays():
    result = run(METER, np.r_[sine(1000), np.zeros(3 * RATE)])
    fast = result.stacked("fast-levels")[:, 0]
    assert fast[12] - fast[22] == pytest.approx(34.7, abs=0.5)
    assert last(result, "fast-maxima") == pytest.approx(0, abs=0.05)
    assert last(result, "equivalent-levels") == pytest.approx(decibels(1 / 4), abs=0.05)


def test_a_reset_forgets_and_other_changes_do_not():
    def levels(change):
        pipeline = Gst.parse_launch(
            f"audiotestsrc name=in freq=1000 volume=1 num-buffers=300"
            f" ! {METER} name=fft"
            " ! fakesink"
        )
        source, fft = pipeline.get_by_name("in"), pipeline.get_by_name("fft")

        def on_buffer(pad, info):
            if info.get_buffer().offset == 50 * 1024:
                source.set_property("volume", 0.1)
            if info.get_buffer().offset == 150 * 1024:
                change(fft)
            return Gst.PadProbeReturn.OK

        source.srcpads[0].add_probe(Gst.PadProbeType.BUFFER, on_buffer)
        return last(finish(pipeline), "fast-maxima")

    assert levels(lambda f: f.emit("reset-meter")) == pytest.approx(-20, abs=0.05)
    assert levels(lambda f: f.set_property("size", 1024)) == pytest.approx(0, abs=0.05)


def clipped_by_definition(is_full):
    edges = np.flatnonzero(np.diff(np.r_[0, is_full, 0]))
    lengths = edges[1::2] - edges[::2]
    return lengths[lengths >= 3].sum()


@pytest.mark.parametrize("seed", range(12))
def test_clipping_is_counted_with_any_framing(seed):
    random = np.random.default_rng(seed)
    loud = random.normal(0, [40000, 3000], (random.integers(900, 9000), 2))
    whole = np.clip(loud, -32768, 32767).astype("i2")
    x = [whole, whole.astype("i4") << 16, whole.astype("f4") / 32768][seed % 3]
    size = random.integers(2, 700)
    framing = f"size={size} hop={random.integers(1, size + 1)} center={seed % 2}"
    result = run(f"fft {framing} interval=20000000", x, block=random.integers(50, 999))
    sizes = np.abs(whole.astype(int))
    expected = clipped_by_definition(sizes[:, 0] >= 32767)
    assert sum(m.get_value("clipped") for m in result.messages) == expected > 0
    assert list(result.stacked("clipped-counts").sum(0)) == [expected, 0]
    peaks = 20 * np.log10(sizes.max(0) / 32768)
    assert result.stacked("sample-peaks").max(0) == pytest.approx(peaks, abs=1e-4)


def test_a_full_scale_tone_is_not_clipped():
    result = run("fft", sine(20).astype("f4"))
    assert not any(message.get_value("clipped") for message in result.messages)
    assert max(m.get_value("sample-peak") for m in result.messages) == 0
