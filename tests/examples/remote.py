#!/usr/bin/python3
"""A microphone on one machine and its spectrum on another.

Start `remote.py show ADDRESS` where the screen is, with that machine's own
address, then `remote.py send ADDRESS` where the microphone is. Only 64 levels
per frame cross the network, without encryption or a password.
"""

import argparse
import sys

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402


def describe(arguments: argparse.Namespace) -> str:
    if arguments.role == "send":
        return (
            f"{arguments.source} ! audioconvert ! fft bands=64 channel-mode=power-mean"
            " release=100000000 post-messages=false ! gdppay ! tcpclientsink name=net"
        )
    # The two clocks differ, so each picture is shown as it arrives.
    return (
        "tcpserversrc name=net ! gdpdepay ! fftscope ! videoconvert"
        f" ! {arguments.sink} sync=false"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("role", choices=["send", "show"])
    parser.add_argument("address")
    parser.add_argument("--port", type=int, default=4953)
    parser.add_argument("--source", default="autoaudiosrc")
    parser.add_argument("--sink", default="autovideosink")
    arguments = parser.parse_args()

    Gst.init([])
    pipeline = Gst.parse_launch(describe(arguments))
    net = pipeline.get_by_name("net")
    net.set_property("host", arguments.address)
    net.set_property("port", arguments.port)
    started = pipeline.set_state(Gst.State.PLAYING) != Gst.StateChangeReturn.FAILURE
    if started and arguments.role == "show":
        print("Listening on port", net.get_property("current-port"), flush=True)
    wanted = Gst.MessageType.EOS | Gst.MessageType.ERROR
    try:
        # Python sees Ctrl-C only between calls.
        while not (end := pipeline.get_bus().timed_pop_filtered(10**8, wanted)):
            pass
    finally:
        pipeline.set_state(Gst.State.NULL)
    if end.type == Gst.MessageType.ERROR:
        print(end.parse_error()[0].message, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
