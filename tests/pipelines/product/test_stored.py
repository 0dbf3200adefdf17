"""What each release wrote still opens. The files in stored/ are named by commit.

Each is 96 samples of a stereo 1 kHz sine at half scale and 8 kHz, through
fft size=32: as a GDP stream, and as that release's fftenc wrote the stream."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import APPSINK, ROOT, Gst, finish, launch, sine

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
