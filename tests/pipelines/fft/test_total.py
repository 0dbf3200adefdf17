"""The total level and detrending, against closed forms, IEC 61672 and SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal
from support import (
    RATE,
    Gst,
    decibels,
    finish,
    floats,
    noise,
    raw_caps,
    run,
    sine,
    speech,
)


@pytest.mark.parametrize(
    "settings", ["", "window=flat-top zero-pad=3", "size=1500", "bands=30 scale=bark"]
)
def test_the_total_is_the_power_of_all_tones(settings):
    x = np.stack([sine(1234.5, 0.3) + sine(7000.1, 0.4), sine(3000), 0 * sine(1)], 1)
    message = run(f"fft {settings}", x).messages[4]
    assert_allclose(floats(message, "total-levels"), [-6.02, 0, -120], atol=0.01)
    assert message.get_value("total-level") == pytest.approx(0, abs=0.01)


def test_the_total_is_smoothed_and_is_in_a_summary():
    x = np.concatenate([sine(1000, length=96000), 0 * sine(1)])
    chain = "fft hop=480 release=200000000 offset=94 message-format=summary"
    levels = [message.get_value("total-level") for message in run(chain, x).messages]
    assert levels[15] == pytest.approx(94, abs=0.01)
    assert_allclose(np.diff(levels[22:29]), decibels(np.exp(-0.5)), atol=0.01)


@pytest.mark.parametrize("precision, error", [("single", 1e-4), ("double", 1e-11)])
@pytest.mark.parametrize("size, mode", [(256, "separate"), (301, "mix")])
def test_detrend_is_scipys(size, mode, precision, error):
    x = noise(5000, 2) + [0.7, -0.2]
    chain = f"fft size={size} hop=100 channel-mode={mode} precision={precision}"
    frames = run(f"{chain} detrend=constant output=complex", x).frames
    expected = signal.stft(
        x.mean(1)[None] if mode == "mix" else x.T,
        nperseg=size,
        noverlap=size - 100,
        nfft=1 << (size - 1).bit_length(),
        detrend="constant",
    )[2]
    assert_allclose(frames, expected.transpose(2, 0, 1) * size / 2, atol=error)


# At the third octaves from 20 Hz to 20 kHz.
TABLES = {
    "a": [-50.5, -44.7, -39.4, -34.6, -30.2, -26.2, -22.5, -19.1, -16.1, -13.4, -10.9]
    + [-8.6, -6.6, -4.8, -3.2, -1.9, -0.8, 0, 0.6, 1.0, 1.2, 1.3, 1.2, 1.0, 0.5, -0.1]
    + [-1.1, -2.5, -4.3, -6.6, -9.3],
    "c": [-6.2, -4.4, -3.0, -2.0, -1.3, -0.8, -0.5, -0.3, -0.2, -0.1, 0, 0, 0, 0, 0, 0]
    + [
        0,
        0,
        0,
        -0.1,
        -0.2,
        -0.3,
        -0.5,
        -0.8,
        -1.3,
        -2.0,
        -3.0,
        -4.4,
        -6.2,
        -8.5,
        -11.2,
    ],
}


@pytest.mark.parametrize("name", TABLES)
def test_the_weighted_total_follows_the_table(name):
    chain = f"fft bands-per-octave=3 weighting={name}"
    totals = [
        run(chain, sine(hz, length=2 * RATE)).messages[17].get_value("total-level")
        for hz in 10 ** (np.arange(13, 44) / 10)
    ]
    assert_allclose(totals, TABLES[name], atol=0.1)


def weighted_energy(x, name):
    """Filters in time, at a rate at which the bilinear transform does not warp."""
    corners = [20.598997] * 2 + [12194.217] * 2 + [107.65265, 737.86223] * (name == "a")
    zeros, poles = [0] * (len(corners) - 2), -2 * np.pi * np.array(corners)
    gain = 1 / abs(signal.freqs_zpk(zeros, poles, 1, [2000 * np.pi])[1][0])
    sections = signal.zpk2sos(*signal.bilinear_zpk(zeros, poles, gain, 8 * RATE))
    return (signal.sosfilt(sections, signal.resample(x, 8 * len(x))) ** 2).sum() / 8


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("sound", ["speech", "white", "rumble"])
@pytest.mark.parametrize("bands", ["bands-per-octave=3", "size=8192 hop=1024"])
def test_the_weighted_total_is_that_of_a_filter(bands, sound, name):
    x = speech() / 32768 if sound == "speech" else noise(2 * RATE)
    if sound == "rumble":
        x = signal.lfilter(*signal.butter(2, [30, 90], "bandpass", fs=RATE), x)
    x = np.pad(x, (RATE // 4, 3 * RATE // 2))
    chain = f"fft {bands} weighting={name} interval=99000000000"
    (message,) = run(chain, x).messages
    expected = decibels(2 * weighted_energy(x, name) / len(x))
    assert message.get_value("total-level") == pytest.approx(expected, abs=0.2)


def test_integrating_from_a_change_before_the_first_frame(play):
    x, bands = noise(RATE), "bands-per-octave=3 look-ahead=true"
    pipeline = play(
        f"appsrc name=in format=time caps={raw_caps('F64LE', 1)}"
        f" ! fft name=fft {bands} ! fakesink async=false"
    )
    source, fft = map(pipeline.get_by_name, ["in", "fft"])

    def change(_, info):
        if info.get_buffer().get_size() > 800:
            fft.set_property("integrate", True)
        return Gst.PadProbeReturn.OK

    fft.sinkpads[0].add_probe(Gst.PadProbeType.BUFFER, change)
    for part in x[:100], x[100:]:
        source.emit("push-buffer", Gst.Buffer.new_wrapped(part.tobytes()))
    source.emit("end-of-stream")
    expected = run(f"fft {bands} integrate=true", x).stacked("magnitude")
    assert finish(pipeline).stacked("magnitude") == pytest.approx(expected, abs=1e-3)
