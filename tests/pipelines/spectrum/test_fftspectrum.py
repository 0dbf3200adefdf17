"""fftspectrum against the installed spectrum element."""

import re
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import Gst, decibels, noise, raw_caps, run, run_parts, sine, speech
from test_scipy import encode

NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|-?inf|-?nan")


def split(message):
    """The text without its floats, and the floats of magnitude and phase."""
    head, *arrays = re.split(r"(?=magnitude=|phase=)", message.to_string())
    shape = head + "".join(NUMBER.sub("#", text) for text in arrays)
    return shape, {text[:5]: np.array(NUMBER.findall(text), float) for text in arrays}


def compare(settings, parts, stock_parts=None, exact=None):
    """`exact` gives a message's magnitudes without rounding. Ours must match those,
    and the stock element's wherever its own rounding leaves that possible."""
    ours = run_parts(f"fftspectrum {settings}", parts)
    stock = run_parts(f"spectrum {settings}", stock_parts or parts)
    assert ours.data == [data for _, data, _ in parts]
    assert len(ours.messages) == len(stock.messages) > 0
    for index, (mine, theirs) in enumerate(zip(ours.messages, stock.messages)):
        (my_shape, actual), (their_shape, expected) = split(mine), split(theirs)
        assert my_shape == their_shape
        if "magni" not in expected:
            continue
        actual, expected = actual["magni"], expected["magni"]
        loud = expected > -100
        assert actual[~loud].max(initial=-100) < -99.9
        if exact:
            assert_allclose(actual, exact(index), atol=1e-4)
            misrounded = loud & (abs(expected - exact(index)) > 0.02)
            assert misrounded.sum() <= 1
            loud &= ~misrounded
        assert_allclose(actual[loud], expected[loud], atol=0.02)
    return ours, stock


def model(x, bands, threshold, per_interval):
    """The stock element's arithmetic in NumPy. `per_interval` is in samples."""
    length = 2 * bands - 2
    window = 0.53836 - 0.46164 * np.cos(2 * np.pi * np.arange(length) / length)
    padded, whole = np.pad(x.T, ((0, 0), (length, 0))), int(per_interval)

    def start(index):
        return index * whole + int(max(index - 2, 0) * (per_interval - whole))

    def exact(index):
        first, last = start(index), start(index + 1)
        ends = range(first + length, last + 1, length) or [last]
        frames = np.array([padded[:, end : end + length] for end in ends])
        power = abs(np.fft.rfft(frames * window) / length) ** 2
        return np.maximum(decibels(power), threshold).mean(0).ravel()

    return exact


def cut(x, name, rate, random):
    data = encode(x, name)[0]
    starts = [0, *np.unique(random.integers(1, len(x), random.integers(0, 60)))]
    caps = raw_caps(name, x.shape[1], rate)
    return [
        (caps, data[start:end].tobytes(), int(start) * Gst.SECOND // rate)
        for start, end in zip(starts, starts[1:] + [len(x)])
    ]


@pytest.mark.parametrize("seed", range(60))
def test_random_settings(seed):
    random = np.random.default_rng(seed)
    name = ["S16LE", "S24LE", "S32LE", "F32LE", "F64LE"][seed % 5]
    rate = int(random.choice([8000, 22050, 44100, 48000]))
    # The stock element's mix of 24-bit audio is wrong; see the next test.
    multi = name == "S24LE" or seed % 2
    bands = int(random.integers(2, random.choice([10, 200, 1100])))
    interval = int(random.integers(10**7, 2 * 10**8))
    threshold = random.integers(-130, -20)
    settings = (
        f"bands={bands} interval={interval} multi-channel={bool(multi)}"
        f" threshold={threshold} message-phase={seed % 3 == 0}"
        f" message-magnitude={seed % 9 != 0}"
    )
    x = noise(12000, random.integers(1, 5), seed=seed) * 10 ** random.uniform(-3, -0.5)
    x += sine(random.uniform(50, 3000), 0.5, len(x), rate)[:, None]

    values = encode(x, name)[1]
    values /= 1 if name[0] == "F" else 1 - 2.0 ** (1 - int(name[1:3]))
    values = values if multi else values.mean(1, keepdims=True)
    exact = model(values, bands, threshold, Fraction(interval * rate, Gst.SECOND))
    compare(settings, cut(x, name, rate, random), exact=exact)


def test_a_mix_of_24_bits_is_what_stock_gives_for_32():
    x = np.round(noise(20000, 2) * 2**22) / 2**23
    parts = [
        cut(x, name, 48000, np.random.default_rng(0)) for name in ("S24LE", "S32LE")
    ]
    compare("", *parts)


def test_speech_at_the_defaults():
    compare("", [(raw_caps("S16LE", 1), speech().tobytes(), 0)])


def test_intervals_shorter_than_a_sample_and_missing_timestamps():
    part = raw_caps("F64LE", 1), noise(40).tobytes(), Gst.CLOCK_TIME_NONE
    compare("bands=5 interval=1000", [part])


def test_phase_where_the_signal_is_strong():
    part = raw_caps("F64LE", 1), sine(3100, phase=1).tobytes(), 0
    ours, stock = compare("message-phase=true interval=6000000", [part])
    for mine, theirs in zip(ours.messages, stock.messages):
        actual, expected = split(mine)[1], split(theirs)[1]
        strong = expected["magni"] > -30
        turn = np.exp(1j * (actual["phase"] - expected["phase"]))
        assert_allclose(turn[strong], [1] * max(strong.sum(), 1), atol=1e-4)


def test_large_sizes_stay_finite():
    x = sine(12000, length=70000)
    message = run("fftspectrum bands=32769 interval=1400000000", x).messages[0]
    level = 20 * np.log10(0.53836 / 2)
    assert split(message)[1]["magni"].max() == pytest.approx(level, abs=0.001)


def test_the_same_properties_and_caps():
    def interface(name):
        element = Gst.ElementFactory.make(name)
        limits = ("value_type", "default_value", "minimum", "maximum")
        return (
            {
                p.name: [getattr(p, a, None) for a in limits]
                for p in element.list_properties()
            },
            sorted(pad.get_pad_template_caps().to_string() for pad in element.pads),
        )

    assert interface("fftspectrum") == interface("spectrum")
