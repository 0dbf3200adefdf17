"""Is this file really lossless? The codec, the cut-off and the linear picture."""

import sys

import numpy as np
import pytest
from scipy import signal
from scipy.io import wavfile
from support import COMMAND, ROOT, command, noise, reports, sine, wav

RATE = 44100


def pink(seconds=4):
    spectrum = np.fft.rfft(noise(seconds * RATE))
    x = np.fft.irfft(spectrum / np.sqrt(np.arange(len(spectrum)) + 100))
    return 0.5 * x / abs(x).max()


def ffmpeg(source, *words):
    command("ffmpeg", "-v", "error", "-y", "-i", source, *words)
    return words[-1]


def edge_by_scipy(path):
    """The last frequency within 20 dB of the level at 3 kHz, less pink's slope."""
    rate, x = wavfile.read(ffmpeg(path, "-c:a", "pcm_f32le", f"{path}.wav"))
    hz, power = signal.welch(x, rate, nperseg=4096)
    flat = power * hz
    return hz[flat > np.median(flat[(hz > 2500) & (hz < 3500)]) / 100].max()


@pytest.mark.parametrize(
    "name, codec, words",
    [
        ("a.mp3", "MP3", "-b:a 32k"),
        ("a.mp3", "MP3", "-b:a 64k"),
        ("a.mp3", "MP3", "-b:a 128k"),
        ("a.m4a", "AAC", "-b:a 32k"),
        ("a.m4a", "AAC", "-b:a 96k"),
        ("a.opus", "Opus", "-b:a 96k -vbr off"),
        ("a.opus", "Opus", "-b:a 32k -vbr off -cutoff 12000"),
    ],
)
def test_the_cut_off_survives_flac(tmp_path, name, codec, words):
    lossy = ffmpeg(
        wav(tmp_path / "in.wav", pink(), RATE), *words.split(), tmp_path / name
    )
    flac = ffmpeg(
        lossy,
        *"-sample_fmt s16 -metadata_header_padding 0".split(),
        tmp_path / "a.flac",
    )
    first, second = reports(lossy, flac)
    assert codec in first["codec"] and second["codec"] == "FLAC"
    assert first["bit-rate"] == pytest.approx(
        1000 * int(words.split()[1][:-1]), rel=0.06
    )
    assert second["bit-rate"] == pytest.approx(2 * flac.stat().st_size, rel=0.06)
    expected = pytest.approx(edge_by_scipy(lossy), abs=500)
    assert first["cut-off"] == expected and second["cut-off"] == expected


def test_no_cut_off_where_sound_merely_fades(tmp_path):
    sounds = [noise(RATE), pink(), sine(5000, 0.5, RATE, RATE), np.zeros(RATE)]
    for order, hz in (2, 1000), (4, 4000), (8, 8000), (6, 14000):
        sounds += [
            signal.sosfilt(signal.butter(order, hz, fs=RATE, output="sos"), pink())
        ]
    paths = [wav(tmp_path / f"{k}.wav", x, RATE) for k, x in enumerate(sounds)]
    command(sys.executable, ROOT / "tests/examples/groove.py", tmp_path / "g.wav")
    results = reports(*paths, tmp_path / "g.wav")
    assert [report["cut-off"] for report in results] == [None] * 9
    assert (results[0]["codec"], results[0]["bit-rate"]) == ("PCM", 32 * RATE)


def test_the_linear_picture_shows_the_edge_and_names_the_codec(tmp_path):
    mp3 = ffmpeg(
        wav(tmp_path / "in.wav", pink(), RATE), "-b:a", "48k", tmp_path / "a.mp3"
    )
    words = COMMAND, mp3, "--linear", "--picture", tmp_path / "a.png", "--size=400x441"
    command(*words, "--set=axes=false", "--set=title=")
    ffmpeg(tmp_path / "a.png", "-f", "rawvideo", "-pix_fmt", "gray", tmp_path / "a.raw")
    rows = np.fromfile(tmp_path / "a.raw", np.uint8).reshape(441, 400).mean(1)
    top = 50 * (441 - np.flatnonzero(rows > rows[-60] / 2)[0])
    assert top == pytest.approx(edge_by_scipy(mp3), abs=500)

    command(*words)
    drawn = (tmp_path / "a.png").read_bytes()
    title = (
        "a.mp3",
        "MP3",
        f"{reports(mp3)[0]['bit-rate'] / 1000:.0f} kbit/s",
        "44100 Hz",
    )
    command(*words, "--set", f"title={'  ·  '.join(title)}  ·  mono")
    assert (tmp_path / "a.png").read_bytes() == drawn


def test_a_report_has_the_meter_and_the_clipping(tmp_path):
    x = np.zeros((3 * RATE, 2))
    x[RATE : RATE + 88, 0] = sine(4000, 0.5, 88, RATE)
    x[:, 1] = np.clip(sine(100, 2, 3 * RATE, RATE), -1, 1)
    (report,) = reports(wav(tmp_path / "in.wav", x, RATE))
    burst, clipped = report["channels"]
    # A weighting has +1.0 dB at 4 kHz.
    assert burst["level-a-max"] == pytest.approx(-6.02 + 1 - 18, abs=1)
    peak = round(20 * np.log10(abs(x[:, 0]).max()), 2)
    assert (burst["sample-peak"], burst["clipped"]) == (peak, 0)
    assert clipped["sample-peak"] == 0
    assert clipped["clipped"] == (abs(x[:, 1].astype("f4")) == 1).sum()
