"""The total level and detrending, against closed forms and SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal
from support import decibels, floats, noise, run, sine


@pytest.mark.parametrize(
    "settings", ["", "window=flat-top zero-pad=3", "size=1500", "bands=30 scale=bark"]
)
def test_the_total_is_the_power_of_all_tones(settings):
    x = np.stack([sine(1234.5, 0.3) + sine(7000.1, 0.4), sine(3000), 0 * sine(1)], 1)
    message = run(f"fft {settings}", x).messages[4]
    assert_allclose(floats(message, "total-levels"), [-6.02, 0, -120], atol=0.01)
    assert message.get_value("total-level") == pytest.approx(0, abs=0.01)


def test_the_total_is_smoothed_and_is_in_a_summary():
    x = np.concatenate([sine(1000, length=96000), 0 * sine(1)])
    chain = "fft hop=480 release=200000000 offset=94 message-format=summary"
    levels = [message.get_value("total-level") for message in run(chain, x).messages]
    assert levels[15] == pytest.approx(94, abs=0.01)
    assert_allclose(np.diff(levels[22:29]), decibels(np.exp(-0.5)), atol=0.01)


@pytest.mark.parametrize("precision, error", [("single", 1e-4), ("double", 1e-11)])
@pytest.mark.parametrize("size, mode", [(256, "separate"), (301, "mix")])
def test_detrend_is_scipys(size, mode, precision, error):
    x = noise(5000, 2) + [0.7, -0.2]
    chain = f"fft size={size} hop=100 channel-mode={mode} precision={precision}"
    frames = run(f"{chain} detrend=constant output=complex", x).frames
    expected = signal.stft(
        x.mean(1)[None] if mode == "mix" else x.T,
        nperseg=size,
        noverlap=size - 100,
        nfft=1 << (size - 1).bit_length(),
        detrend="constant",
    )[2]
    assert_allclose(frames, expected.transpose(2, 0, 1) * size / 2, atol=error)
