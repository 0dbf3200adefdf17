"""Correction files, as people save them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import RATE, Gst, finish, floats, noise, run, settle, sine

ROWS = [(20, -3.5), (100.5, 1.25), (1000, 0), (12500, 4.75)]
HZ = np.fft.rfftfreq(2048, 1 / RATE)


def table(form, rows=ROWS, end="\n"):
    return "".join(form.format(*row) + end for row in rows)


def european(text):
    return text.translate(str.maketrans(".,", ",."))


PLAIN = table("{} {}")
SHEET = "Mikrofon für Küche\nFrequenz;Pegel (dB)\n" + european(table("{};{}"))
FORMS = {
    "plain": PLAIN,
    "umik": '"Sens Factor =-1.2dB, SERNO: 1234567"\r\n"Auto-generated 90-degree"\r\n'
    + table("{:.3f}\t{:.4f}", end="\r\n"),
    "dayton": "*1000Hz\t-38.5\r\n\t\r\n" + table("{:.2f}\t{}\t0", end="\r\n"),
    "rew": "* Made by REW\n; more\n# 1 2\n0 -150 0\n" + table("   {}, {}, -12.5"),
    "smaart": "Frequency (Hz)\tdB\tdeg\tCoherence\n" + table("{}\t{}\t170\t0.98"),
    "comments": table("{} {} ; at 1 m") + table("{}\t{} # again", ROWS[-1:]),
    "falling": table("{},{}", ROWS[::-1]),
    "old mac": table("{}|{}", end="\r").strip(),
    "units": table("{:e} Hz  {:+} dB") + "\x1a",
    "typeset": table("{}\u00a0{}").replace("-", "\u2212"),
    "full width": PLAIN.replace("2", "\uff12"),
    "long rows": table("{};{}" + ";1" * 500000),
    "quoted": '"Hz","dB"\n' + table('"{}","{}",""') + ",,\n",
    "quoted commas": european(table('"{}"."{}"')),
    "decimal commas": european(table("{} {} 0.5")),
    "thousands": european(table("{:,};{}")),
    "quoted thousands": table('"{:,}",{}'),
    "spaced thousands": table("{:_};{}").replace("_", "\u202f").replace(".", ","),
    "quoted angle": '"Sens Factor =-1.2dB"\n"90 degrees"\n' + PLAIN,
    "angle": "0 deg\n90\u00b0\n" + PLAIN,
    "quoted title": "'2024 calibration',,\n" + table("{},{}"),
    "numbered title": "2024 calibration\nHz dB\n" + PLAIN,
    **{
        name: SHEET.encode(name)
        for name in "utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp1252 cp850".split()
    },
}


def analyse(path, content, settings="", x=noise(3000), **options):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return run(f'fft {settings} correction-file="{path}"', x, **options)


@pytest.mark.parametrize("name", FORMS)
def test_every_form_is_subtracted_in_log_frequency(name, tmp_path):
    result = analyse(tmp_path / "mic.txt", FORMS[name])
    hz, levels = np.transpose(ROWS)
    curve = np.interp(np.log(HZ + 1e-9), np.log(hz), levels)
    assert_allclose(result.frames, run("fft", noise(3000)).frames - curve, atol=1e-4)


@pytest.mark.parametrize(
    "text, line, words",
    [
        ("", 1, "two rows"),
        ("Hz dB\n20 1\n", 2, "two rows"),
        ("20 1\r\n30 x\r\n40 1\r\n", 2, "not a frequency and a level"),
        ("Hz dB\n20 n/a\n30 1\n40 1\n", 2, "not a frequency and a level"),
        ("Hz,dB\nabout 20,1\n30,1\n40,1\n", 2, "not a frequency and a level"),
        ("NaN,1\n30,1\n40,1\n", 1, "not a frequency and a level"),
        ("20,1\n#DIV/0!,1\n40,1\n", 2, "not a frequency and a level"),
        ("20 1\n30\n40 1\n", 2, "not a frequency and a level"),
        ("20;1,5\n30;1,5\n40;1.5\n", 3, "not a frequency and a level"),
        ("20,1,0\n30,,45\n", 2, "not a frequency and a level"),
        ("20 1\n30 nan\n", 2, "not a frequency and a level"),
        ("20 1\n30 1.5.2\n", 2, "not a frequency and a level"),
        ("20 1\n30 2\nmean 1.5\n", 3, "not a frequency and a level"),
        ("20,5,1,25\n30,5,1,5\n", 1, "not a frequency and a level"),
        ("20\t1\t0\n30\t\t45\n", 2, "empty cell"),
        ("20 1\n\n20 2\n", 3, "repeats a frequency"),
        ("20 1\n40 1\n30 1\n", 3, "direction"),
        ("-20 1\n40 1\n", 1, "no sound"),
        ("20 1\n40 1e999\n", 2, "outside"),
        ("# mic\n1.000;3\n2.000;4\n", 2, "two ways"),
        ("f (kHz),dB\n0.02,1\n20,1\n", 1, "kHz"),
    ],
)
def test_a_bad_file_is_named_with_its_line(text, line, words, tmp_path):
    error = analyse(tmp_path / "mic.txt", text, may_fail=True).error
    assert error.startswith(f'Line {line} of the correction file "{tmp_path}/mic.txt"')
    assert words in error


def test_files_that_cannot_be_read(tmp_path):
    for path in tmp_path / "none", tmp_path:
        error = run(f"fft correction-file={path}", noise(9), may_fail=True).error
        assert f'"{path}" cannot be read' in error
    padded = PLAIN.ljust(16 << 20)
    assert not analyse(tmp_path / "big", padded).error
    assert "16 MiB" in analyse(tmp_path / "big", padded + " ", may_fail=True).error
    error = analyse(tmp_path / "mic", PLAIN, "output=phase", may_fail=True).error
    assert "correction-file works on levels" in error


def test_bands_peaks_and_the_total_are_corrected(tmp_path):
    settings = "bands-per-octave=3 weighting=c offset=100"
    x = sine(100.5, length=2 * RATE)
    message = analyse(tmp_path / "mic", PLAIN, settings, x).messages[17]
    levels = [message.get_value(name) for name in ("peak-level", "total-level")]
    levels.append(floats(message, "magnitude")[7])
    assert_allclose(levels, 100 - 0.3 - 1.25, atol=0.05)


def test_levels_stay_finite(tmp_path):
    settings = "offset=200 release=1000000 bands=9"
    result = analyse(tmp_path / "mic", "1 -100\n2 -100", settings, noise(9000) * 1e9)
    assert np.isfinite(result.frames).all()


def test_a_bad_file_while_playing_leaves_the_old_curve(tmp_path, play):
    good, bad = tmp_path / "good", tmp_path / "bad"
    good.write_text("20 6\n20000 6\n")
    bad.write_text("20 6\nnone\n")
    pipeline = play(
        "audiotestsrc num-buffers=50 volume=1"
        f" ! fft name=fft correction-file={good} ! fakesink",
        Gst.State.PAUSED,
    )
    settle(pipeline)
    fft = pipeline.get_by_name("fft")
    good.unlink()
    fft.set_properties(correction_file=str(bad), threshold=-100)
    result = finish(pipeline)
    assert len(result.warnings) == 1 and "Line 2" in result.warnings[0]
    assert fft.props.correction_file == str(good)
    assert result.messages[5].get_value("total-level") == pytest.approx(-6, abs=0.01)
    fft.props.correction_file = None
    level = finish(pipeline).messages[5].get_value("total-level")
    assert level == pytest.approx(0, abs=0.01)
