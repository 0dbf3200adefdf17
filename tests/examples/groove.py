#!/usr/bin/env python3
"""Writes eight seconds of music for the pictures in the docs: groove.py OUT.wav"""

import sys
import wave

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float64]
RATE = 48000
SECONDS = 8
# MIDI numbers: a bass note each second, and a melody in quarters of that.
BASS = [33, 36, 40, 38, 33, 31, 28, 33]
MELODY = [69, 72, 76, 81, 79, 76, 72, 76, 74, 77, 81, 86, 84, 81, 77, 74]


def note(number: int, seconds: float, harmonics: int, vibrato: float) -> Samples:
    t = np.arange(int(seconds * RATE)) / RATE
    cycles = 440 * 2 ** ((number - 69) / 12) * (t + vibrato * np.sin(40 * t) / 40)
    tone = sum(
        np.sin(2 * np.pi * k * cycles) / k**2.5 for k in range(1, harmonics + 1)
    )
    fade = np.sin(np.pi / 2 * np.clip(np.minimum(t, seconds - t) * 8 / seconds, 0, 1))
    return np.asarray(tone * fade**2)


def groove() -> Samples:
    bass = np.concatenate([note(number, 1, 3, 0) for number in BASS])
    melody = np.concatenate([note(number, 0.25, 7, 0.006) for number in 2 * MELODY])
    hiss = np.random.default_rng(1).standard_normal(SECONDS * RATE)
    since_click = (np.arange(SECONDS * RATE) + RATE // 4) % (RATE // 2) / RATE
    clicks = np.diff(hiss * np.exp(-since_click / 0.012), prepend=0)
    return np.asarray(0.4 * bass + 0.15 * melody + 0.05 * clicks)


if __name__ == "__main__":
    with wave.open(sys.argv[1], "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes((groove() * 32767).round().astype("<i2").tobytes())
