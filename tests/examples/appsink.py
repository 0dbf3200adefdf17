#!/usr/bin/python3
"""Pulls fft's buffers from an appsink: prints the loudest bin of each frame."""

from array import array

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402


def main() -> None:
    Gst.init([])
    pipeline = Gst.parse_launch(
        "audiotestsrc freq=1500 volume=0.5 num-buffers=50 ! audio/x-raw,rate=48000"
        " ! fft post-messages=false ! appsink name=sink sync=false"
    )
    sink = pipeline.get_by_name("sink")
    pipeline.set_state(Gst.State.PLAYING)
    while sample := sink.emit("pull-sample"):
        caps, frame = sample.get_caps(), sample.get_buffer()
        shape = caps.get_structure(0)
        spacing = shape.get_value("rate") / shape.get_value("fft-size")
        levels = array("f", frame.extract_dup(0, frame.get_size()))
        loudest = levels.index(max(levels))
        print(f"{loudest * spacing:.1f} Hz {levels[loudest]:.1f} dB")
    pipeline.set_state(Gst.State.NULL)


if __name__ == "__main__":
    main()
