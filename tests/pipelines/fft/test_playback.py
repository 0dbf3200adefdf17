"""Whole pipelines: seeks, playbin, and a real PulseAudio server."""

import numpy as np
import pytest
from scipy.io import wavfile
from support import APPSINK, END, RATE, SPEECH, Gst, finish, sine, speech


def next_spectrum(pipeline):
    wanted = END | Gst.MessageType.ELEMENT
    message = pipeline.get_bus().timed_pop_filtered(20 * Gst.SECOND, wanted)
    assert message and message.has_name("fft")
    return message.get_structure().copy()


def test_position_duration_and_a_seek(play, tmp_path):
    x = np.concatenate([sine(500, 0.5, 7 * RATE), sine(3000, 0.5, 3 * RATE)])
    wavfile.write(tmp_path / "in.wav", RATE, x.astype("f4"))
    source = f"filesrc location={tmp_path}/in.wav ! wavparse"
    pipeline = play(f"{source} ! fft ! {APPSINK}", Gst.State.PAUSED)
    pipeline.get_state(Gst.CLOCK_TIME_NONE)
    assert pipeline.query_duration(Gst.Format.TIME) == (True, 10 * Gst.SECOND)
    assert pipeline.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH, 7 * Gst.SECOND)
    pipeline.get_state(Gst.CLOCK_TIME_NONE)
    assert pipeline.query_position(Gst.Format.TIME) == (True, 7 * Gst.SECOND)

    result = finish(pipeline)
    assert result.messages[0].get_value("stream-time") == 7 * Gst.SECOND
    assert len(result.times) == -(-3 * RATE // 1024) + 1
    assert result.frames[:, 0, 21].max() < -45


@pytest.mark.parametrize(
    "setting, caps", [("", "caps=audio/x-raw"), ("pass-audio=true", "")]
)
def test_playbin_passes_the_audio_bit_for_bit(setting, caps):
    playbin = Gst.parse_launch(
        f'playbin uri=file://{SPEECH} audio-filter="fft {setting}"'
    )
    sink = Gst.parse_launch(f"{APPSINK} {caps}")
    playbin.set_property("audio-sink", sink)
    result = finish(playbin)
    assert b"".join(result.data) == speech().tobytes()
    assert len(result.messages) == 15


def test_the_microphone(play, tone_in_the_room):
    pipeline = play("pulsesrc ! fft size=4096 message-format=summary ! fakesink")
    readings = []
    while len(readings) < 9:
        spectrum = next_spectrum(pipeline)
        assert spectrum.get_value("running-time") < 20 * Gst.SECOND
        if spectrum.get_value("peak-level") > -20:
            readings.append(
                [spectrum.get_value(f"peak-{n}") for n in ("frequency", "level")]
            )
    assert np.median(readings, axis=0) == pytest.approx([1000, -6.02], abs=0.05)


def test_killing_the_server_is_an_error_on_the_bus(play, pulse):
    pipeline = play("pulsesrc ! fft ! fftscope ! fakesink")
    next_spectrum(pipeline)
    pulse.process.kill()
    end = pipeline.get_bus().timed_pop_filtered(20 * Gst.SECOND, END)
    assert end and end.type == Gst.MessageType.ERROR


def test_messages_come_when_the_server_plays_their_audio(play, pulse):
    pipeline = play(
        "audiotestsrc ! fft sync-messages=true"
        " ! queue max-size-time=1000000000 max-size-buffers=0 ! pulsesink"
    )
    delays = []
    for _ in range(20):
        heard = next_spectrum(pipeline).get_value("running-time")
        delays.append((pipeline.get_current_running_time() - heard) / Gst.MSECOND)
    # The queue holds a second, so a message that did not wait would lead by that.
    assert min(delays[2:]) > -20 and abs(np.median(delays)) < 20
