#!/usr/bin/env python3
"""Takes Whisper's features from the microphone, a second at a time, until Ctrl-C."""

from collections.abc import Iterator
from contextlib import suppress

import gi
import numpy as np
from numpy.typing import NDArray

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

FRAMES_PER_SECOND = 100


def clips() -> Iterator[NDArray[np.float32]]:
    pipeline = Gst.parse_launch(
        "autoaudiosrc ! audioconvert ! audioresample quality=10"
        f" ! fftmel model=whisper frames-per-buffer={FRAMES_PER_SECOND}"
        " ! appsink name=sink sync=false"
    )
    pipeline.set_state(Gst.State.PLAYING)
    try:
        while not (error := pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR)):
            sink = pipeline.get_by_name("sink")
            if sample := sink.emit("try-pull-sample", Gst.SECOND // 10):
                buffer = sample.get_buffer()
                values = np.frombuffer(buffer.extract_dup(0, buffer.get_size()), "<f4")
                bands = sample.get_caps().get_structure(0).get_value("bins")
                yield values.reshape(-1, bands).T
        raise SystemExit(error.parse_error()[0].message)
    finally:
        pipeline.set_state(Gst.State.NULL)


if __name__ == "__main__":
    Gst.init([])
    with suppress(KeyboardInterrupt):
        for clip in clips():
            clip = np.maximum(clip, clip.max() - 2)
            print(clip.shape, "loudest band:", clip.mean(1).argmax(), flush=True)
