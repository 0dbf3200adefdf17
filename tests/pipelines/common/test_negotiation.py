"""Upstream hears what downstream needs, refusals name a cause, queries are ours."""

import numpy as np
import pytest
from scipy.io import wavfile
from support import APPSINK, RATE, SPEECH, Gst, finish, settle, sine

STEREO = "audiotestsrc num-buffers=9 ! audio/x-raw,rate=44100,channels=2"


def play_through(chain, may_fail=False):
    return finish(Gst.parse_launch(f"{STEREO} ! {chain} ! {APPSINK}"), may_fail)


def test_the_rate_that_an_encoder_needs():
    chain = "audioresample ! fft output=complex ! ifft ! audioconvert ! opusenc"
    assert play_through(chain).get("rate") == 48000


@pytest.mark.parametrize(
    "chain",
    [
        "audioconvert ! fft ! application/x-spectrum,channels=1",
        "audioconvert ! fft output=complex ! ifft ! audio/x-raw,channels=1",
        "fft channel-mode=mix ! application/x-spectrum,channels=1",
    ],
)
def test_the_channels_that_downstream_needs(chain):
    assert play_through(chain).get("channels") == 1


@pytest.mark.parametrize(
    "chain, advice",
    [
        ("fft ! application/x-spectrum,content=power", "set output=power on fft"),
        ("fft ! queue ! application/x-spectrum,size=512", "set size=512 on fft"),
        ("fft ! application/x-spectrum,window=kaiser", "set window=kaiser on fft"),
        ("fft ! application/x-spectrum,format=F64LE", "precision"),
        ("fft ! application/x-spectrum,bins=10", "bands"),
        ("fft ! application/x-spectrum,fft-size=4096", "zero-pad"),
        ("fft ! application/x-spectrum,channels=1", "channel-mode"),
        ("fft pass-audio=true ! fftscope", "pass-audio=false"),
        ("fft ! fftenc ! application/x-npy", "set format=npy on fftenc"),
        ("fft ! fftenc format=npy ! text/csv", "set format=csv on fftenc"),
    ],
)
def test_a_refusal_names_the_property(chain, advice):
    assert advice in play_through(chain, may_fail=True).error


@pytest.mark.parametrize(
    "chain, advice",
    [
        ("fft ! application/x-spectrum,rate=8000", "audioresample"),
        ("fft output=complex ! ifft ! audio/x-raw,rate=8000", "converter"),
    ],
)
def test_a_refusal_of_the_rate_names_the_remedy(chain, advice):
    description = f"filesrc location={SPEECH} ! wavparse ! {chain} ! fakesink"
    assert advice in finish(Gst.parse_launch(description), may_fail=True).error


def test_a_live_change_that_downstream_refuses(play):
    pipeline = play(
        "audiotestsrc ! fft name=fft ! application/x-spectrum,content=db ! fakesink"
    )
    settle(pipeline)
    Gst.util_set_object_arg(pipeline.get_by_name("fft"), "output", "power")
    wanted = Gst.MessageType.WARNING | Gst.MessageType.ERROR
    message = pipeline.get_bus().timed_pop_filtered(20 * Gst.SECOND, wanted)
    assert message.type == Gst.MessageType.WARNING
    assert "output=db" in message.parse_warning()[0].message


def test_pass_audio_while_playing(play):
    pipeline = play(f"audiotestsrc ! fft name=fft ! {APPSINK} max-buffers=1")
    for passes, name in [(True, "audio/x-raw"), (False, "application/x-spectrum")] * 2:
        pipeline.get_by_name("fft").set_property("pass-audio", passes)
        samples = [pipeline.get_by_name("out").emit("pull-sample") for _ in range(5)]
        assert samples[-1].get_caps().get_structure(0).get_name() == name


@pytest.mark.parametrize(
    "chain", ["fft", "fft output=complex ! ifft", "fft ! fftscope", "fft ! fftenc"]
)
def test_no_figures_in_the_input_files_bytes(play, chain):
    source = f"filesrc location={SPEECH} ! wavparse"
    pipeline = play(f"{source} ! {chain} name=last ! fakesink", Gst.State.PAUSED)
    settle(pipeline)
    pad = pipeline.get_by_name("last").get_static_pad("src")
    assert pad.query_duration(Gst.Format.TIME)[1] == pytest.approx(68545e9 / RATE)
    assert not pad.query_duration(Gst.Format.BYTES)[0]
    assert not pad.query_position(Gst.Format.BYTES)[0]
    assert not pad.query_convert(Gst.Format.TIME, Gst.SECOND, Gst.Format.BYTES)[0]
    samples = pad.query_convert(Gst.Format.TIME, Gst.SECOND, Gst.Format.DEFAULT)
    assert samples[1] == RATE if chain.endswith("fft") else not samples[0]


@pytest.mark.parametrize(
    "chain", ["fft", "fftspectrum", "fft output=complex ! ifft ! audioconvert"]
)
def test_a_plain_wav_header_with_three_channels(tmp_path, chain):
    x = np.stack([sine(1500, 0.5)] * 3, axis=1)
    wavfile.write(tmp_path / "in.wav", RATE, (x * 32767).astype("i2"))
    source = f"filesrc location={tmp_path}/in.wav ! wavparse"
    result = finish(Gst.parse_launch(f"{source} ! {chain} ! {APPSINK}"))
    assert result.get("channels") == 3 and len(result.messages) == 10
    if chain == "fft":
        assert result.frames[9, :, 64] == pytest.approx([-6.02] * 3, abs=0.01)
