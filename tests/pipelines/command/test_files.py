"""The command reads what FFmpeg reads: from a file, a pipe and a web server."""

import re
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import corpus
import numpy as np
import pytest
from scipy.signal import correlate
from support import COMMAND, RATE, Gst, command, decibels, web_server

BLOCK = 256
# Frames that hold the very samples.
SAMPLES = [
    f"--set={setting}"
    for setting in f"output=complex window=rectangular center=false size={BLOCK}"
    f" hop={BLOCK}".split()
]
# Where we differ from FFmpeg, and why. docs/inputs.md has the same.
ONLY_FILES = {"s24.w64", *["tta.tta"] * (Gst.version() >= (1, 26))}
# GStreamer drops the encoder's start-up samples, and FFmpeg moves the rest later.
SECONDS_APART = {"opus.webm": 0.007}
# Cut in its only chunk, which a stream would have to hold whole.
ONLY_FILES_IF_CUT = ONLY_FILES | {"s16.mov"}
# FFmpeg's own decoders clip these, so it is no measure above full scale.
CLIPPED_BY_FFMPEG = {"mp2.ts", "dts.mkv"}
# Formats whose header gives their length, so that a missing end shows. That of
# compressed WAV is in bytes only.
KNOW_THEIR_LENGTH = ".wav", ".aiff", ".flac", ".mkv", ".mp4", ".m4a", ".wv", ".tta"


@pytest.fixture(scope="module", params=corpus.FORMS)
def files(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    names = corpus.write(folder, request.param)
    expected = corpus.decode(folder, names, request.param)
    return SimpleNamespace(form=request.param, folder=folder, expected=expected)


def export(sources, out, *options, **more):
    words = *sources, "--jobs=4", "--export", out, *SAMPLES, *options
    done = command(COMMAND, *words, status=None, text=False, timeout=40, **more)
    assert done.returncode in (0, 1)
    return done.stderr.decode()


def through_pipes(files, folder):
    def feed(name):
        name = corpus.file_name(name)
        out = (folder / name).with_suffix(".npy")
        errors = export(["-"], out, input=(files.folder / name).read_bytes())
        return errors.replace("'-'", f"'{name}'")

    with ThreadPoolExecutor(3) as pool:
        return "".join(pool.map(feed, files.expected))


def compare(name, ours, theirs, form):
    """Returns what is wrong, if anything."""
    count = min(len(ours), len(theirs))
    if abs(len(ours) - len(theirs)) > (0.08 if form == "cut" else 0.03) * RATE:
        return f"lasts {len(ours) / RATE:.3f} s, not {len(theirs) / RATE:.3f}"
    # The noise after the tone, which no other shift can match.
    end = count - RATE // 10
    part = slice(end - RATE // 3, end)
    lag = correlate(ours[part], theirs[part]).argmax() - (RATE // 3 - 1)
    if abs(lag) / RATE > 0.0015 + SECONDS_APART.get(name, 0):
        return f"is {lag / RATE:+.4f} s late"
    if form == "loud" and name in CLIPPED_BY_FFMPEG:
        return None
    ours = np.pad(ours, (max(-lag, 0), 0))[max(lag, 0) :]
    seconds = [slice(k, k + RATE) for k in range(0, count - RATE, RATE)]
    a, b = ([decibels(x[s].var() + 1e-5) for s in seconds] for x in (ours, theirs))
    if np.abs(np.subtract(a, b)).max() > 0.2:
        return f"has the levels {np.round(a, 1)}, not {np.round(b, 1)}"


def check(files, folder, errors, start=0, is_stream=True):
    may_refuse = ONLY_FILES_IF_CUT if files.form == "cut" else ONLY_FILES
    problems = {}
    for name, theirs in files.expected.items():
        path = (folder / corpus.file_name(name)).with_suffix(".npy")
        said = "".join(re.findall(f".*{corpus.file_name(name)}.*", errors))
        if not path.exists():
            if not (is_stream and name in may_refuse and "only from a file" in said):
                problems[name] = said or "gave nothing"
            continue
        ours = np.fft.irfft(np.load(path)[:, 0]).ravel()
        problem = compare(name, ours, theirs[int(start * RATE) :], files.form)
        if files.form == "gap" and "no audio from 1.0" not in said and start < 4:
            problem = problem or "says nothing of the gap"
        if files.form in ("plain", "delayed", "loud") and said:
            problem = problem or said
        if (
            files.form == "cut"
            and name.endswith(KNOW_THEIR_LENGTH)
            and name != "adpcm.wav"
        ):
            problem = problem or ("audio ends at" not in said and "misses the cut")
        if problem:
            problems[name] = problem
    assert not problems, "\n".join(map(str, problems.items()))


def names_of(files):
    return [corpus.file_name(name) for name in files.expected]


@pytest.mark.parametrize("start", [0, 4.5])
def test_from_a_file(files, tmp_path, start):
    if files.form == "cut":
        start /= 3
    out, option = tmp_path / "%n.npy", f"--start={start}"
    errors = export(names_of(files), out, option, cwd=files.folder)
    check(files, tmp_path, errors, start, is_stream=False)


def test_from_a_pipe(files, tmp_path):
    check(files, tmp_path, through_pipes(files, tmp_path))


def test_from_a_server_that_cannot_seek(files, tmp_path):
    start = {"plain": 4.5, "delayed": 2.5, "gap": 3}.get(files.form, 0)
    with web_server(files.folder) as site:
        uris = [f"{site}/{name}" for name in names_of(files)]
        errors = export(uris, tmp_path / "%n.npy", f"--start={start}")
    check(files, tmp_path, errors, start)
