"""Reverse play, where a decoder sends its buffers last first."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.io import wavfile
from support import APPSINK, RATE, Gst, finish, launch, seek, sine


@pytest.fixture(scope="module")
def ogg(tmp_path_factory):
    """Two seconds at 1 kHz, then four at 3 kHz, at half scale."""
    folder = tmp_path_factory.mktemp("reverse")
    x = np.concatenate([sine(hz, 0.5, 2 * RATE) for hz in (1000, 3000, 3000)])
    wavfile.write(folder / "in.wav", RATE, x.astype("f4"))
    launch(
        f"filesrc location={folder}/in.wav ! wavparse ! vorbisenc quality=1 ! oggmux"
        f" ! filesink location={folder}/in.ogg"
    )
    return f"filesrc location={folder}/in.ogg ! oggdemux ! vorbisdec"


def play(source, chain, rate=-1):
    pipeline = Gst.parse_launch(f"{source} ! {chain} ! {APPSINK}")
    seek(pipeline, 0, 4, rate)
    return finish(pipeline)


def test_levels_and_cadence_are_those_of_forward_play(ogg):
    messages = play(ogg, "fft size=8192").messages
    field = {
        name: np.array([message.get_value(name) for message in messages])
        for name in ("peak-level", "peak-frequency", "running-time", "stream-time")
    }
    forward = play(ogg, "fft size=8192", rate=1).messages
    assert [m.get_value("duration") for m in messages] == pytest.approx(
        [m.get_value("duration") for m in forward], abs=1e9 / RATE + 1
    )
    for steady, hz, twin in (slice(1, 18), 3000, 30), (slice(22, 38), 1000, 10):
        level = forward[twin].get_value("peak-level")
        assert level == pytest.approx(-6.02, abs=0.2)  # The codec's own error.
        assert_allclose(field["peak-level"][steady], level, atol=0.05)
        assert_allclose(field["peak-frequency"][steady], hz, atol=0.1)
    assert_allclose([field["running-time"][0], field["stream-time"][39]], 0, atol=2)
    assert_allclose(
        field["running-time"][:40] / 1e9, np.arange(40) / 10, atol=4096 / RATE
    )


def test_ifft_gives_the_audio_back_last_first(ogg):
    expected = finish(Gst.parse_launch(f"{ogg} ! {APPSINK}")).audio[: 4 * RATE]
    result = play(ogg, "fft output=complex ! ifft")
    assert_allclose(np.diff(result.times)[:-1], -1024e9 / RATE, atol=2)
    assert result.times[-1] == 0
    result.data.reverse()
    assert_allclose(result.audio, expected, atol=1e-6)


def test_fftscope_keeps_its_frame_rate(ogg):
    times = play(ogg, "fft ! fftscope ! video/x-raw,width=64,height=48").times
    assert_allclose(times, np.arange(119, -1, -1) * 1e9 / 30, atol=2)
