"""fftmel against torchaudio, which can compute all four models."""

import pytest
import torch
from models import check, features, spoken
from torchaudio.compliance import kaldi
from torchaudio.transforms import MelSpectrogram

SLANEY = {"norm": "slaney", "mel_scale": "slaney"}


def compute(model, x, rate, bands, size, hop):
    if model == "kaldi":
        return kaldi.fbank(x[None] * 32768, num_mel_bins=bands, sample_frequency=rate)
    options = {"whisper": SLANEY, "librosa": {**SLANEY, "pad_mode": "constant"}}
    power = MelSpectrogram(
        rate, size, hop_length=hop, n_mels=bands, **options.get(model, {})
    )(x).T
    return (power[:-1].clamp(1e-10).log10() + 4) / 4 if model == "whisper" else power


@pytest.mark.filterwarnings("ignore:At least one mel filterbank")
@pytest.mark.parametrize("length", [1600, 1601, 1799, 99999])
@pytest.mark.parametrize(
    "model, rate, bands, size, hop",
    [
        ("whisper", 16000, 80, 400, 160),
        ("whisper", 16000, 128, 400, 160),
        ("kaldi", 16000, 80, 400, 160),
        ("kaldi", 44100, 23, 1102, 441),
        ("librosa", 22050, 128, 2048, 512),
        ("torchaudio", 16000, 128, 400, 200),
        ("torchaudio", 11025, 40, 441, 100),
    ],
)
def test_speech(model, rate, bands, size, hop, length):
    x = spoken(rate)[2000:][:length]
    expected = compute(model, torch.from_numpy(x), rate, bands, size, hop).numpy()
    changes = {"size": size, "hop": hop} if rate == 11025 else {}
    check(model, features(model, x, rate, bands=bands, **changes), expected)
