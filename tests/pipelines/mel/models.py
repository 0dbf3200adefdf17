"""The models' definitions, in NumPy, and what the tests of fftmel share."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.testing import assert_allclose
from scipy.signal import resample_poly
from support import decibels, run, speech

MODELS = ["whisper", "kaldi", "librosa", "torchaudio", "sherpa-onnx", "nemo"]


def spoken(rate):
    return resample_poly(speech() / 32768, rate, 48000).astype("f4")


def slaney(hz):
    above = 15 + 27 * np.log(np.maximum(hz, 1000) / 1000) / np.log(6.4)
    return np.where(hz < 1000, 3 * hz / 200, above)


def from_slaney(mel):
    return np.where(mel < 15, 200 * mel / 3, 1000 * 6.4 ** ((mel - 15) / 27))


def htk(hz):
    return 1127 * np.log1p(hz / 700)


def triangles(places, corners):
    shapes = [corners[k : k + 3] for k in range(len(corners) - 2)]
    return np.array([np.interp(places, shape, [0, 1, 0]) for shape in shapes]).T


def cut(x, size, hop):
    return (
        sliding_window_view(x, size)[::hop] if len(x) >= size else np.zeros((0, size))
    )


def centred_power(x, size, hop, mode):
    padded = np.pad(x, size // 2, mode if len(x) > size // 2 else "constant")
    return abs(np.fft.rfft(cut(padded, size, hop) * np.hanning(size + 1)[:-1])) ** 2


def librosa(x, rate, bands=128, size=2048, hop=512, low=0, high=0, mode="constant"):
    corners = from_slaney(np.linspace(slaney(low), slaney(high or rate / 2), bands + 2))
    bank = triangles(np.fft.rfftfreq(size, 1 / rate), corners)
    return centred_power(x, size, hop, mode) @ bank * 2 / (corners[2:] - corners[:-2])


def whisper(x, rate, bands=80, size=400, hop=160, low=0, high=0):
    power = librosa(x, rate, bands, size, hop, low, high, "reflect")[:-1]
    return (np.log10(np.maximum(power, 1e-10)) + 4) / 4


def torchaudio(x, rate, bands=128, size=400, hop=200, low=0, high=0):
    mels = np.linspace(htk(low), htk(high or rate // 2), bands + 2)
    places = np.linspace(0, rate // 2, size // 2 + 1)
    bank = triangles(places, 700 * np.expm1(mels / 1127))
    return centred_power(x, size, hop, "reflect") @ bank


def fbank(frames, rate, bands, low, high):
    size = frames.shape[1]
    length = 1 << (size - 1).bit_length()
    frames = frames - frames.mean(1, keepdims=True)
    frames = frames - 0.97 * np.hstack([frames[:, :1], frames[:, :-1]])
    power = abs(np.fft.rfft(frames * np.hanning(size) ** 0.85, length)) ** 2
    corners = np.linspace(htk(low), htk(high), bands + 2)
    bank = triangles(htk(np.fft.rfftfreq(length, 1 / rate)), corners)
    return np.log(np.maximum(power[:, :-1] @ bank[:-1], np.finfo("f4").eps))


def kaldi(x, rate, bands=23, size=0, hop=0, low=20, high=0):
    size, hop = size or rate * 25 // 1000, hop or rate // 100
    return fbank(cut(x * 32768, size, hop), rate, bands, low, high or rate / 2)


def sherpa_onnx(x, rate, bands=80, size=0, hop=0, low=20, high=0):
    size, hop = size or rate * 25 // 1000, hop or rate // 100
    padded = np.pad(x, (size // 2 - hop // 2, size), "symmetric")
    frames = cut(padded, size, hop)[: (len(x) + hop // 2) // hop]
    return fbank(frames, rate, bands, low, high or rate / 2 - 400)


def nemo(x, rate, bands=80, size=400, hop=160, low=0, high=0):
    length = 1 << (size - 1).bit_length()
    emphasised = np.pad(x - 0.97 * np.r_[0, x[:-1]], length // 2)
    window = np.pad(np.hanning(size), ((length - size) // 2, (length - size + 1) // 2))
    power = abs(np.fft.rfft(cut(emphasised, length, hop)[:-1] * window)) ** 2
    corners = from_slaney(np.linspace(slaney(low), slaney(high or rate / 2), bands + 2))
    bank = triangles(np.fft.rfftfreq(length, 1 / rate), corners)
    return np.log(power @ bank * 2 / (corners[2:] - corners[:-2]) + 2**-24)


def reference(model, x, rate, **settings):
    return globals()[model.replace("-", "_")](x.astype(float), rate, **settings)


def features(model, x, rate, block=1 << 30, **settings):
    """[frame][band] of the first channel."""
    names = {"low": "min-frequency", "high": "max-frequency"}
    words = [f"{names.get(name, name)}={value}" for name, value in settings.items()]
    result = run(f"fftmel model={model} {' '.join(words)}", x, rate, block)
    return result.frames[:, 0] if result.data else np.zeros((0, 0))


def in_decibels(model, values):
    per_unit = dict.fromkeys(["kaldi", "sherpa-onnx", "nemo"], 10 / np.log(10))
    per_unit["whisper"] = 40
    return (
        values * per_unit[model]
        if model in per_unit
        else decibels(values.astype(float))
    )


def check(model, actual, expected):
    """Within 0.01 dB down to 80 dB under the maximum, and as quiet below that."""
    assert len(actual) == len(expected)
    if len(expected):
        actual, expected = in_decibels(model, actual), in_decibels(model, expected)
        least = expected.max() - 80
        assert_allclose(np.maximum(actual, least), np.maximum(expected, least), 0, 0.01)
