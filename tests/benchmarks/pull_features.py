"""Pulls Whisper's features of a WAV file into one NumPy array.

The arguments are the file, and any properties of fftmel.
"""

import sys

import gi
import numpy as np

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402


def main() -> None:
    Gst.init([])
    words = f"filesrc location={sys.argv[1]} ! wavparse ! fftmel".split()
    pipeline = Gst.parse_launchv(
        [*words, *sys.argv[2:], "!", "appsink", "name=sink", "sync=false"]
    )
    pipeline.set_state(Gst.State.PLAYING)
    sink, data = pipeline.get_by_name("sink"), bytearray()
    while sample := sink.emit("pull-sample"):
        buffer = sample.get_buffer()
        data += buffer.extract_dup(0, buffer.get_size())
    pipeline.set_state(Gst.State.NULL)
    print(np.frombuffer(data, "<f4").reshape(-1, 80).shape)


if __name__ == "__main__":
    main()
