"""Multi-resolution in time: frames, look-ahead, peaks and warnings."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import RATE, decibels, floats, noise, run, sine

THIRDS = "fft bands-per-octave=3"


def test_warnings_name_the_longest_window():
    assert run(THIRDS, noise(9000)).warnings == []
    assert run("fft bands=500", noise(9000)).warnings == []
    (warning,) = run(f"{THIRDS} max-window=200000000", noise(9000)).warnings
    assert "Below 95 Hz" in warning and "max-window" in warning


@pytest.mark.parametrize("length", [1, 1024, 30001, 70000])
@pytest.mark.parametrize("framing", ["", "center=false hop=700", "size=333 hop=333"])
@pytest.mark.parametrize("ahead", ["false", "true"])
def test_frames_are_those_of_single_however_the_input_is_cut(ahead, framing, length):
    x, chain = noise(length, 2), f"{THIRDS} {framing} look-ahead={ahead}"
    whole, cut = run(chain, x), run(chain, x, block=777)
    assert whole.times == run(f"{chain} resolution=single", x).times
    assert (whole.data, whole.times) == (cut.data, cut.times)


@pytest.mark.parametrize("framing", ["hop=256", "hop=256 size=1000"])
def test_look_ahead_centres_a_click_in_every_band(framing):
    x = np.eye(1, 3 * RATE, 256 * 300)[0]
    power = run(f"{THIRDS} {framing} look-ahead=true output=power", x).frames[:, 0]
    assert_allclose(np.arange(len(power)) @ power / power.sum(0), 300, atol=0.1)


def test_without_look_ahead_the_bass_answers_late():
    x = np.eye(1, 3 * RATE, 1024 * 20)[0]
    power = run(f"{THIRDS} output=power", x).frames[:, 0]
    assert not power[:19].any()
    assert list(power.argmax(0)[[0, 30]]) == [pytest.approx(20 + 31, abs=1), 20]


@pytest.mark.parametrize("mode", ["separate", "mix", "power-mean"])
def test_channel_modes_and_inline_use(mode):
    x = np.stack([sine(40, 0.8, 3 * RATE), sine(40, -0.2, 3 * RATE)], 1)
    result = run(f"{THIRDS} channel-mode={mode} pass-audio=true", x)
    expected = {"separate": [0.64, 0.04], "mix": [0.09], "power-mean": [0.34]}[mode]
    levels = floats(result.messages[25], "magnitude").reshape(-1, 31)[:, 3]
    assert_allclose(levels, decibels(np.array(expected)), atol=0.02)
    assert (result.audio == x).all()


@pytest.mark.parametrize("rate", [48000, 192000, 384000])
def test_a_low_peak_is_exact_at_any_rate(rate):
    message = run(THIRDS, sine(50, 0.5, 2 * rate, rate), rate).messages[17]
    assert message.get_value("peak-frequency") == pytest.approx(50, abs=0.01)
    assert message.get_value("peak-level") == pytest.approx(-6.02, abs=0.02)


def test_peaks_are_listed_once_across_the_windows():
    """Windows change at 538.2 Hz, and at each octave below."""
    for border in np.linspace(530, 546, 17):
        tones = [border, 31, border / 4, 5000, 44, 21000]
        levels = -3.0 * np.arange(6)
        x = sum(sine(hz, 10 ** (dB / 20), 2 * RATE) for hz, dB in zip(tones, levels))
        message = run(f"{THIRDS} peaks=8 threshold=-90", x).messages[17]
        assert_allclose(floats(message, "peak-frequencies"), tones + [0, 0], atol=0.05)
        assert_allclose(floats(message, "peak-levels")[:6], levels, atol=0.05)


def test_descriptors_stay_on_the_shortest_window():
    x, chain = noise(20000), "fft descriptors=true"
    banded = run(f"{chain} bands-per-octave=3", x).stacked("centroid")
    assert (banded == run(chain, x).stacked("centroid")).all()


@pytest.mark.parametrize("ahead", ["false", "true"])
def test_smoothing_forgets_a_wild_sample_in_the_long_windows(ahead):
    x = sine(1000, 0.1, 5 * RATE)
    x[RATE] = 1e30
    result = run(f"{THIRDS} release=1000000000 look-ahead={ahead}", x)
    assert result.frames[150:].max() < -19


def test_multi_needs_bands():
    error = run("fft resolution=multi", noise(9), may_fail=True).error
    assert "resolution=multi needs bands" in error


@pytest.mark.parametrize("ahead", ["false", "true"])
def test_detrend_hides_an_offset_at_the_ends_too(ahead):
    chain = f"{THIRDS} detrend=constant look-ahead={ahead} threshold=-100"
    assert (run(chain, np.full((RATE, 2), [0.1, -0.5])).frames == -100).all()
    for message in run(chain, 0.1 + sine(1000, 0.05)).messages:
        assert message.get_value("peak-frequency") == pytest.approx(1000, abs=3)
