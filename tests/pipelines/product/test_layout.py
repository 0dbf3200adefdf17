"""The tree keeps the shape that docs/architecture.md gives it."""

import re
from collections import Counter
from graphlib import TopologicalSorter

from support import ROOT

# Highest first. Folders in one row may not use each other.
LAYERS = [
    ["tools/gst-fourier"],
    ["tools/gst-fourier/live"],
    ["tools/gst-fourier/input", "tools/gst-fourier/show"],
    ["tools/gst-fourier/input/decoding", "tools/gst-fourier/input/devices"],
    ["tools/gst-fourier/common"],
    ["gst/fourier"],
    ["gst/fourier/elements"],
    ["gst/fourier/interaction"],
    ["gst/fourier/drawing/modes", "gst/fourier/drawing/overlay"],
    [f"gst/fourier/{name}" for name in ("analysis", "drawing", "files")],
    [f"gst/fourier/{name}" for name in ("classes", "files/curve", "drawing/parts")],
    ["gst/fourier/flow"],
    ["gst/fourier/workarounds"],
    ["gst/fourier/common"],
    ["fftcore/analysers"],
    ["fftcore/measure", "fftcore/music"],
    ["fftcore/spectrum"],
    ["fftcore/frames"],
    ["fftcore/transform"],
    ["fftcore/transform/passes", "fftcore/transform/mixed"],
    [f"fftcore/transform/{name}" for name in ("textbook", "tables", "vector")],
    ["fftcore/base/simd"],
    ["fftcore/base"],
    ["fftcore/include/fftcore"],
]
DEPTHS = {ROOT / name: k for k, layer in enumerate(LAYERS) for name in layer}
SOURCES = [
    path for top in ("fftcore", "gst", "tools") for path in (ROOT / top).rglob("*.[ch]")
]


def includes(path):
    roots = (
        path.parent,
        ROOT / "gst/fourier",
        ROOT / "tools/gst-fourier",
        ROOT / "fftcore",
        ROOT / "fftcore/include",
    )
    for name in re.findall(r'^#include ["<](.*)[">]', path.read_text(), re.M):
        yield from [(r / name).resolve() for r in roots if (r / name).is_file()][:1]


def test_no_include_points_upward_or_sideways():
    pairs = [(path, header) for path in SOURCES for header in includes(path)]
    assert len(pairs) > len(SOURCES)
    for path, header in pairs:
        below = DEPTHS[header.parent] > DEPTHS[path.parent]
        assert below or header.parent == path.parent, f"{path} includes {header}"


def test_no_two_modules_include_each_other():
    def module(path):
        return path.parent / path.stem.removesuffix("_tmpl")

    graph = TopologicalSorter()
    for path in SOURCES:
        graph.add(module(path), *{module(h) for h in includes(path)} - {module(path)})
    graph.prepare()


def test_no_folder_is_crowded():
    tests = [p for p in (ROOT / "tests").rglob("*") if p.suffix in (".c", ".h", ".py")]
    assert max(Counter(path.parent for path in SOURCES + tests).values()) <= 20


def test_each_file_names_its_licence():
    line = "SPDX-License-Identifier: LGPL-2.1-or-later"
    assert [path for path in SOURCES if line not in path.read_text()[:3000]] == []


def test_each_file_begins_with_its_job():
    for path in SOURCES:
        assert re.sub(r"/\* SPDX.*\n", "", path.read_text()).startswith("/*"), path
