#!/usr/bin/python3
"""Reads fft's bus messages with plain PyGObject: prints the loudest bin."""

import sys
from array import array

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402


def main() -> int:
    Gst.init([])
    pipeline = Gst.parse_launch(
        "audiotestsrc freq=1500 volume=0.5 num-buffers=50"
        " ! audio/x-raw,rate=48000 ! fft ! fakesink"
    )
    pipeline.set_state(Gst.State.PLAYING)
    wanted = Gst.MessageType.ELEMENT | Gst.MessageType.EOS | Gst.MessageType.ERROR
    while True:
        message = pipeline.get_bus().timed_pop_filtered(Gst.CLOCK_TIME_NONE, wanted)
        if message.type != Gst.MessageType.ELEMENT:
            break
        if message.has_name("fft"):
            spectrum = message.get_structure()
            levels = array("f", spectrum.get_value("magnitude").get_data())
            frequencies = array("f", spectrum.get_value("frequencies").get_data())
            level, frequency = max(zip(levels, frequencies))
            print(f"{frequency:.1f} Hz {level:.1f} dB")
    pipeline.set_state(Gst.State.NULL)
    return 0 if message.type == Gst.MessageType.EOS else 1


if __name__ == "__main__":
    sys.exit(main())
