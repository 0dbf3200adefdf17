"""Bands, weighting, smoothing and hold, against formulas and standards."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import RATE, decibels, floats, noise, run, sine

SCALES = {
    "log": np.log,
    "linear": lambda f: f,
    "mel": lambda f: 2595 * np.log10(1 + f / 700),
    "bark": lambda f: 26.81 * f / (1960 + f) - 0.53,
}
LAYOUTS = [f"bands=24 scale={scale}" for scale in SCALES] + ["bands-per-octave=3"]
THIRDS = [10, 12.5, 16, 20, 25, 31.5, 40, 50, 63, 80]
NOMINAL_THIRDS = [f * 10**decade for decade in range(4) for f in THIRDS][3:34]


def axes(settings, rate=RATE):
    result = run(f"fft {settings}", noise(100), rate)
    centres = floats(result.messages[0], "frequencies")
    edges = floats(result.messages[0], "band-edges")
    for name, values in ("frequencies", centres), ("band-edges", edges):
        text = re.search(rf"{name}=[^<]*<([^>]*)>", result.caps.to_string())[1]
        assert_allclose(np.array(re.findall(r"\d[\d.]*", text), float), values, 1e-7)
    return centres, edges


@pytest.mark.parametrize("name", SCALES)
def test_bands_are_equally_spaced_on_their_scale(name):
    centres, edges = axes(f"bands=24 scale={name} min-frequency=50 max-frequency=9000")
    scale = SCALES[name]
    if name == "mel":
        assert_allclose(
            scale(centres), np.linspace(scale(50), scale(9000), 26)[1:-1], 1e-6
        )
    else:
        steps = np.linspace(scale(50), scale(9000), 49)
        assert_allclose(scale(edges), steps[::2], 1e-6)
        assert_allclose(scale(centres), steps[1::2], 1e-6)
    assert (len(edges), edges[0], edges[-1]) == (25, 50, 9000)


def test_octave_bands_are_the_standards():
    centres, edges = axes("bands-per-octave=3")
    assert_allclose(centres, NOMINAL_THIRDS, rtol=0.01)
    assert_allclose(centres, 10 ** (np.arange(13, 44) / 10), rtol=1e-6)
    assert_allclose(edges[17:19], [891.25, 1122.02], atol=0.01)
    assert_allclose(axes("bands-per-octave=1")[0], NOMINAL_THIRDS[2::3], rtol=0.01)
    assert 1000 in axes("bands-per-octave=6")[1]


def test_note_bands_follow_the_tuning():
    centres, edges = axes("scale=note min-frequency=27.5 max-frequency=4186")
    piano = 440 * 2 ** (np.arange(-48, 40) / 12)
    assert_allclose(centres, piano, rtol=1e-6)
    assert_allclose(edges[:-1], piano / 2 ** (1 / 24), rtol=1e-6)
    centres, _ = axes("scale=note tuning=415 bands-per-octave=24")
    assert 415 in centres and 830 in centres
    assert_allclose(np.diff(np.log2(centres)), 1 / 24, rtol=1e-4)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_bands_end_at_nyquist(layout):
    centres, edges = axes(layout, rate=8000)
    assert edges[-1] == 4000 and centres[-1] < 4000


@pytest.mark.parametrize("rate", [200, 2000, 20000])
@pytest.mark.parametrize("count", [1, 3, 9])
def test_an_octave_centre_on_nyquist_is_valid_downstream(rate, count):
    chain = f"fft bands-per-octave={count} ! fftenc"
    header = run(chain, noise(100), rate).data[0]
    assert rate / 4 < float(header.split(b",")[-1]) <= rate / 2


def test_mel_bands_are_unit_triangles():
    x, settings = noise(30000), "fft size=16384 output=power"
    points = np.linspace(SCALES["mel"](20), SCALES["mel"](20000), 22)
    corners = 700 * (10 ** (points / 2595) - 1)
    hz = np.fft.rfftfreq(16384, 1 / RATE)
    bank = np.array([np.interp(hz, corners[k : k + 3], [0, 1, 0]) for k in range(20)])
    expected = run(settings, x).frames @ bank.T / 1.5
    assert_allclose(run(f"{settings} bands=20 scale=mel", x).frames, expected, 2e-3)


@pytest.mark.parametrize("window", ["hann", "flat-top zero-pad=3", "kaiser size=1500"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_energy_is_conserved(layout, window):
    x = sine(1234.5, 0.6) + sine(7000.1, 0.8)
    frames = run(f"fft output=power {layout} window={window}", x).frames
    assert_allclose(decibels(frames[3:-3].sum(2)), 0, atol=0.01)


def test_a_sweep_keeps_its_power_across_edges():
    hz = np.geomspace(150, 18000, 20 * RATE)
    x = np.sin(2 * np.pi * np.cumsum(hz) / RATE)
    frames = run("fft output=power bands=32", x).frames
    assert_allclose(decibels(frames[2:-3].sum(2)), 0, atol=0.1)


def test_pink_noise_is_flat_in_third_octaves():
    length = 1 << 22
    phases = np.exp(1j * np.pi * noise(length // 2 + 1))
    x = np.fft.irfft(phases / np.sqrt(np.arange(length // 2 + 1) + 1)) * 1e4
    chain = "fft size=65536 hop=16384 bands-per-octave=3 interval=1000000000000"
    levels = run(chain, x).stacked("magnitude")[0]
    assert np.ptp(levels) < 0.3


def test_band_density_of_white_noise():
    frames = run("fft output=psd bands=6 min-frequency=500", noise(20 * RATE)).frames
    assert_allclose(frames[1:-2].mean(0), (1 / 3) / (RATE / 2), rtol=0.04)


@pytest.mark.parametrize("scale", ["mel", "log"])
def test_narrow_bands_are_never_empty(scale):
    frames = run(f"fft size=256 bands=128 scale={scale}", noise(RATE)).frames
    assert frames.mean(0).min() > -70


# At the octave centres from 31.5 Hz to 16 kHz. ITU-R 468 lists the nominal
# frequencies, and the others the exact ones.
OCTAVES = 1000 * 10 ** (0.3 * np.arange(-5, 5))
TABLES = {
    "a": (OCTAVES, [-39.4, -26.2, -16.1, -8.6, -3.2, 0, 1.2, 1.0, -1.1, -6.6]),
    "b": (OCTAVES, [-17.1, -9.3, -4.2, -1.3, -0.3, 0, -0.1, -0.7, -2.9, -8.5]),
    "c": (OCTAVES, [-3.0, -0.8, -0.2, 0, 0, 0, -0.2, -0.8, -3.0, -8.5]),
    "d": (OCTAVES, [-16.7, -10.9, -5.5, -1.6, -0.3, 0, 7.9, 11.1, 5.5, -0.7]),
    "itu-468": (
        [31.5, 63, 100, 200, 400, 800, 1000, 2000, 3150, 4000, 5000]
        + [6300, 7100, 8000, 9000, 10000, 12500, 14000, 16000, 20000],
        [-29.9, -23.9, -19.8, -13.8, -7.8, -1.9, 0, 5.6, 9.0, 10.5, 11.7]
        + [12.2, 12.0, 11.4, 10.1, 8.1, 0, -5.3, -11.7, -22.2],
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_weighting_tables(name):
    impulse = np.eye(1, 65536)[0] * 32768
    chain = f"fft size=65536 window=rectangular center=false weighting={name}"
    levels = run(chain, impulse).frames[0, 0]
    hz, expected = TABLES[name]
    measured = np.interp(hz, np.fft.rfftfreq(65536, 1 / RATE), levels)
    assert_allclose(measured, expected, atol=0.1)


def test_weighting_comes_before_banding_and_offset_after():
    chain = "fft size=16384 bands=1 weighting=a offset=94 interval=0"
    result = run(chain, sine(100))
    assert result.frames[2, 0, 0] == pytest.approx(94 - 19.1, abs=0.1)
    message = result.messages[2]
    assert message.get_value("peak-level") == pytest.approx(94 - 19.1, abs=0.1)
    assert message.get_value("peak-frequency") == pytest.approx(100, abs=0.03)


@pytest.mark.parametrize("rate, hop", [(48000, 64), (48000, 256), (8000, 16)])
def test_time_constants_are_in_real_time(rate, hop):
    x = np.concatenate([sine(rate / 8, length=2 * rate, rate=rate), np.zeros(rate)])
    chain = f"fft size={hop} hop={hop} center=false output=power"
    power = run(f"{chain} attack=100000000 release=300000000", x, rate).frames
    seconds = np.arange(1, len(power) + 1) * hop / rate
    expected = np.where(
        seconds <= 2, -np.expm1(-seconds / 0.1), np.exp((2 - seconds) / 0.3)
    )
    assert_allclose(power[:, 0, hop // 8], expected, rtol=1e-4)


@pytest.mark.parametrize("hop", [240, 960])
def test_hold_keeps_a_maximum_for_its_time(hop):
    x = np.concatenate([sine(3000, length=4800), np.zeros(RATE)])
    chain = f"fft size={hop} hop={hop} center=false bands=1 peak-hold=500000000"
    result = run(chain, x)
    assert_allclose(result.stacked("magnitude")[:, 0], [0] + [-120] * 10, atol=0.01)
    assert_allclose(result.stacked("hold")[:, 0], [0] * 6 + [-120] * 5, atol=0.01)
