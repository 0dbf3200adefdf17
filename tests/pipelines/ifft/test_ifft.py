"""fft ! ifft gives the audio back."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.io import wavfile
from support import EXAMPLES, RATE, Gst, command, decibels, noise, run, sine, speech
from test_peaks import NAMES


def check_round_trip(settings, x, bits=16, between="identity", **options):
    precision, container = ("single", "i2") if bits == 16 else ("double", "i4")
    whole = np.floor(x * 2 ** (bits - 1)).reshape(len(x), -1)
    stored = (whole * (1 if bits == 16 else 256)).astype(container)
    chain = f"fft output=complex precision={precision} {settings} ! {between} ! ifft"
    result = run(chain, stored, **options)
    assert_array_equal(np.round(result.audio * 2.0 ** (bits - 1)), whole)
    sample_bytes = result.audio[0].nbytes
    sizes = [len(data) // sample_bytes for data in result.data]
    assert result.times == [
        at * Gst.SECOND // RATE for at in np.cumsum([0] + sizes[:-1])
    ]
    return result


@pytest.mark.parametrize("bits", [16, 24])
@pytest.mark.parametrize("window", NAMES)
def test_every_window_at_half_overlap(window, bits):
    check_round_trip(f"window={window}", noise(20000, 2), bits)


@pytest.mark.parametrize("seed", range(40))
def test_random_framing(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(2, 1000 if seed % 2 else 10))
    hop, pad = random.integers(1, size // 2 + 1), random.integers(1, 5)
    x = noise(int(random.integers(1, 3000 if seed % 3 else 9)), 1 + seed % 3, seed=seed)
    settings = f"size={size} hop={hop} zero-pad={pad}"
    check_round_trip(settings, x, 16 if seed % 4 < 2 else 24, block=333)


@pytest.mark.parametrize("hop", [1, 127, 128])
def test_deep_overlap_of_full_scale_audio(hop):
    check_round_trip(f"size=4096 hop={hop}", np.sign(noise(9000)) * (1 - 2**-15))


@pytest.mark.parametrize("size", [256, 65536])
@pytest.mark.parametrize(
    "window, hop, fits_single",
    [
        ("gaussian window-param=0.096", 0.5, True),
        ("gaussian window-param=0.08", 0.5, False),
        ("gaussian window-param=0.05", 0.5, False),
        ("kaiser window-param=26", 0.5, True),
        ("kaiser window-param=35", 0.5, False),
        ("kaiser window-param=120", 0.5, False),
        ("flat-top", 0.41, True),
        ("flat-top", 0.4375, False),
        ("flat-top", 0.47, True),
        ("hann", 0.85, True),
        ("hann", 0.95, False),
    ],
)
def test_thin_overlap_is_exact_or_refused(window, hop, fits_single, size):
    settings = f"size={size} hop={round(hop * size)} window={window}"
    loudest = np.sign(noise(300000)) * (1 - 2**-15)
    if fits_single:
        check_round_trip(settings, loudest)
    else:
        chain = f"fft output=complex {settings} ! ifft"
        result = run(chain, loudest.astype("f4"), may_fail=True)
        assert "set precision=double" in result.error
    check_round_trip(settings, loudest, 24)


@pytest.mark.parametrize("window", NAMES)
def test_every_window_at_every_hop_of_short_frames(window):
    for size in range(2, 14):
        for hop in range(1, size // 2 + 1):
            zeros_meet = window == "flat-top" and 0.41 < hop / size < 0.47
            settings = f"window={window} size={size} hop={hop}"
            check_round_trip(settings, noise(40), 24 if zeros_meet else 16)


def test_no_overlap_with_a_window_that_allows_it():
    check_round_trip("window=rectangular hop=2048", noise(9000))


def test_through_gdp_with_channel_positions():
    settings = "size=1000 hop=300 window=kaiser window-param=5.5"
    result = check_round_trip(
        settings, noise(9000, 6), between="gdppay ! gdpdepay", mask=0x60F
    )
    assert "channel-mask=(bitmask)0x000000000000060f" in result.caps.to_string()


def test_downstream_may_ask_for_the_other_precision():
    result = run("fft output=complex ! ifft ! audio/x-raw,format=F64LE", speech())
    assert_array_equal(np.round(result.audio[:, 0] * 32768), speech())


def test_the_hum_example(tmp_path):
    length = 6 * RATE
    levels = {50: 0.2, 150: 0.1, 250: 0.05, 125: 0.1, 1000: 0.3}
    x = sum(sine(hz, amplitude, length) for hz, amplitude in levels.items())
    wavfile.write(tmp_path / "in.wav", RATE, x.astype("f4"))
    command(EXAMPLES / "dehum", tmp_path / "in.wav", tmp_path / "out.wav")
    y = wavfile.read(tmp_path / "out.wav")[1]
    assert len(y) == length
    spectrum = abs(np.fft.rfft(y[2 * RATE : 3 * RATE])) * 2 / RATE
    change = {hz: decibels((spectrum[hz] / level) ** 2) for hz, level in levels.items()}
    assert max(change[50], change[150], change[250]) < -60
    assert max(abs(change[125]), abs(change[1000])) < 0.01
