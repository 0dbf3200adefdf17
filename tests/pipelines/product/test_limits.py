"""Requests past a limit, or past the memory that a process has left."""

import os
import sys

import pytest
from support import command

# The cap counts from what the process has once its plugins are loaded, and the
# registry is read and not built. So it does not matter what else is installed.
APPLICATION = """
import resource, sys, gi
gi.require_version("Gst", "1.0")
from gi.repository import Gst
Gst.init([])
descriptions = sys.argv[2], "audiotestsrc num-buffers=9 ! fft"
pipelines = [Gst.parse_launch(f"{text} ! fakesink") for text in descriptions]
with open("/proc/self/statm") as sizes:
    cap = int(sizes.read().split()[0]) * resource.getpagesize()
cap += int(sys.argv[1]) << 20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for pipeline in pipelines:
    pipeline.set_state(Gst.State.PLAYING)
    wanted = Gst.MessageType.EOS | Gst.MessageType.ERROR
    end = pipeline.get_bus().timed_pop_filtered(30 * Gst.SECOND, wanted)
    print("done" if end.type == Gst.MessageType.EOS else end.parse_error()[0].message)
    pipeline.set_state(Gst.State.NULL)
"""


def outcome(description, mebibytes=768):
    # Each of glibc's further arenas would reserve 64 MiB, at a thread's whim.
    env = {**os.environ, "MALLOC_ARENA_MAX": "1", "GST_REGISTRY_UPDATE": "no"}
    done = command(sys.executable, "-c", APPLICATION, mebibytes, description, env=env)
    first, afterwards = done.stdout.splitlines()
    assert afterwards == "done"
    return first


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
        (
            f"{audio(122)} ! fft scale=note look-ahead=true max-window=20000000000"
            " min-frequency=2 precision=double",
            "not enough memory",
        ),
        (f"{audio(256)} ! fftmel model=kaldi size=1000000", "limit is 67108864"),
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
    assert words in outcome(description)


def test_fftmel_without_memory():
    chain = f"{audio(64)} ! fftmel model=librosa size=1000003"
    assert "not enough memory" in outcome(chain, 256)


@pytest.mark.parametrize("name", ["fftbeat", "fftpitch"])
def test_the_trackers_without_memory(name):
    source = f"{audio(256)},rate=768000"
    assert outcome(f"{source} ! {name}") == "done"
    assert "not enough memory" in outcome(f"{source} ! {name}", 48)


def test_just_enough_memory_is_no_hang():
    """Closes in on the cap at which the request begins to fit."""
    description = f"{audio(1)} ! fftspectrum bands=1048577 post-messages=false"
    refused, enough = 32, 288
    while enough - refused > 1:
        cap = (refused + enough) // 2
        result = outcome(description, cap)
        assert result == "done" or "not enough memory" in result
        refused, enough = (refused, cap) if result == "done" else (cap, enough)
    assert 32 < refused and enough < 288


@pytest.mark.parametrize("cap", range(64, 100, 8))
def test_tables_that_just_fit_leave_room_for_pango(cap):
    description = "audiotestsrc num-buffers=9 ! fft size=1048576 ! fftscope"
    assert "not enough memory" in outcome(description, cap)
