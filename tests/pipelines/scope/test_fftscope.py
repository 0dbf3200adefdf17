"""Where known tones land in fftscope's pictures."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import APPSINK, RATE, Gst, finish, noise, raw_caps, run, run_parts, sine

WIDTH, HEIGHT = 600, 300
VIDEO = f"video/x-raw,width={WIDTH},height={HEIGHT},framerate=10/1"
PLAIN = "axes=false peak-caps=false"


def pictures(scope, x, fft="", video=VIDEO):
    return run(f"fft {fft} ! fftscope {scope} ! {video}", x).pictures.astype(int)


def brightness(picture):
    return picture[..., :3] @ [0.07, 0.72, 0.21]


def heights(picture):
    """Of each column's topmost pixel that is not the background."""
    lit = brightness(picture) > 12
    return np.where(lit.any(0), len(lit) - lit.argmax(0), 0)


def middle_of_maximum(values):
    return np.flatnonzero(values == values.max()).mean() + 0.5


def position(hz, scale="log"):
    return np.log(hz / 20) / np.log(24000 / 20) if scale == "log" else hz / 24000


@pytest.mark.parametrize("scale", ["log", "linear"])
@pytest.mark.parametrize("mode, slack", [("bars", 6), ("line", 2)])
def test_a_tone_has_its_place_and_height(mode, slack, scale):
    scope = f"{PLAIN} mode={mode} frequency-scale={scale} min-level=-80 max-level=-10"
    tops = heights(pictures(scope, sine(3000, 0.1))[5])
    assert middle_of_maximum(tops) == pytest.approx(
        position(3000, scale) * WIDTH, abs=slack
    )
    assert tops.max() == pytest.approx(HEIGHT * 60 / 70, abs=1.5)


@pytest.mark.parametrize("scale", ["log", "linear"])
@pytest.mark.parametrize("mode", ["spectrogram", "overview"])
def test_a_tone_has_its_row(mode, scale):
    picture = pictures(f"{PLAIN} mode={mode} frequency-scale={scale}", sine(3000))[-1]
    row = middle_of_maximum(brightness(picture[::-1, -20]))
    assert row == pytest.approx(position(3000, scale) * HEIGHT, abs=1.5)


@pytest.mark.parametrize("output", ["magnitude", "power precision=double"])
def test_other_levels_look_like_decibels(output):
    expected = heights(pictures(PLAIN, noise(RATE))[5])
    assert_allclose(
        heights(pictures(PLAIN, noise(RATE), f"output={output}")[5]), expected, atol=1
    )


def test_bands_keep_their_spacing():
    picture = pictures(
        f"{PLAIN} frequency-scale=linear", sine(1000), "bands-per-octave=1"
    )[5]
    assert middle_of_maximum(heights(picture)) == pytest.approx(5.5 * WIDTH / 10, abs=1)


@pytest.mark.parametrize(
    "scale, fft, place",
    [("log", "", np.log(3) / np.log(8)), ("linear", "", 2 / 7)]
    + [("log", "bands-per-octave=1", 2.5 / 4)],
)
@pytest.mark.parametrize("mode", ["line", "average", "overview"])
def test_the_range_of_frequencies(mode, scale, fft, place):
    scope = f"mode={mode} frequency-scale={scale} min-frequency=1000 max-frequency=8000"
    picture = pictures(f"{PLAIN} {scope}", sine(3000, 0.1), fft)[-1]
    if mode == "overview":
        found = middle_of_maximum(brightness(picture[::-1, 300])) / HEIGHT
    else:
        found = middle_of_maximum(heights(picture)) / WIDTH
    assert found == pytest.approx(place, abs=0.006)


@pytest.mark.parametrize("fft", ["", "bands=9"])
@pytest.mark.parametrize("scope", ["=30000", "=500 max-frequency=400"])
def test_an_empty_range_is_refused(scope, fft):
    chain = f"fft {fft} ! fftscope min-frequency{scope}"
    assert "leave nothing" in run(chain, noise(9000), may_fail=True).error


@pytest.mark.parametrize("hz, level", [(375, -44.2), (6000, -32.2)])
def test_tilt_turns_about_1_khz(hz, level):
    tops = heights(pictures(f"{PLAIN} mode=line tilt=3", sine(hz, 0.01))[5])
    assert tops.max() == pytest.approx(HEIGHT * (1 + level / 100), abs=1.5)


def test_the_average_is_of_power_and_lies_under_the_maximum():
    x = np.concatenate([sine(3000, 0.1), np.zeros(9 * RATE)])
    for caps, level in ("false", -30), ("true", -20):
        (picture,) = pictures(f"mode=average axes=false peak-caps={caps}", x)
        tops = heights(picture)
        assert tops.max() == pytest.approx(HEIGHT * (1 + level / 100), abs=1.5)
        assert middle_of_maximum(tops) == pytest.approx(position(3000) * WIDTH, abs=2)


