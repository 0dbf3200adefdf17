"""The reports, pictures and exports of the gst-fourier command."""

import filecmp
import os
import re
import resource
import shutil
import signal
import subprocess
from contextlib import contextmanager

import numpy as np
import pytest
from scipy.signal import butter, sosfilt
from support import (
    APPSINK,
    COMMAND,
    RATE,
    ROOT,
    SPEECH,
    Gst,
    check_failure,
    command,
    decibels,
    finish,
    noise,
    reports,
    sine,
    speech,
    wait_until,
    wav,
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


CASES = {
    "192 kHz": (50, 0.5, 192000, 3, 0, 1),
    "384 kHz": (50, 0.5, 384000, 3, 0, 1),
    "slow": (3, 0.5, 50, 60, 0, 1),
    "ultrasound": (110000, 0.5, 384000, 1, 0, 1),
    "offset": (1000, 0.05, RATE, 1, 0.1, 1),
    "one of six": (1000, 0.5, RATE, 1, 0, 6),
}


@pytest.mark.parametrize("case", CASES)
def test_it_is_right_with_no_options(case):
    hz, amplitude, rate, seconds, offset, channels = CASES[case]
    x = np.full((seconds * rate, channels), float(offset))
    x[:, -1] += sine(hz, amplitude, len(x), rate)
    level = decibels(amplitude**2)
    lines = command(COMMAND, wav("in.wav", x, rate)).stdout.splitlines()
    middle = lines[2 * len(lines) // 3]
    assert f"{hz:.1f} Hz {level:6.1f} dB" in middle
    assert f"total {level:6.1f} dB" in middle and re.search(r"\|.*[*#%].*\|", middle)
    channel = reports("in.wav")[0]["channels"][-1]
    assert channel["peak-frequency"] == pytest.approx(hz, abs=0.05)
    assert channel["level"] == pytest.approx(level, abs=0.05)
    assert channel["peak-level"] == pytest.approx(level, abs=0.3)
    assert max(channel["band-levels"]) == pytest.approx(level, abs=0.3)


def test_the_fields_of_a_report():
    x = np.stack([sine(100, 0.5, 9 * RATE), np.zeros(9 * RATE)], 1)
    (report,) = reports(wav("in.wav", x))
    tone, silence = report.pop("channels")
    assert report == {
        "version": 1,
        "file": "in.wav",
        "codec": "PCM",
        "bit-rate": 64 * RATE,
        "cut-off": None,
        "duration": 9,
        "rate": RATE,
        "band-frequencies": pytest.approx(10 ** (np.arange(13, 44) / 10), rel=1e-5),
    }
    assert np.argmax(tone.pop("band-levels")) == 7 and tone.pop("peak-note") == "G2"
    expected = {"level": -6, "level-a": -25.1, "peak-level": -6, "peak-frequency": 100}
    expected |= {"sample-peak": -6, "clipped": 0}
    # The tone's abrupt start is a click, which A weighting favours.
    assert -25.2 < tone.pop("level-a-max") < -24.5
    assert tone == pytest.approx(expected, abs=0.1)
    assert (silence["level"], silence["peak-note"]) == (-120, None)
    table = command(COMMAND, "in.wav", "--report", "--set", "offset=100").stdout
    assert re.search(r"\n +L +94\.0 +74\.[89] +100\.0 +94\.0 +G2 \+35 ", table)


@pytest.mark.parametrize("length", [500, 5000, 68545])
@pytest.mark.parametrize("sound", ["noise", "speech"])
def test_the_level_is_the_mean_square(sound, length):
    x = (
        noise(length)
        if sound == "noise"
        else np.resize(speech()[6000:] / 2**15, length)
    )
    level = reports(wav("in.wav", x))[0]["channels"][0]["level"]
    assert level == pytest.approx(decibels(2 * x.var()), abs=0.05)


def band_filter_levels(x, centres):
    """Of 8th-order Butterworth bands, with time for each to ring out."""
    padded = np.pad(x, (0, 2 * RATE))
    edges = np.outer(centres, [10**-0.05, 10**0.05])
    filters = (butter(8, pair, "bandpass", fs=RATE, output="sos") for pair in edges)
    return [decibels(2 * np.sum(sosfilt(f, padded) ** 2) / len(x)) for f in filters]


@pytest.mark.parametrize("place", [0, RATE // 2, RATE - 1, "room"])
def test_bands_are_right_wherever_the_sound_lies(place):
    x = np.zeros(RATE)
    if place == "room":
        x = 0.002 * noise(RATE) * np.exp(-np.arange(RATE) / 2000)
    x[0 if place == "room" else place] = 0.9
    (report,) = reports(wav("in.wav", x))
    expected = band_filter_levels(x, report["band-frequencies"])
    assert report["channels"][0]["band-levels"] == pytest.approx(expected, abs=0.3)


def test_settings_reach_the_report_or_are_named():
    wav("in.wav", sine(50, 0.5, 3 * RATE))

    def centres(setting):
        return reports("in.wav", "--set", setting)[0]["band-frequencies"]

    assert len(centres("bands=10")) == 10
    assert np.ptp(np.diff(np.log1p(np.divide(centres("scale=mel"), 700)))) < 1e-4
    assert max(centres("max-frequency=100")) == 100
    done = command(COMMAND, "in.wav", "--report", "--set", "peaks=5")
    assert "--set peaks=5 cannot change" in done.stderr
    done = command(COMMAND, "in.wav", "--report", "--set", "weighting=c")
    assert (
        re.search(r"dB\(C\) +dB\(A\).*\n +1 +-7\.3 ", done.stdout) and not done.stderr
    )
    assert reports("in.wav", "--set", "weighting=c")[0]["weighting"] == "c"


@pytest.mark.parametrize(
    "lowest, shown",
    [(20, "20 Hz"), (125, "126 Hz"), (1000, "1 kHz"), (4000, "3.98 kHz")],
)
def test_the_table_names_its_range(lowest, shown):
    words = wav("in.wav", noise(RATE)), "--report", f"--set=min-frequency={lowest}"
    assert f" {shown} to 20 kHz\n" in command(COMMAND, *words).stdout


def picture_of(*arguments):
    command(COMMAND, *arguments, "--picture", "out.png", "--set", "colormap=gray")
    decode = (
        "filesrc location=out.png ! pngdec ! videoconvert ! video/x-raw,format=BGRx"
    )
    return finish(Gst.parse_launch(f"{decode} ! {APPSINK}")).pictures[0, ..., 1] * 1.0


def plot_of(x):
    """From 18 Hz up, without the margins."""
    return picture_of(wav("in.wav", x))[684:55:-1, 63:1196]


def row_of(hz):
    return 629 * np.log(hz / 18) / np.log(24000 / 18) - 0.5


def test_a_bass_line_is_separate_notes():
    notes = [41.2, 49, 55, 61.7, 73.4]
    plot = plot_of(np.concatenate([sine(hz, 0.2, 2 * RATE) for hz in notes]))
    for k, hz in enumerate(notes):
        column = plot[:, 1133 * (2 * k + 1) // 10]
        lit = np.flatnonzero(column > 0.8 * column.max())
        assert lit.mean() == pytest.approx(row_of(hz), abs=1.5)
        assert np.ptp(lit) < row_of(hz * 2 ** (1 / 6)) - row_of(hz)


def test_noise_shows_no_seam():
    length = 1 << 22
    phases = np.exp(1j * np.pi * noise(length // 2 + 1))
    pink = np.fft.irfft(phases / np.sqrt(np.arange(length // 2 + 1) + 1)) * 3e4
    rows = plot_of(pink).mean(1)[int(row_of(40)) : int(row_of(20000))]
    steps = np.diff(np.convolve(rows, np.ones(8) / 8, "valid")[::8])
    # A dB is about three shades.
    assert np.abs(steps).max() < 3


def test_the_title_has_the_name_rate_and_channels():
    def title(name, rate=RATE, channels=1):
        return picture_of(wav(name, np.zeros((999, channels)), rate))[:28].tobytes()

    os.mkdir("in")
    assert title("a.wav") == title("in/a.wav")
    others = title("<b>a.wav"), title("a.wav", 8000), title("a.wav", RATE, 6)
    assert len({title("a.wav"), *others}) == 4
    assert picture_of("a.wav", "--size", "300x200").shape == (200, 300)


@pytest.mark.parametrize("channels", [63, 64, 256])
def test_very_many_channels(channels):
    x = np.zeros((9000, channels))
    x[:, -1] = sine(1000, 0.5, 9000)
    (report,) = reports(wav("in.wav", x), "--picture", "out.png")
    levels = [channel["level"] for channel in report["channels"]]
    assert levels == pytest.approx([-120] * (channels - 1) + [-6.02], abs=0.05)


def test_a_warning_is_printed_once():
    path = wav("in.wav", np.array([0, np.nan] * 999))
    errors = command(COMMAND, path, "--report", "--picture", "out.png").stderr
    assert errors.count("NaN") == 1


def test_exports():
    wav("in.wav", sine(60, 0.5, 3 * RATE))
    for name in "out.csv", "out.npy", "out.jsonl":
        command(COMMAND, "in.wav", "--export", name)
    hz = np.array(open("out.csv").readline().split(",")[2:], float)
    frames = np.load("out.npy")
    assert hz[frames[70, 0].argmax()] == pytest.approx(60, rel=0.02)
    assert len(open("out.jsonl").readlines()) == 1 + len(frames)
    for setting, bins in (
        ("bands=0", 1025),
        ("output=complex", 1025),
        ("scale=note", 125),
    ):
        command(COMMAND, "in.wav", "--export", "out.npy", "--set", setting)
        assert np.load("out.npy").shape == (142, 1, bins)


def test_many_files_go_on_past_a_bad_one():
    names = [wav(f"{k}.wav", sine(100 * k, length=RATE * (9 - k))) for k in range(1, 7)]
    shutil.copy(ROOT / "COPYING", "bad.wav")
    words = *names[:2], "bad.wav", "none.wav", *names[2:], "--picture", "%n-%%n.png"
    assert [r["file"] for r in reports(*words, "--jobs=3", status=1)] == names
    errors = command(COMMAND, *words, status=1).stderr.splitlines()
    assert sorted(re.search("'(.*)'", e)[1] for e in errors) == ["bad.wav", "none.wav"]
    made = sorted(set(os.listdir()) - {*names, "bad.wav"})
    assert made == [f"{k}-%n.png" for k in range(1, 7)]


def test_names_stay_text():
    name = b'-a ! b"\\ \x1b[2J\n%n <i>\xc2\x9b\xff.wav'
    shutil.copy(SPEECH, name)
    words = "--picture", "%n.png", "--", os.fsdecode(name)
    assert reports(*words)[0]["file"] == name.decode(errors="replace")
    assert os.path.exists(name[:-3] + b"png")
    for done in (
        command(COMMAND, *words),
        command(COMMAND, "--report", *words),
        command(COMMAND, "\x1b[2J\n", status=1),
    ):
        assert "?[2J?" in done.stdout + done.stderr


def test_clashes_are_refused_at_the_start():
    os.mkdir("other")
    for name in "a.wav", "other/a.flac", "b.png":
        shutil.copy(SPEECH, name)
    os.link("b.png", "hard.png")
    os.symlink("b.png", "soft.png")
    before = sorted(os.listdir())
    check_failure("both write", "a.wav", "b.png", "--picture", "x.png")
    check_failure("both write", "a.wav", "other/a.flac", "--export", "%n.csv")
    check_failure("both write", "a.wav", "--export", "x.csv", "--picture", "./x.csv")
    check_failure("would overwrite", "a.wav", "b.png", "--picture", "other/../%n.png")
    for name in "hard.png", "soft.png":
        check_failure("would overwrite", "b.png", "--picture", name)
    check_failure("Cannot write", "a.wav", "--picture", "nowhere/x.png")
    assert sorted(os.listdir()) == before


def test_no_output_replaces_a_file_of_another_kind():
    for name in "a.flac", "b.flac", "c.csv", "d.npy", "e.png", "f":
        shutil.copy(SPEECH, name)
    for name in "a.flac", "e.png", "f":
        check_failure("is no PNG file", "--picture", name, "b.flac")
    for name in "c.csv", "d.npy":
        check_failure("left alone", "--export", name, "b.flac")
    check_failure("no name for it", "b.flac", "--picture", "new.JPG")
    assert all(filecmp.cmp(SPEECH, name, False) for name in os.listdir())
    open("empty.png", "w").close()
    for name in 2 * ["empty.png", "plain", "take.2"]:
        command(COMMAND, "b.flac", "--picture", name)
        assert open(name, "rb").read(4) == b"\x89PNG"


def test_a_dash_is_standard_output():
    words = COMMAND, SPEECH, "--picture", "-", "--export", "out.csv"
    picture = command(*words, text=False).stdout
    assert picture.startswith(b"\x89PNG") and picture[-8:-4] == b"IEND"
    assert command(COMMAND, SPEECH, "--export", "-").stdout == open("out.csv").read()
    check_failure("needs standard output", SPEECH, "--picture=-", "--report")
    check_failure("both write", SPEECH, "--picture=-", "--export=-")
    assert os.listdir() == ["out.csv"]


@pytest.mark.parametrize("option", ["--picture", "--export"])
def test_a_failure_keeps_the_old_file(option):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999))

    command(COMMAND, SPEECH, option, "out.csv")
    os.chmod("out.csv", 0o640)
    old = open("out.csv", "rb").read()
    check_failure("has no audio", ROOT / "COPYING", option, "out.csv")
    env = {**os.environ, "GST_REGISTRY_UPDATE": "no"}
    check_failure("Cannot write", SPEECH, option, "out.csv", preexec_fn=limit, env=env)
    assert os.listdir() == ["out.csv"] and open("out.csv", "rb").read() == old
    command(COMMAND, SPEECH, option, "out.csv")
    assert os.stat("out.csv").st_mode & 0o777 == 0o640


@contextmanager
def running_export(samples, hangup):
    """An export under way, which was handed `hangup` as the action for SIGHUP."""
    wav("in.wav", noise(samples))
    with subprocess.Popen(
        [COMMAND, "in.wav", "--export", "out.csv", "--set", "hop=1"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, hangup),
    ) as program:
        wait_until(lambda: len(os.listdir()) >= 2)
        yield program


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interruption_leaves_nothing(number):
    with running_export(60 * RATE, signal.SIG_DFL) as program:
        program.send_signal(number)
        assert b"Interrupted" in program.stderr.read()
    assert program.returncode == 1 and os.listdir() == ["in.wav"]


def test_an_export_under_nohup_outlives_its_terminal():
    with running_export(RATE // 4, signal.SIG_IGN) as program:
        program.send_signal(signal.SIGHUP)
        assert program.stderr.read() == b""
    assert program.returncode == 0 and sorted(os.listdir()) == ["in.wav", "out.csv"]
