"""fftpitch on signals whose pitch is known."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.signal import lfilter
from support import APPSINK, RATE, Gst, finish, noise, run, seek, sine, wav

EVERY_FRAME = "fftpitch interval=10000000"


def field(result, name):
    return np.array([message.get_value(name) for message in result.messages])


def cents(hz, expected):
    return 1200 * np.log2(np.maximum(hz, 1e-9) / expected)


def harmonics(hz, numbers, rate=RATE):
    return sum(
        sine(k * hz, 0.2 / k, rate // 2, rate, k)
        for k in numbers
        if k * hz < 0.45 * rate
    )


@pytest.mark.parametrize("rate", [16000, 22050, 44100, 48000, 192000])
@pytest.mark.parametrize(
    "numbers, slack", [([1], 1), (range(1, 30), 1), (range(2, 7), 2)]
)
def test_steady_tones(numbers, slack, rate):
    for hz in np.geomspace(31, 2000, 14):
        found = field(
            run("fftpitch min-frequency=30", harmonics(hz, numbers, rate), rate),
            "frequency",
        )
        assert abs(cents(found[3:8], hz)).max() < slack, hz


@pytest.mark.parametrize("hz, rate", [(25, 48000), (5000, 48000), (440, 8000)])
def test_the_ends_of_the_range(hz, rate):
    result = run(
        "fftpitch min-frequency=25 max-frequency=5000", sine(hz, 0.5, rate, rate), rate
    )
    assert abs(cents(field(result, "frequency")[6:16], hz)).max() < 1


def test_the_fields():
    result = run("fftpitch tuning=442", np.c_[sine(280, 0.2), np.zeros(RATE)])
    assert list(field(result, "stream-time")) == [
        k * 50 * Gst.MSECOND for k in range(20)
    ]
    middle = result.messages[10]
    assert middle.get_value("note") == "C#4" and middle.get_value("confidence") > 0.99
    assert middle.get_value("cents") == pytest.approx(cents(280, 442) + 800, abs=0.1)
    assert middle.get_value("level") == pytest.approx(-20, abs=0.05)


@pytest.mark.parametrize(
    "x", [np.zeros(2 * RATE), noise(2 * RATE), np.full(2 * RATE, 0.5)]
)
def test_no_pitch(x):
    result = run("fftpitch", x)
    assert not field(result, "frequency")[2:-1].any() and not any(
        field(result, "note")[2:-1]
    )


def test_each_message_describes_its_own_moment():
    hz = 200 * 2 ** (np.arange(2 * RATE) / RATE)
    result = run(EVERY_FRAME, np.sin(2 * np.pi * np.cumsum(hz) / RATE))
    expected = 200 * 2 ** (field(result, "stream-time") / Gst.SECOND)
    # 2 cents of this glide take under 2 ms.
    assert abs(cents(field(result, "frequency"), expected)[5:-5]).max() < 2


def pluck(period):
    """Karplus and Strong's string, which sounds at half a sample more."""
    burst = np.r_[lfilter([1], [1, -0.8], noise(period, seed=period)), np.zeros(RATE)]
    return 0.1 * lfilter([1], np.r_[1, np.zeros(period - 1), -0.498, -0.498], burst)


def test_plucked_strings_are_in_their_octave():
    errors = [
        cents(
            field(run(EVERY_FRAME, pluck(period)), "frequency")[5:60],
            RATE / (period + 0.5),
        )
        for period in np.geomspace(60, 1150, 16).astype(int)
    ]
    assert (abs(np.array(errors)) < 10).mean() > 0.99


def test_buffers_and_later_audio_change_nothing():
    x = harmonics(150, range(1, 9)) + 0.05 * noise(RATE // 2)
    whole = run(EVERY_FRAME, x)
    assert_array_equal(whole.audio[:, 0], x)
    for name in "frequency", "confidence", "level":
        assert_array_equal(
            field(run(EVERY_FRAME, x, block=101), name), field(whole, name)
        )
        other = run(EVERY_FRAME, np.r_[x[: 26 * RATE // 100], sine(333)])
        assert_array_equal(field(other, name)[:21], field(whole, name)[:21])


def test_a_seek_starts_afresh(tmp_path):
    second = harmonics(150, range(1, 9)).astype("f4")
    path = wav(tmp_path / "in.wav", np.r_[sine(333), second])
    pipeline = Gst.parse_launch(
        f"filesrc location={path} ! wavparse ! fftpitch ! {APPSINK}"
    )
    seek(pipeline, 1, 1.5)
    assert_array_equal(
        field(finish(pipeline), "frequency"),
        field(run("fftpitch", second), "frequency"),
    )
