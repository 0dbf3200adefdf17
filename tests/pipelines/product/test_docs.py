"""The pipelines and snippets in the docs and in the elements' comments run."""

import os
import re
import select
import shlex
import signal
import subprocess
import sys

import numpy as np
import pytest
from support import COMMAND, ROOT, SPEECH, chained_ogg, command, launch
from test_interface import ELEMENTS, describe_element, interface

SOURCE = f"filesrc location={SPEECH} ! wavparse"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SOURCES = sorted((ROOT / "gst").rglob("*.c"))
PIPELINES = {
    line: None
    for path in PAGES + SOURCES
    for line in re.findall(
        r"^[ *]*(gst-launch-1\.0 .*)", re.sub(r"\\\n[ *]*", "", path.read_text()), re.M
    )
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Has the file that the docs read, and no screen."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GST_PLUGIN_FEATURE_RANK", "fakevideosink:MAX")
    launch(f"{SOURCE} ! flacenc ! filesink location=speech.flac")
    chained_ogg(tmp_path / "radio.ogg")
    (tmp_path / "microphone.txt").write_text("20 -1\n20000 2\n")
    return tmp_path


@pytest.mark.parametrize("line", PIPELINES)
def test_pipeline(line, folder, pulse):
    words = shlex.split(line.replace("$PWD", str(folder)), comments=True)
    live = re.search(r"autoaudiosrc|pulsesrc", line)
    if not live:
        assert "ERROR" not in command(*words).stderr
    else:
        with subprocess.Popen(
            words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
        ) as program:
            complained = select.select([program.stderr], [], [], 1.5)[0]
            program.send_signal(signal.SIGINT)
            assert not complained, program.stderr.read()
        assert program.returncode == 0
    for path in re.findall(r"filesink location=([\w.]+)", line):
        assert os.path.getsize(path) > 0
    if "radio.ogg" in line:
        loudest = np.load("radio.npy")[:, 0].argmax(1)
        # The bands of 1 and 3 kHz, for a second each.
        assert (loudest == 22).sum() > 40 and (loudest == 29).sum() > 40


def test_commands(folder, tone_in_the_room):
    command(sys.executable, ROOT / "tests/examples/groove.py", "groove.wav")
    text = "".join(page.read_text() for page in PAGES)
    lines = re.findall(r"^gst-fourier (.*)", text, re.M)
    assert len(lines) > 8
    for line in lines:
        done = command(COMMAND, *shlex.split(line, comments=True))
        assert done.stdout and not done.stderr


def test_every_option_is_documented():
    manual = (ROOT / "tools/gst-fourier/gst-fourier.1").read_text().replace("\\-", "-")
    for option in re.findall(r"--[\w-]+", command(COMMAND, "--help").stdout):
        assert (
            option in manual and f"`{option}" in (ROOT / "docs/command.md").read_text()
        )


def test_the_python_that_reads_our_files(folder):
    text = (ROOT / "docs/formats.md").read_text()
    for name in "csv", "jsonl", "npy":
        launch(
            f"{SOURCE} ! fft ! fftenc format={name} ! filesink location=speech.{name}"
        )
    snippets = re.findall(r"```python\n(.*?)```", text, re.S)
    assert [command(sys.executable, "-c", code).stdout for code in snippets] == [
        "(68, 1025)\n",
        "68 1025\n",
        "(68, 1, 1025)\n",
    ]


def test_the_python_that_clamps_whispers_features(folder):
    launch(
        f"{SOURCE} ! audioresample ! fftmel ! fftenc format=npy"
        " ! filesink location=speech.npy"
    )
    code = re.search(
        r"```python\n(.*?)```", (ROOT / "docs/fftmel.md").read_text(), re.S
    )[1]
    code += "print(features.shape, f'{numpy.ptp(features):.3f}')"
    assert command(sys.executable, "-c", code).stdout == "(80, 142) 2.000\n"


def test_every_property_and_field_is_documented():
    pages = {name: (ROOT / f"docs/{name}.md").read_text() for name in ELEMENTS}
    pages["fft"] += "".join(
        (ROOT / f"docs/{n}.md").read_text() for n in ("analysis", "windows")
    )
    pages["spectrum"] = pages["fftspectrum"]
    pages["application/x-spectrum"] = (ROOT / "docs/formats.md").read_text()
    for line in interface():
        kind, name, *rest = line.split()
        if kind in ("property", "message", "caps", "value", "signal"):
            page, word = name.split(".")
            assert f"`{rest[0] if kind == 'value' else word}`" in pages[page], line


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def documented_defaults(page):
    """From rows of the form | `a`, `b` | 1, 2 |, where one value may serve all."""
    table = re.search(r"^\| Property \| Default .*?\n\n", page + "\n", re.M | re.S)
    for row in table[0].splitlines()[2:-1] if table else []:
        names, values = [c.replace("`", "").split(",") for c in row.split("|")[1:3]]
        for name, value in zip(names, values * len(names)):
            yield name.strip(), value.strip().replace("−", "-")


@pytest.mark.parametrize("name", ELEMENTS)
def test_the_defaults_are_the_elements(name):
    documented = dict(documented_defaults((ROOT / f"docs/{name}.md").read_text()))
    pattern = rf"^property {name}\.(\S+) \S+ default (\S+)"
    actual = dict(re.findall(pattern, "\n".join(describe_element(name)), re.M))
    assert documented.keys() == actual.keys()
    for key, value in actual.items():
        is_number = re.fullmatch(r"-?[\d.]+", value)
        read = float if is_number else str.lower
        assert read(documented[key]) == read(value), key