def test_an_average_spans_a_change_of_format():
    parts = [
        (raw_caps("F64LE", 1, 24000), sine(3000, 1, 24000, 24000).tobytes(), 0),
        (raw_caps("F64LE", 1), sine(9000, 1, 9 * RATE).tobytes(), 10**9),
    ]
    chain = f"fft ! fftscope {PLAIN} mode=average ! {VIDEO}"
    tops = heights(run_parts(chain, parts).pictures[0])
    at = int(position(3000) * WIDTH)
    assert tops[at - 2 : at + 3].max() == pytest.approx(0.9 * HEIGHT, abs=2)


@pytest.mark.parametrize("mode", ["overview", "average"])
def test_a_still_picture_comes_after_those_of_another_mode(mode):
    pipeline = Gst.parse_launch(
        f"audiotestsrc num-buffers=50 ! fft ! fftscope name=scope ! {VIDEO} ! {APPSINK}"
    )
    scope = pipeline.get_by_name("scope")

    def switch(pad, info):
        if info.get_buffer().pts >= Gst.SECOND // 2:
            Gst.util_set_object_arg(scope, "mode", mode)
        return Gst.PadProbeReturn.OK

    scope.srcpads[0].add_probe(Gst.PadProbeType.BUFFER, switch)
    times = finish(pipeline).times
    assert len(times) == 7 and times == sorted(times)


def text_in(picture):
    return brightness(picture) > 110


def words_along(lit, space=6):
    """The middle of each run of ink that such a space sets apart."""
    ink = np.flatnonzero(lit)
    runs = np.split(ink, np.flatnonzero(np.diff(ink) > space) + 1)
    return np.array([(run[0] + run[-1] + 1) / 2 for run in runs if len(run)])


@pytest.mark.parametrize("fft", ["", "scale=note"])
def test_notes_are_labelled_at_their_frequencies(fft):
    scope = "mode=line frequency-labels=notes min-frequency=254.2 max-frequency=508.3"
    (picture,) = pictures(scope, np.zeros(99), fft, "identity")
    # The plot runs from 63 to 1252, and holds the twelve notes from C4.
    found = words_along(text_in(picture)[-25:].any(0))
    assert_allclose(found, 63 + 1189 * (np.arange(12) + 0.5) / 12, atol=3)


@pytest.mark.parametrize("axes", ["true", "false"])
def test_a_title_is_one_line_of_plain_text(axes):
    def width(title):
        scope = f'axes={axes} title="{title}"'
        lit = text_in(pictures(scope, np.zeros(99), video="identity")[0])
        assert not lit[30:48, 70:].any()
        ink = np.flatnonzero(lit[:30].any(0))
        assert ink[0] + ink[-1] == pytest.approx(1280, abs=8)
        return np.ptp(ink)

    assert width("<b>x</b>&") > 5 * width("x")
    assert width("x\ny") == width("x y")
    assert 1200 < width("long " * 9000) < 1270


def test_each_pane_is_named():
    def names(channels, mask):
        chain = "fft ! fftscope mode=overview"
        (picture,) = run(chain, np.zeros((99, channels)), mask=mask).pictures
        step = (657 + 22) // channels
        return [text_in(picture[8 + k * step :][:18, 64:110]) for k in range(channels)]

    stereo, surround, numbered = names(2, 0), names(4, 0xF), names(4, 0)
    assert_array_equal(stereo, surround[:2])
    widths = [np.ptp(np.flatnonzero(name.any(0))) for name in surround + numbered]
    assert widths[3] > 2 * max(widths[:3] + widths[4:])
    assert len({name.tobytes() for name in surround + numbered}) == 8


def test_many_channels_go_in_labelled_columns():
    x = np.zeros((RATE, 32))
    x[:, 12] = sine(1000)
    (picture,) = pictures("mode=overview", x, video="identity")
    rows, columns = np.nonzero(brightness(picture[:, :1190]) > 225)
    # The fifth pane of the second column, of four columns of eight.
    assert 330 < columns.min() < 350 and 600 < columns.max() < 630
    assert 360 < np.median(rows) < 420
    assert len(words_along(text_in(picture)[25:690, :42].any(1), 2)) >= 3 * 8


def test_a_narrow_tone_keeps_its_level():
    x = sine(15000, 0.1, 3 * RATE)
    picture = pictures(f"{PLAIN} mode=line", x, "size=65536")[15]
    assert heights(picture).max() == pytest.approx(0.8 * HEIGHT, abs=1.5)


def test_channels_are_apart():
    picture = pictures(PLAIN, np.stack([sine(300), sine(9000)], axis=1))[5]
    for pane, hz in zip(np.split(picture, 2), (300, 9000)):
        assert middle_of_maximum(heights(pane)) == pytest.approx(
            position(hz) * WIDTH, abs=8
        )


