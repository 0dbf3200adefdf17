"""What people who know GStreamer expect of a plugin and of its tools."""

import os
import re

import pytest
from support import COMMAND, ROOT, SPEECH, Gst, command, launch
from test_interface import ELEMENTS

CHAINS = {
    "fft": "fft",
    "fftmel": "fftmel model=kaldi",
    "ifft": "fft output=complex ! ifft",
    "fftscope": "fft ! fftscope",
    "fftenc": "fft ! fftenc",
    "fftspectrum": "fftspectrum",
    "fftvis": "fftvis",
}


def log_of(chain, categories):
    env = {**os.environ, "GST_DEBUG": categories, "GST_DEBUG_NO_COLOR": "1"}
    return launch(f"audiotestsrc num-buffers=9 ! {chain} ! fakesink", env=env).stderr


@pytest.mark.parametrize("name", ELEMENTS)
def test_each_element_logs_under_its_own_name(name):
    log = log_of(CHAINS.get(name, name), f"{name}:5")
    assert set(re.findall(r"DEBUG +(\w+) ", log)) == {name}


@pytest.mark.parametrize("name", ["fft", "fftmel"])
def test_the_log_tells_the_story(name):
    story = "input is.*settings are in use.*output is.*latency.*run starts.*draining"
    assert re.search(story, log_of(CHAINS[name], f"{name}:5"), re.S)


def test_the_log_names_dropped_messages():
    log = log_of("audio/x-raw,rate=100 ! fft sync-messages=true", "fft:5")
    assert re.search(r"dropping \d+ waiting messages", log)


def test_one_version_everywhere():
    header = (ROOT / "fftcore/include/fftcore/fftcore.h").read_text()
    version = ".".join(re.findall(r"#define FFTCORE_VERSION_\w+ (\d+)", header))
    assert Gst.Registry.get().find_plugin("fourier").get_version() == version
    assert command(COMMAND, "--version").stdout == f"gst-fourier {version}\n"


def test_the_command_takes_gstreamers_options_and_dumps_graphs(tmp_path):
    env = {**os.environ, "GST_DEBUG_DUMP_DOT_DIR": str(tmp_path)}
    done = command(COMMAND, SPEECH, "--report", "--gst-debug=fft:5", env=env)
    assert "draining" in done.stderr and "249.0" in done.stdout
    (graph,) = tmp_path.glob("*.ended.dot")
    assert "GstFourierFft" in graph.read_text()
