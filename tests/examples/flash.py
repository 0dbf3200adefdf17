#!/usr/bin/python3
"""Flashes on each beat of a file as it plays, or of the microphone until Ctrl-C."""

import sys
from contextlib import suppress

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402


def main() -> None:
    Gst.init([])
    if len(sys.argv) > 1:
        pipeline = Gst.ElementFactory.make("playbin")
        pipeline.set_property("uri", Gst.filename_to_uri(sys.argv[1]))
        tracker = Gst.parse_launch("fftbeat sync-messages=true")
        pipeline.set_property("audio-filter", tracker)
    else:
        pipeline = Gst.parse_launch("autoaudiosrc ! fftbeat ! fakesink")
    pipeline.set_state(Gst.State.PLAYING)
    wanted = Gst.MessageType.ELEMENT | Gst.MessageType.EOS | Gst.MessageType.ERROR
    with suppress(KeyboardInterrupt):
        while True:
            message = pipeline.get_bus().timed_pop_filtered(Gst.SECOND // 10, wanted)
            if not message:
                print(" " * 32, end="\r", flush=True)
            elif message.type != Gst.MessageType.ELEMENT:
                break
            elif message.get_structure().get_string("event") == "beat":
                tempo = message.get_structure().get_value("tempo")
                print(f"{'#' * 20} {tempo:.0f} BPM", end="\r", flush=True)
    pipeline.set_state(Gst.State.NULL)
    if message and message.type == Gst.MessageType.ERROR:
        sys.exit(message.parse_error()[0].message)


if __name__ == "__main__":
    main()
