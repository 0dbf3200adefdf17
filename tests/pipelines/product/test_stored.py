"""What each release wrote still opens. The files in stored/ are named by commit.

Each is a 1 kHz sine at half scale: as a GDP stream, and as that release's fftenc
wrote the stream.

    6f31b94   96 samples of stereo at 8 kHz, through fft size=32
    features  800 samples at 16 kHz, through fftmel model=whisper bands=8
    notes     768 samples at 8 kHz, through fft size=512 scale=note tuning=500
    report    10 s at 8 kHz, through gst-fourier --json"""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import APPSINK, ROOT, Gst, finish, launch, reports, sine, wav

STORED = ROOT / "tests/pipelines/product/stored"
STREAMS = sorted(path.name for path in STORED.glob("*.gdp"))


def play(name, chain):
    source = f"filesrc location={STORED / name} ! gdpdepay"
    return finish(Gst.parse_launch(f"{source} ! {chain} ! {APPSINK}"))


@pytest.mark.parametrize("kind", ["csv", "jsonl", "npy"])
@pytest.mark.parametrize("name", STREAMS)
def test_a_stream_gives_the_same_files(name, kind, tmp_path):
    launch(
        f"filesrc location={STORED / name} ! gdpdepay ! fftenc format={kind}"
        f" ! filesink location={tmp_path}/out"
    )
    expected = (STORED / name).with_suffix(f".{kind}").read_bytes()
    assert (tmp_path / "out").read_bytes() == expected


def test_complex_frames_give_their_audio_back():
    audio = play("6f31b94-complex.gdp", "ifft").audio
    # The source's first sample is one step into its cycle.
    expected = sine(1000, 0.5, 96, 8000, np.pi / 4)
    assert_allclose(audio, np.stack([expected] * 2, 1), atol=1e-6)


def test_bands_are_drawn():
    chain = "fftscope axes=false ! video/x-raw,width=40,height=200"
    picture = play("6f31b94-bands.gdp", chain).pictures[0]
    heights = (picture[:100, 5::10, :3].max(2) > 40).sum(0)
    assert heights.argmax() == 1 and heights.max() == pytest.approx(94, abs=2)


@pytest.mark.parametrize("name, band", [("features", 2), ("notes", 2)])
def test_later_streams_are_drawn(name, band):
    bands = len(np.load(STORED / f"477f741-{name}.npy")[0, 0])
    chain = f"fftscope axes=false ! video/x-raw,width={10 * bands},height=100"
    picture = play(f"477f741-{name}.gdp", chain).pictures[0]
    assert (picture[:, 5::10, :3].max(2) > 40).sum(0).argmax() == band


def test_a_report_has_the_same_keys_and_values(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    old = json.loads((STORED / "477f741-report.json").read_text())
    (new,) = reports(wav("tone.wav", sine(1000, 0.5, 80000, 8000), 8000))
    (old_channel,), (new_channel,) = old.pop("channels"), new["channels"]
    assert {key: new[key] for key in old} == old
    # That release read low in the bands that only the tone's abrupt ends reach.
    tone = old["band-frequencies"].index(1000)
    for channel in old_channel, new_channel:
        channel["band-levels"] = channel["band-levels"][tone]
    assert {key: new_channel[key] for key in old_channel} == pytest.approx(
        old_channel, abs=0.05
    )
