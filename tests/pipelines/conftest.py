import os
import re
import subprocess

import pytest
from servers import pulseaudio
from support import Gst


MESON_SKIP = 77
skipped = []


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    """A test that failed for want of a stock element is skipped, and says so."""
    report = (yield).get_result()
    cause = str(call.excinfo.value) if report.failed and call.excinfo else ""
    missing = re.search(r'no element \\?"(?!i?fft)(\w+)', cause)
    if missing and not Gst.ElementFactory.find(missing[1]):
        report.outcome = "skipped"
        report.longrepr = item.nodeid, 0, f"the element {missing[1]} is not installed"
    if report.skipped:
        skipped.append(item)


def pytest_sessionfinish(session):
    if skipped and session.exitstatus == 0:
        session.exitstatus = 1 if os.environ.get("NO_SKIPS") else MESON_SKIP


@pytest.fixture(autouse=True)
def no_real_sound_server(monkeypatch, tmp_path):
    monkeypatch.setenv("PULSE_SERVER", f"unix:{tmp_path}/no-server")
    monkeypatch.setenv("PIPEWIRE_RUNTIME_DIR", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def pulse(monkeypatch):
    """A private PulseAudio server whose only source is a null sink's monitor."""
    with pulseaudio(monkeypatch) as server:
        yield server


@pytest.fixture
def tone_in_the_room(pulse):
    """1 kHz at half scale."""
    player = subprocess.Popen(
        "gst-launch-1.0 -q audiotestsrc freq=1000 volume=0.5"
        " ! audio/x-raw,rate=48000,channels=2 ! pulsesink buffer-time=1000000".split()
    )
    yield pulse
    player.kill()
    player.wait()


@pytest.fixture
def play():
    """Starts pipelines, and stops them when the test is over."""
    pipelines = []

    def start(description, state=Gst.State.PLAYING):
        pipelines.append(Gst.parse_launch(description))
        pipelines[-1].set_state(state)
        return pipelines[-1]

    yield start
    for pipeline in pipelines:
        pipeline.set_state(Gst.State.NULL)
