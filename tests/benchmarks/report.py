"""Prints the tables of docs/performance.md."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
import live  # noqa: E402
import pipelines  # noqa: E402

PARTS = ["kernels", "pipelines", "realtime", "memory", "live"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", choices=PARTS, help="one part, not all")
    parser.add_argument(
        "--peer",
        action="append",
        default=[],
        help="a shared object to time: see contenders.h",
    )
    parser.add_argument("--hours", type=float, default=1, help="of audio, for memory")
    arguments = parser.parse_args()

    build = arguments.build.resolve()
    programs = build / "tests/benchmarks"
    tool = build / "tools/gst-fourier/gst-fourier"
    os.environ["GST_PLUGIN_PATH"] = str(build / "gst/fourier")
    for part in [arguments.only] if arguments.only else PARTS:
        print(f"\n## {part.capitalize()}\n", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            if part == "kernels":
                peers = [f"--peer={os.path.abspath(path)}" for path in arguments.peer]
                words = [str(programs / part), f"--wisdom={programs}/wisdom", *peers]
                subprocess.run(words, check=True)
                subprocess.run([*words, "--audio", "--only=f32 real*"], check=True)
            elif part == "realtime":
                subprocess.run([programs / part], check=True)
            elif part == "live":
                live.print_all(Path(folder), tool)
            elif part == "pipelines":
                pipelines.print_times(Path(folder), programs / "play", tool)
                pipelines.print_features(Path(folder))
            else:
                pipelines.print_memory(Path(folder), arguments.hours)
                pipelines.print_batch_memory(Path(folder), tool)


if __name__ == "__main__":
    main()
