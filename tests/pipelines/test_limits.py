"""Requests past a limit, or past the memory there is, in a process of 1 GiB."""

import sys

import pytest
from support import command

APPLICATION = """
import resource, sys, gi
gi.require_version("Gst", "1.0")
from gi.repository import Gst
Gst.init(None)
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
for description in sys.argv[1], "audiotestsrc num-buffers=9 ! fft":
    pipeline = Gst.parse_launch(description + " ! fakesink")
    pipeline.set_state(Gst.State.PLAYING)
    wanted = Gst.MessageType.EOS | Gst.MessageType.ERROR
    end = pipeline.get_bus().timed_pop_filtered(60 * Gst.SECOND, wanted)
    print("done" if end.type == Gst.MessageType.EOS else end.parse_error()[0].message)
    pipeline.set_state(Gst.State.NULL)
"""


def audio(channels):
    caps = f"audio/x-raw,format=F32LE,channels={channels},channel-mask=(bitmask)0"
    return f"audiotestsrc num-buffers=9 ! {caps}"


def spectra(channels, length):
    return (
        "fakesrc num-buffers=1 sizetype=fixed ! application/x-spectrum,format=F64LE,"
        f"content=complex,rate=48000,channels={channels},bins={length // 2 + 1},"
        f"size=1048576,fft-size={length},hop=1024,center=true,window=hann"
    )


@pytest.mark.parametrize(
    "description, words",
    [
        (
            f"{audio(256)} ! fft size=1048576",
            "268435456 points, and the limit is 67108864",
        ),
        (f"{audio(64)} ! fft size=1048576 precision=double", "not enough memory"),
        (
            f"{audio(4)} ! fft size=1048576 zero-pad=16 precision=double",
            "not enough memory",
        ),
        (f"{audio(32)} ! fft size=1048576 message-format=array", "not enough memory"),
        (f"{audio(1)} ! fftspectrum bands=1073741824", "limit of 4194305"),
        (f"{audio(1)} ! fftspectrum bands=4194304 threshold=-100", "not enough memory"),
        (
            f"{audio(256)} ! fftspectrum bands=1000000 multi-channel=true",
            "limit is 67108864",
        ),
        (f"{spectra(64, 1 << 20)} ! ifft", "not enough memory"),
        (f"{spectra(256, 1 << 24)} ! ifft", "limit is 67108864"),
        (f"{spectra(256, 1 << 24)} ! fftenc", "limit is 67108864"),
        (f"{spectra(1, 1 << 30)} ! fftscope", "fft-size=1073741824"),
        (
            f"{audio(1)} ! fft ! fftscope ! video/x-raw,width=8192,height=8192 ! queue"
            " max-size-bytes=0 min-threshold-buffers=9",
            "not enough memory",
        ),
    ],
)
def test_the_application_lives_on(description, words):
    refusal, afterwards = command(
        sys.executable, "-c", APPLICATION, description
    ).stdout.splitlines()
    assert words in refusal and afterwards == "done"
