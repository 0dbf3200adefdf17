"""The ways to adopt the project, each from a fresh copy of the source."""

import os
import re
import shutil

import pytest
from support import ROOT, SPEECH, command

QUICK = [
    "-Doptimization=0",
    "-Dtests=disabled",
    "-Dbenchmarks=disabled",
    "-Dexamples=disabled",
]

STATIC_APPLICATION = """
#include <gst/gst.h>
GST_PLUGIN_STATIC_DECLARE (fourier);
int main (void) {
  gst_init (NULL, NULL);
  if (gst_element_factory_find ("fft"))
    return 2;
  GST_PLUGIN_STATIC_REGISTER (fourier);
  GstElement *pipeline = gst_parse_launch (
      "audiotestsrc ! fft ! fftscope ! fakesink", NULL);
  double hz = 0;
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  GstMessage *message = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (pipeline), 20 * GST_SECOND, GST_MESSAGE_ELEMENT);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  gst_structure_get_double (gst_message_get_structure (message), "peak-frequency", &hz);
  g_print ("%.0f\\n", hz);
}
"""
PARENT_PROJECT = """
project('application', 'c')
executable('application', 'application.c', dependencies : dependency('gstfourier',
  fallback : 'gst-fourier', default_options : ['default_library=static']))
executable('example', 'example.c', dependencies : dependency('fftcore'))
"""
EXAMPLE = re.search(r"```c\n(.*?)```", (ROOT / "docs/fftcore.md").read_text(), re.S)[1]
EXAMPLE_OUTPUT = "bin 3: 512.0\n"


@pytest.fixture(autouse=True)
def outside_the_build(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GST_PLUGIN_PATH_1_0", "")
    monkeypatch.setenv("GST_REGISTRY_1_0", str(tmp_path / "registry.bin"))
    monkeypatch.delenv("LD_LIBRARY_PATH", raising=False)
    (tmp_path / "example.c").write_text(EXAMPLE)
    (tmp_path / "application.c").write_text(STATIC_APPLICATION)


def not_source(folder, names):
    patterns = ".git", "build*", ".*_cache"
    return (
        shutil.ignore_patterns(*patterns)(folder, names) if folder == str(ROOT) else []
    )


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    """A git repository of the tree as it is now, committed or not."""
    copy = tmp_path_factory.mktemp("origin") / "gst-fourier"
    shutil.copytree(ROOT, copy, ignore=not_source)
    git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for words in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]:
        command(*git, *words)
    return copy.as_uri()


def install_and_use(source, prefix, monkeypatch, *options):
    command(
        "meson",
        "setup",
        "out",
        source,
        f"--prefix={prefix}",
        "--libdir=lib",
        *QUICK,
        *options,
    )
    command("meson", "install", "-C", "out")
    shutil.rmtree("out")
    shutil.rmtree(source)
    monkeypatch.setenv(
        "PKG_CONFIG_PATH",
        f"{prefix}/lib/pkgconfig:{prefix}/lib/gstreamer-1.0/pkgconfig",
    )

    env = {**os.environ, "GST_PLUGIN_PATH_1_0": f"{prefix}/lib/gstreamer-1.0"}
    job = f"filesrc location={SPEECH} ! decodebin ! fft ! fftscope ! fakesink"
    assert (
        command("gst-launch-1.0", "-m", *job.split(), env=env).stdout.count(
            "peak-frequency"
        )
        == 15
    )

    assert "249.0" in command(prefix / "bin/gst-fourier", SPEECH, "--report").stdout
    assert (prefix / "share/man/man1/gst-fourier.1").exists()

    for linking in [f"-Wl,-rpath,{prefix}/lib"], ["-static"]:
        flags = command(
            "pkg-config", "--cflags", "--libs", "--static", "fftcore"
        ).stdout
        command("cc", "example.c", *flags.split(), *linking, "-lm")
        assert command("./a.out").stdout == EXAMPLE_OUTPUT


def test_from_a_tarball_with_a_static_plugin_and_no_cairo(url, tmp_path, monkeypatch):
    command("git", "clone", url, "clone")
    command("meson", "setup", "packing", "clone", *QUICK)
    command("meson", "dist", "-C", "packing", "--no-tests")
    (tarball,) = tmp_path.glob("packing/meson-dist/*.tar.xz")
    command("tar", "xf", tarball)
    source = tarball.name.removesuffix(".tar.xz")
    options = "-Ddefault_library=both", "-Dcairo=disabled"
    install_and_use(source, tmp_path / "prefix", monkeypatch, *options)

    flags = command("pkg-config", "--cflags", "--libs", "--static", "gstfourier").stdout
    archives = re.sub(r"-l(gstfourier|fftcore)\b", r"-l:lib\1.a", flags)
    command("cc", "application.c", *archives.split())
    assert command("./a.out").stdout == "440\n"


def test_as_a_subproject(url, tmp_path):
    (tmp_path / "meson.build").write_text(PARENT_PROJECT)
    (tmp_path / "subprojects").mkdir()
    (tmp_path / "subprojects/gst-fourier.wrap").write_text(
        f"[wrap-git]\nurl = {url}\nrevision = head\n"
    )
    command("meson", "setup", "out")
    command("meson", "compile", "-C", "out")
    assert command("out/application").stdout == "440\n"
    assert command("out/example").stdout == EXAMPLE_OUTPUT


def test_for_one_user_and_away_again(url, tmp_path):
    home, decoys = tmp_path / "a home", tmp_path / "decoys"
    (home / ".local/bin").mkdir(parents=True)
    (home / ".local/bin/other").touch()
    decoys.mkdir()
    (decoys / "python3").symlink_to("/bin/false")
    env = {"HOME": str(home), "PATH": f"{decoys}:/usr/bin:/bin"}
    env["XDG_CACHE_HOME"] = str(tmp_path / "cache")
    before = sorted(home.rglob("*"))

    command("git", "clone", url, "clone")
    for _ in range(2):
        command("clone/run", "install", "-Doptimization=0", env=env)
    shutil.rmtree("clone")
    assert str(home) in command("gst-inspect-1.0", "fft", env=env).stdout
    job = f"-m filesrc location={SPEECH} ! decodebin ! fft ! fakesink"
    assert "peak-frequency" in command("gst-launch-1.0", *job.split(), env=env).stdout
    report = home / ".local/bin/gst-fourier", SPEECH, "--report"
    assert "249.0" in command(*report, env=env).stdout
    # GStreamer now loads the installed plugin into the command, beside its own.
    in_process = {**env, "GST_REGISTRY_FORK": "no", "GST_REGISTRY": "new.bin"}
    assert not command(*report, env=in_process).stderr

    command(ROOT / "run", "uninstall", env=env)
    assert sorted(home.rglob("*")) == before
    command("gst-inspect-1.0", "--exists", "fft", env=env, status=1)
