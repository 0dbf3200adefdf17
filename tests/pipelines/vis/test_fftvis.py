"""fftvis, as players find and use it."""

import threading

import numpy as np
import pytest
from scipy.io import wavfile
from support import RATE, Gst, run, settle, sine


def tallest_bar(picture):
    return (picture[..., :3].max(2) > 40).sum(0).argmax() * 64 // picture.shape[1]


def band_of(hz):
    return int(64 * np.log(hz / 35) / np.log(16000 / 35))


def test_players_can_list_it():
    factory = Gst.ElementFactory.find("fftvis")
    assert "Visualization" in factory.get_metadata("klass") and factory.get_rank() == 0


@pytest.mark.parametrize("hz", [60, 1000, 9000])
def test_a_tone_raises_its_bar(hz):
    x = np.stack([sine(hz, 0.05), 0 * sine(1)], 1) + 0.2
    assert tallest_bar(run("fftvis", x).pictures[20]) == band_of(hz)


def test_its_children_take_properties():
    result = run("fftvis fft::bands=1 fftscope::colormap=gray", sine(1000))
    picture = result.pictures[20].astype(int)
    assert (np.ptp(picture[-9, 200:1080, :3], axis=1) < 3).all()
    assert picture[-9, 200:1080, 0].min() > 40


@pytest.mark.parametrize("player", ["playbin", "playbin3"])
def test_in_a_player_with_a_seek_and_a_swap(play, tmp_path, player):
    x = np.concatenate([sine(200, 0.05, 20 * RATE), sine(5000, 0.05, 20 * RATE)])
    wavfile.write(tmp_path / "in.wav", RATE, x.astype("f4"))
    pipeline = play(
        f"{player} uri=file://{tmp_path}/in.wav flags=audio+video+vis vis-plugin=fftvis"
        ' audio-sink="fakesink sync=true"',
        Gst.State.NULL,
    )
    seen, changed = [], threading.Condition()

    def look(pad, info):
        picture = info.get_buffer().extract_dup(0, 4 * 256 * 64)
        picture = np.frombuffer(picture, np.uint8).reshape(64, 256, 4)
        is_gray = np.ptp(picture[-2, 4 * tallest_bar(picture) + 1, :3]) < 3
        with changed:
            seen.append((tallest_bar(picture), is_gray))
            changed.notify()
        return Gst.PadProbeReturn.OK

    def wait_for(*look):
        with changed:
            assert changed.wait_for(lambda: seen[-3:] == [look] * 3, 15), seen[-9:]

    sink = Gst.parse_bin_from_description(
        "capsfilter caps=video/x-raw,format=BGRx,width=256,height=64"
        " ! fakesink sync=true",
        True,
    )
    sink.sinkpads[0].add_probe(Gst.PadProbeType.BUFFER, look)
    pipeline.props.video_sink = sink
    settle(pipeline, Gst.State.PLAYING)
    wait_for(band_of(200), False)
    assert pipeline.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH, 21 * Gst.SECOND)
    wait_for(band_of(5000), False)
    pipeline.props.vis_plugin = Gst.parse_launch("fftvis fftscope::colormap=gray")
    wait_for(band_of(5000), True)
    assert not pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR)
