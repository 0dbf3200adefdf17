"""Prints the seconds that torchaudio takes for Whisper's features:
torchaudio_mel.py FILE.wav SECONDS_PER_CLIP"""

import sys
import time
import wave

import torch
from torchaudio.transforms import MelSpectrogram

torch.set_num_threads(1)
with wave.open(sys.argv[1]) as file:
    data = bytearray(file.readframes(file.getnframes()))
samples = torch.frombuffer(data, dtype=torch.int16) / 32768
to_mel = MelSpectrogram(
    16000, 400, hop_length=160, n_mels=80, norm="slaney", mel_scale="slaney"
)
start = time.perf_counter()
for clip in samples.split(int(sys.argv[2]) * 16000):
    features = (to_mel(clip)[:, :-1].clamp(1e-10).log10() + 4) / 4
print(time.perf_counter() - start)