def test_caps_hold_and_then_fall():
    x = np.concatenate([sine(3000, 0.1, RATE // 2), np.zeros(4 * RATE)])
    tops = [heights(picture).max() for picture in pictures("axes=false", x)]
    assert tops[10] == tops[3] == 0.8 * HEIGHT
    assert 0 < tops[20] < tops[10] and tops[-1] == 0


def test_the_spectrogram_scrolls_in_real_time():
    x = np.zeros(4 * RATE)
    x[RATE] = 1
    frames = pictures(f"{PLAIN} mode=spectrogram history=5000000000", x, "size=256")
    for index in 19, 39:
        age = (index + 1) / 10 - 1
        column = brightness(frames[index]).sum(0).argmax()
        assert column == pytest.approx(WIDTH * (1 - age / 5), abs=2)


def test_the_spectrogram_wraps_around_its_history():
    x = np.concatenate([sine(300), sine(3000, length=RATE // 4)])
    picture = brightness(pictures(f"{PLAIN} mode=spectrogram history=500000000", x)[-1])
    for columns, hz in (slice(0, 250), 300), (slice(340, 560), 3000):
        rows = picture[::-1, columns].argmax(0)
        assert_allclose(rows, position(hz) * HEIGHT, atol=3)


def test_an_overview_loses_no_click():
    x = np.zeros(300 * RATE, "i2")
    clicks = np.array([0, 1234567, 9000001, len(x) - 1])
    x[clicks] = 32767
    (picture,) = pictures(f"{PLAIN} mode=overview", x, "post-messages=false")
    lit = np.flatnonzero(brightness(picture).mean(0) > 30)
    distances = abs(lit[:, None] - clicks * WIDTH / len(x))
    assert distances.min(0).max() < 2 and distances.min(1).max() < 2


def test_an_overview_spans_a_change_of_format():
    parts = [
        (raw_caps("F64LE", 1, 8000), sine(1000, 1, 8000, 8000).tobytes(), 0),
        (raw_caps("F64LE", 2), np.repeat(sine(9000), 2).tobytes(), 10**9),
    ]
    chain = f"fft ! fftscope {PLAIN} mode=overview ! {VIDEO}"
    (picture,) = run_parts(chain, parts).pictures
    for column, hz in (150, 1000), (450, 9000):
        row = middle_of_maximum(brightness(picture[:149:-1, column]))
        assert row == pytest.approx(position(hz) * 150, abs=2)


@pytest.mark.parametrize("colormap", ["ember", "ocean", "gray"])
def test_lightness_rises_evenly_with_level(colormap):
    x = sine(3000, 1, 20 * RATE) * np.geomspace(1e-5, 1, 20 * RATE)
    (picture,) = pictures(f"{PLAIN} mode=overview colormap={colormap}", x)
    srgb = picture[HEIGHT - 1 - int(position(3000) * HEIGHT), :, :3] / 255
    linear = np.where(srgb < 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)
    lightness = np.cbrt(linear @ [0.0722, 0.7152, 0.2126])[30:]
    steps = np.arange(len(lightness))
    assert lightness[0] < 0.2 and lightness[-1] > 0.95
    assert_allclose(
        lightness, np.polyval(np.polyfit(steps, lightness, 1), steps), atol=0.03
    )


@pytest.mark.parametrize("mode", ["bars", "line", "spectrogram", "overview"])
def test_a_transparent_background(mode):
    result = run(
        f"fft ! fftscope {PLAIN} mode={mode} transparent=true ! {VIDEO}", sine(300)
    )
    alpha = result.pictures[-1, ..., 3]
    assert result.get("format") == "BGRA"
    assert alpha[0, WIDTH // 2] == 0 and alpha.max() == 255


@pytest.mark.parametrize("mode", ["bars", "overview"])
def test_axes_have_text_in_the_margins(mode):
    picture = brightness(pictures(f"mode={mode}", np.zeros(9000), video="identity")[0])
    assert picture.shape == (720, 1280)
    assert (picture[:, :55] > 150).sum() > 200 and (picture[-25:] > 150).sum() > 200
    plain = pictures(f"mode={mode} axes=false", np.zeros(9000))[0]
    assert_array_equal(plain, np.broadcast_to(plain[0, 0], plain.shape))


@pytest.mark.parametrize("mode", ["bars", "line", "spectrogram", "overview", "average"])
@pytest.mark.parametrize("width, height", [(1, 2), (7, 5), (161, 91)])
def test_small_and_odd_sizes(mode, width, height):
    video = f"video/x-raw,width={width},height={height}"
    picture = pictures(f"mode={mode}", noise(9000, 2), video=video)[-1]
    assert picture.shape == (height, width, 4) and brightness(picture).max() > 12


@pytest.mark.parametrize("center", ["true", "false"])
@pytest.mark.parametrize("size, hop", [(8192, 4096), (8192, 512), (4096, 4096)])
@pytest.mark.parametrize("click", [24576, 73728])
def test_a_click_is_drawn_at_its_time(center, size, hop, click):
    x = np.zeros(98304)
    # Where one frame is centred on it.
    click += size // 2 % hop if center == "false" else 0
    x[click] = 1
    fft = f"size={size} hop={hop} center={center}"
    (picture,) = pictures(f"{PLAIN} mode=overview min-level=-75 max-level=-55", x, fft)
    column = middle_of_maximum(brightness(picture[50]))
    assert column == pytest.approx(click / len(x) * WIDTH, abs=1.5)
