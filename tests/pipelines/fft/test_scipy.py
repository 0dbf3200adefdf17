"""fft against SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal
from support import (
    APPSINK,
    RATE,
    SPEECH,
    Gst,
    decibels,
    finish,
    floats,
    launch,
    noise,
    raw_caps,
    run,
    run_parts,
    sine,
    speech,
)


def stft(x, size=2048, hop=1024, length=None, window="hann", center=True):
    """[frame][bin], unscaled."""
    weights = signal.get_window(window, size)
    boundary = "zeros" if center else None
    spectra = signal.stft(x, RATE, weights, size, size - hop, length, boundary=boundary)
    return spectra[2].T * weights.sum()


def magnitudes(spectra, window_sum=1024):
    result = 2 * abs(spectra) / window_sum
    result[:, [0, -1]] /= 2
    return result


def error(actual, expected):
    assert actual.shape == expected.shape
    return np.linalg.norm(actual - expected) / np.linalg.norm(expected)


def test_speech_from_a_flac_file(tmp_path):
    path = tmp_path / "speech.flac"
    launch(f"filesrc location={SPEECH} ! wavparse ! flacenc ! filesink location={path}")
    source = f"filesrc location={path} ! decodebin ! audioconvert"
    result = finish(Gst.parse_launch(f"{source} ! fft precision=double ! {APPSINK}"))
    power = magnitudes(stft(speech() / 32768)) ** 2
    assert_allclose(result.frames[:, 0], np.maximum(decibels(power), -120), atol=1e-8)

    times = np.array(result.times)
    for message in result.messages:
        start = message.get_value("timestamp")
        inside = (times >= start) & (times < start + message.get_value("duration"))
        mean = np.maximum(decibels(power[inside].mean(0)), -120)
        assert_allclose(floats(message, "magnitude"), mean, atol=0.001)
        assert_array_equal(floats(message, "frequencies"), np.fft.rfftfreq(2048) * RATE)
    assert len(result.messages) == 15


@pytest.mark.parametrize("algorithm", ["fast", "iterative", "table", "recursive"])
@pytest.mark.parametrize("precision, bound", [("single", 2.5e-7), ("double", 2e-15)])
def test_complex_speech(algorithm, precision, bound):
    chain = f"fft output=complex algorithm={algorithm} precision={precision}"
    assert error(run(chain, speech()).frames[:, 0], stft(speech() / 32768)) < bound


@pytest.mark.parametrize("seed", range(40))
def test_random_framing(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(2, 300 if seed % 2 else 12))
    hop, pad = int(random.integers(1, size + 1)), int(random.integers(1, 17))
    center = seed % 4 < 2
    x = noise(size + int(random.integers(0, 900)), seed=seed)
    chain = (
        f"fft output=complex precision=double window=hamming size={size} hop={hop}"
        f" zero-pad={pad} center={center}"
    )
    result = run(chain, x, block=int(random.integers(1, 500)))
    length = 1 << (size * pad - 1).bit_length()
    expected = stft(x, size, hop, length, "hamming", center)
    assert error(result.frames[:, 0], expected) < 2e-15


def test_a_clip_shorter_than_an_uncentred_window():
    frames = run("fft output=complex center=false", noise(100)).frames
    padded = np.pad(noise(100), (0, 1948))
    assert error(frames[:, 0], stft(padded, center=False)) < 2.5e-7


def test_levels_and_phase():
    x = noise(20000) + 0.3
    spectra = stft(x)

    def output(name):
        return run(f"fft precision=double output={name}", x).frames[:, 0]

    assert_allclose(output("magnitude"), magnitudes(spectra), atol=1e-14)
    assert_allclose(output("power"), magnitudes(spectra) ** 2, atol=1e-14)
    assert_allclose(np.exp(1j * output("phase")), spectra / abs(spectra), atol=1e-9)


def test_single_precision_decibels():
    power = run("fft output=power", speech()).frames
    levels = run("fft threshold=-200", speech()).frames
    assert_allclose(levels, np.maximum(decibels(power), -200), atol=0.001)


@pytest.mark.parametrize("pad", [1, 4])
def test_psd_is_welchs(pad):
    x = noise(1000 + 40 * 500) + 0.3
    chain = f"fft output=psd center=false size=1000 zero-pad={pad}"
    expected = signal.welch(x, RATE, nperseg=1000, nfft=1024 * pad, detrend=False)[1]
    assert_allclose(run(chain, x).frames[:, 0].mean(0), expected, rtol=1e-5)


def test_channel_modes():
    x = noise(9000, 5)
    each = np.stack([magnitudes(stft(row)) ** 2 for row in x.T], axis=1)

    def power(mode):
        return run(f"fft output=power precision=double channel-mode={mode}", x).frames

    assert error(power("separate"), each) < 1e-14
    assert error(power("power-mean")[:, 0], each.mean(1)) < 1e-14
    assert error(power("mix")[:, 0], magnitudes(stft(x.mean(1))) ** 2) < 1e-14


def test_256_channels():
    x = sine(3000, length=64)[:, None] * np.arange(256) / 256
    frames = run("fft size=64 center=false output=magnitude", x).frames
    assert_allclose(frames[0, :, 4], np.arange(256) / 256, atol=1e-6)


def encode(x, name):
    """Returns [sample][channel][byte], and the values that those stand for."""
    if name[0] == "F":
        stored = x.astype(f"<f{int(name[1:3]) // 8}")
        data, values = stored[..., None].view(np.uint8), stored.astype(float)
    else:
        bits = 8 if name == "U8" else int(name[1:3])
        whole = np.floor(x * 2 ** (bits - 1)).astype("<i8")
        width = 4 if "_32" in name else bits // 8
        data = (whole + 128 * (name == "U8"))[..., None].view(np.uint8)[..., :width]
        values = whole / 2 ** (bits - 1)
    return data[..., ::-1] if name.endswith("BE") else data, values


KINDS = ["S16", "S24", "S24_32", "S32", "F32", "F64"]


@pytest.mark.parametrize("layout", ["interleaved", "non-interleaved"])
@pytest.mark.parametrize("name", ["U8"] + [k + e for k in KINDS for e in ("LE", "BE")])
def test_every_format_and_layout(name, layout):
    data, values = encode(noise(5000, 2), name)
    data = data if layout == "interleaved" else data.swapaxes(0, 1)
    part = raw_caps(name, 2, layout=layout), data.tobytes(), 0
    frames = run_parts("fft output=complex precision=double", [part]).frames
    assert error(frames, np.stack([stft(row) for row in values.T], axis=1)) < 2e-15


WINDOWS = {
    "rectangular": "boxcar",
    "hann": "hann",
    "hamming": "hamming",
    "blackman": "blackman",
    "blackman-harris": "blackmanharris",
    "nuttall": "nuttall",
    "flat-top": "flattop",
    "bartlett": "bartlett",
    "sine": "cosine",
    "kaiser": ("kaiser", 8.6),
    "kaiser window-param=14": ("kaiser", 14),
    "gaussian": lambda n, x: signal.get_window(("gaussian", n / 8), n),
    "gaussian window-param=0.3": lambda n, x: signal.get_window(("gauss", 0.3 * n), n),
    "tukey": ("tukey", 0.5),
    "tukey window-param=0.1": ("tukey", 0.1),
    "tukey window-param=7": ("tukey", 7),
    "welch": lambda n, x: 1 - x**2,
    "blackman-nuttall": "nuttall",
    "bartlett-hann": "barthann",
    "lanczos": lambda n, x: np.sinc(x),
    "dolph-chebyshev": ("chebwin", 100),
    "dolph-chebyshev window-param=60": ("chebwin", 60),
    "cauchy": lambda n, x: 1 / (1 + (3 * x) ** 2),
    "parzen": "parzen",
    "poisson": lambda n, x: signal.windows.exponential(n, tau=n / 6, sym=False),
    "bohman": "bohman",
}


@pytest.mark.parametrize("size", [7, 100, 512])
@pytest.mark.parametrize("name", WINDOWS)
def test_windows(name, size):
    chain = f"fft output=complex precision=double center=false size={size}"
    frame = run(f"{chain} window={name}", np.ones(size)).frames[0, 0]
    if callable(WINDOWS[name]):
        expected = WINDOWS[name](size, 2 * np.arange(size) / size - 1)
    else:
        expected = signal.get_window(WINDOWS[name], size)
    assert_allclose(np.fft.irfft(frame)[:size], expected, atol=1e-10)
