"""The shape of multi-resolution bands, against IEC 61260-1 and closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import RATE, decibels, floats, noise, run, sine

THIRDS = "fft bands-per-octave=3"
G = 10**0.3
# Class 1: the least and most attenuation at each exponent of the octave ratio.
INSIDE = [0, 1 / 8, 1 / 4, 3 / 8, 1 / 2], [0.4, 0.5, 0.7, 1.4, 5.3]
OUTSIDE = [1 / 2, 1, 2, 3, 4], [1.2, 16.6, 40.5, 60, 70]


def settled(settings, tones, rate=RATE):
    """The bands' dB for each tone, at a time when it fills every window."""
    length, levels = int(2.1 * rate), []
    chain = f"fft {settings} threshold=-200 post-messages=false ! identity"
    for hz in tones:
        x = sine(hz, length=length, rate=rate, phase=hz).astype("f4")
        result = run(chain, x, rate)
        levels.append(result.frames[int(2 * rate) // result.get("hop"), 0])
    return np.array(levels)


def mask_failures(settings, per_octave, rate):
    """Sweeps tones past the bands, and gives the centres of those that fail."""
    settings += f" bands-per-octave={per_octave}"
    centres = centres_of(settings, rate)
    steps = np.arange(-8, 8 * len(centres)) / 8 / per_octave
    tones = np.concatenate([[3, 5, 8, 11], centres[0] * G**steps * 1.00001])
    tones = tones[tones < 0.497 * rate]
    loss = -settled(settings, tones, rate)
    ratio = np.abs(np.log(tones[:, None] / centres))

    def limit(exponents, values):
        stretch = (G ** (0.5 / per_octave) - 1) / (G**0.5 - 1)
        return np.interp(
            ratio, np.log1p(stretch * (G ** np.array(exponents) - 1)), values
        )

    inside = ratio < np.log(G) / 2 / per_octave
    within = (loss >= -0.4) & (loss <= limit(*INSIDE))
    return centres[~np.where(inside, within, loss >= limit(*OUTSIDE)).all(0)]


@pytest.mark.parametrize("rate", [44100, 48000, 96000, 192000])
@pytest.mark.parametrize("per_octave", [1, 3])
def test_every_band_meets_class_1(per_octave, rate):
    assert list(mask_failures("", per_octave, rate)) == []


def test_one_window_misses_the_mask_where_it_warns():
    failures = mask_failures("resolution=single", 3, RATE)
    assert len(failures) >= 12 and failures.max() < 380
    assert run(f"{THIRDS} resolution=single", noise(9000)).warnings == [
        "Below 382 Hz the bands are too narrow for the windows to tell apart."
        " Set resolution=multi, or raise min-frequency."
    ]


def test_bass_tones_read_their_level():
    assert_allclose(settled("bands-per-octave=3", [20, 50, 100]).max(1), 0, atol=0.05)
    old = settled("bands-per-octave=3 resolution=single", [20, 50, 100])
    assert_allclose(old[[0, 1, 2], [0, 4, 7]], [-8.9, -4.9, -2.9], atol=0.3)


@pytest.mark.parametrize(
    "settings",
    [
        "bands-per-octave=3",
        "bands-per-octave=3 precision=double look-ahead=true max-window=1400000000",
        "bands-per-octave=1 min-frequency=15 window=nuttall zero-pad=2 size=1501",
        "bands-per-octave=3 size=256 channel-mode=mix algorithm=table",
        "scale=note min-frequency=15 max-frequency=22000",
        *(
            f"resolution=multi bands=200 scale={scale} max-frequency=21000"
            for scale in ["log", "linear", "bark"]
        ),
    ],
)
def test_a_tone_keeps_its_total(settings):
    tones = np.geomspace(22, 20000, 40)
    if "look-ahead" in settings:
        frames = [run(f"fft {settings}", sine(hz, length=70000)).frames for hz in tones]
        levels = np.array(frames)[:, 34, 0]
    else:
        levels = settled(settings, tones)
    assert_allclose(decibels((10 ** (levels / 10)).sum(1)), 0, atol=0.1)


def test_mel_triangles_keep_a_tone_between_their_centres():
    levels = settled("resolution=multi bands=300 scale=mel", np.geomspace(35, 19e3, 30))
    assert_allclose(decibels((10 ** (levels / 10)).sum(1)), 0, atol=0.1)


@pytest.mark.parametrize("settings", ["bands-per-octave=3", "bands=480 cycles=20"])
def test_white_noise_has_no_step(settings):
    """Over its period, this noise has the same power at every frequency."""
    length = 1 << 19
    x = np.fft.irfft(np.exp(1j * np.pi * noise(length // 2 + 1)))
    frames = run(f"fft resolution=multi {settings} output=psd", np.tile(x, 3)).frames
    density = frames[512:1024, 0].mean(0)
    expected = 2 / length / RATE
    smooth = np.convolve(density, np.ones(15) / 15, "valid")
    assert_allclose(
        decibels((smooth if "480" in settings else density) / expected), 0, atol=0.3
    )


def test_decimation_leaves_no_alias():
    """Each tone would fold onto 30, 100 or 400 Hz at one of the halved rates."""
    tones = [RATE / 2**k - hz for k in range(1, 6) for hz in (30, 100, 400)]
    settings = "bands-per-octave=3 window=kaiser window-param=18"
    below = centres_of(settings) < 520
    assert settled(settings, tones)[:, below].max() < -100


def test_a_whole_tone_is_resolved_at_73_hz():
    d2, e2 = 440 * 2 ** (np.array([-31, -29]) / 12)
    x = sine(d2, 0.5, 4 * RATE) + sine(e2, 0.4, 4 * RATE)
    at = np.abs(centres_of("scale=note") - d2).argmin()
    levels = run("fft scale=note", x).frames[70:180, 0, at : at + 3]
    assert_allclose(levels[:, ::2] - decibels(np.array([0.25, 0.16])), 0, atol=0.5)
    assert (levels[:, 1] < levels[:, 2] - 12).all()


def centres_of(settings, rate=RATE):
    return floats(run(f"fft {settings}", noise(9), rate).messages[0], "frequencies")
