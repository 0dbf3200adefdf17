"""Draws the plot in docs/performance.md: plot.py OUT.png < the kernel tables."""

import math
import re
import sys

from matplotlib.figure import Figure


def read_table(text: str, title: str) -> dict[str, list[float]]:
    """Each column's first number per row, by the column's heading."""
    block = text.split(title)[1].split("| geometric")[0]
    heading, _, *rows = [
        line.split("|")[1:-1] for line in block.splitlines() if line.startswith("|")
    ]
    return {
        name.strip(): [float(re.findall(r"[\d.]+", row[k])[0]) for row in rows]
        for k, name in enumerate(heading)
    }


def main() -> None:
    text = sys.stdin.read()
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    for axes, kind in zip(figure.subplots(1, 2, sharey=True), ["real", "complex"]):
        table = read_table(text, f"f32 {kind} forward")
        sizes = table.pop("n")
        # Debian's build is no rival for one with AVX-512.
        if "FFTW-512" in table:
            del table["FFTW"]
        # The customary count of operations, whatever an algorithm really does.
        work = [(2.5 if kind == "real" else 5) * n * math.log2(n) for n in sizes]
        for name, times in table.items():
            axes.plot(sizes, [w / t for w, t in zip(work, times)], "o-", label=name)
        axes.set_xscale("log", base=2)
        axes.set(title=f"f32 {kind}, forward", xlabel="points")
        axes.grid(alpha=0.3)
        axes.legend()
    figure.axes[0].set(ylabel="nominal GFLOPS (higher is faster)", ylim=(0, None))
    figure.savefig(sys.argv[1], dpi=90)


if __name__ == "__main__":
    main()
