"""Peaks, descriptors, and the table of windows in the docs."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import RATE, ROOT, decibels, floats, noise, run, sine, speech
from test_scipy import WINDOWS

BIN = RATE / 2048
NAMES = [name for name in WINDOWS if " " not in name]


def peak_errors(settings, size=2048):
    """The worst errors in bins and dB, over tones at 41 steps across a bin."""
    hz = (size / 10 + np.linspace(0, 1, 41)) * RATE / size
    x = np.stack([sine(f, 0.5, size, phase=f) for f in hz], axis=1)
    message = run(f"fft center=false peaks=1 size={size} {settings}", x).messages[0]
    return (
        abs(floats(message, "peak-frequencies") - hz).max() * size / RATE,
        abs(floats(message, "peak-levels") - decibels(0.25)).max(),
    )


def measure_window(name):
    """A row of the table: bandwidth, side lobe, scalloping, and peak errors."""
    chain = f"fft output=complex precision=double center=false window={name}"
    window = np.fft.irfft(run(chain, np.ones(2048)).frames[0, 0])
    response = decibels(abs(np.fft.rfft(window, 64 * 2048) / window.sum()) ** 2)
    first_dip = np.argmax((np.diff(response) > 0) & (response[1:] < -6))
    bandwidth = 2048 * (window**2).sum() / window.sum() ** 2
    errors = peak_errors(f"window={name}")
    return bandwidth, response[first_dip:].max(), -response[32], *errors


@pytest.mark.parametrize("name", NAMES)
def test_the_window_table_in_the_docs(name):
    text = (ROOT / "docs/windows.md").read_text().replace("−", "-")
    row = re.search(rf"^\| `{name}` \|(.*)\|$", text, re.M)[1]
    documented = [float(cell) for cell in row.split("|")]
    measured = measure_window(name)
    assert [round(*pair) for pair in zip(measured, (2, 1, 2))] == documented[:3]
    assert measured[3] <= documented[3] and measured[4] <= documented[4]


@pytest.mark.parametrize("size", [256, 1000, 1025, 2048, 16384])
@pytest.mark.parametrize("pad", [1, 2, 16])
def test_hann_peaks(size, pad):
    in_bins, in_decibels = peak_errors(f"zero-pad={pad}", size)
    assert in_bins < 0.01 and in_decibels < 0.05


@pytest.mark.parametrize("pad", [1, 8])
@pytest.mark.parametrize("name", NAMES)
def test_side_lobes_are_not_tones(name, pad):
    x = sine(100.3 * BIN, 0.9, 2048) + sine(700.6 * BIN, 0.05, 2048)
    chain = f"fft center=false peaks=4 window={name} zero-pad={pad}"
    message = run(chain, x).messages[0]
    assert_allclose(
        floats(message, "peak-frequencies") / BIN, [100.3, 700.6, 0, 0], atol=0.05
    )
    assert_allclose(floats(message, "peak-levels")[2:], -120)


def test_tones_are_ranked_by_true_level_per_channel():
    # Between two bins, the stronger tone has the lower bins.
    tones = [(100.5, 0.33), (300, 0.3), (306.2, 0.1), (900.7, 0.0001)]
    left = sum(sine(place * BIN, amplitude) for place, amplitude in tones)
    message = run("fft peaks=4", np.stack([left, sine(440, 0.1)], axis=1)).messages[3]
    places, amplitudes = np.array(tones).T
    assert_allclose(
        floats(message, "peak-frequencies")[:5] / BIN, [*places, 440 / BIN], atol=0.01
    )
    assert_allclose(
        floats(message, "peak-levels")[:5], [*decibels(amplitudes**2), -20], atol=0.05
    )
    assert message.get_value("peak-frequency") / BIN == pytest.approx(100.5, abs=0.01)


@pytest.mark.parametrize("hz", [0, RATE / 2])
def test_a_peak_at_either_end(hz):
    message = run("fft", sine(hz, 0.5, phase=np.pi / 2)).messages[3]
    assert message.get_value("peak-frequency") == hz
    assert message.get_value("peak-level") == pytest.approx(-6.0206, abs=0.001)


def describe(m):
    """Each descriptor of [frame][bin] magnitudes, by the docs' formulas."""
    hz, n = np.arange(m.shape[1]) * BIN, m.shape[1]
    p = m / m.sum(1, keepdims=True)
    centroid = p @ hz
    moment = [(p * (hz - centroid[:, None]) ** k).sum(1) for k in range(5)]
    return {
        "mean": m.mean(1),
        "variance": m.var(1),
        "centroid": centroid,
        "spread": moment[2] ** 0.5,
        "skewness": moment[3] / moment[2] ** 1.5,
        "kurtosis": moment[4] / moment[2] ** 2,
        "entropy": -(p * np.log(p)).sum(1) / np.log(n),
        "flatness": np.exp(np.log(m).mean(1)) / m.mean(1),
        "crest": m.max(1) / m.mean(1),
        "flux": np.linalg.norm(np.diff(m, axis=0, prepend=0), axis=1),
        "slope": np.polyfit(np.linspace(-1, 1, n), m.T, 1)[0],
        "decrease": (m[:, 1:] - m[:, :1]) @ (1 / np.arange(1, n)) / m[:, 1:].sum(1),
        "rolloff": hz[(p.cumsum(1) < 0.85).sum(1)],
    }


def test_descriptors():
    x = np.stack([speech() / 32768] * 2, axis=1) + noise(len(speech()), 2) * [1e-4, 0.1]
    result = run("fft descriptors=true interval=0 output=magnitude precision=double", x)
    for channel in range(2):
        for name, expected in describe(result.frames[:, channel]).items():
            actual = result.stacked(name)[:, channel]
            slack = 1e-6 * abs(expected).max()
            assert_allclose(actual, expected, 1e-5, slack, err_msg=name)


def test_descriptors_of_silence_are_zero():
    result = run("fft descriptors=true", np.zeros(9000))
    for name in describe(np.ones((1, 3))):
        assert_allclose(result.stacked(name), 0, atol=0, err_msg=name)
