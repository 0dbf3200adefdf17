"""Whole-process times and memory of pipelines, beside their peers."""

import shlex
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROUNDS = 9
STOCK = "spectrum bands=1025 interval=21333334 multi-channel=true post-messages=false"
QUIET = "fft post-messages=false"
BANDS = "bands=64 weighting=a release=300000000"
MUSIC = "bands=480 resolution=multi cycles=20 hop=800"
COPIES = [f"{number}.wav" for number in range(20)]
PICTURE = "fftscope mode=overview ! videoconvert ! pngenc"
VIDEO = "video/x-raw,width=1280,height=720,framerate=30/1"


class Contest(NamedTuple):
    title: str
    ours: str
    other: str
    rounds: int = ROUNDS


def run(command: str, folder: Path) -> float:
    """Returns the seconds that it took."""
    start = time.perf_counter()
    subprocess.run(
        shlex.split(command), cwd=folder, check=True, stdout=subprocess.DEVNULL
    )
    return time.perf_counter() - start


def launch(
    chain: str, file: str = "ten.wav", program: str = "gst-launch-1.0 -q"
) -> str:
    return f"{program} filesrc location={file} ! wavparse ! {chain} ! fakesink"


def ffmpeg(audio_filter: str) -> str:
    return f"ffmpeg -nostdin -v error -i ten.wav -af {audio_filter} -f null -"


def contests(play: str, tool: str) -> list[Contest]:
    sox = "sox ten.wav -n spectrogram -x 1280 -y 257"
    bars = launch(f"fft ! fftscope ! {VIDEO}", "one.wav")
    pull = shlex.join([sys.executable, str(HERE / "pull_features.py"), "hour.wav"])
    short = f"{QUIET} size=256 hop=64"
    statistics = ffmpeg("aspectralstats=win_size=2048:overlap=0.5")
    return [
        Contest(
            "`fft` / `spectrum`, as many FFTs, no messages",
            launch(QUIET),
            launch(STOCK),
        ),
        Contest("`fft` with / without messages", launch("fft"), launch(QUIET)),
        Contest(
            "The same, with messages taken in a sync handler",
            launch("fft", program=play),
            launch(QUIET, program=play),
        ),
        Contest(
            "`level` with / without as many messages",
            launch("level"),
            launch("level post-messages=false"),
        ),
        Contest(
            "64 bands, A weighting and smoothing / plain `fft`",
            launch(f"fft {BANDS}"),
            launch("fft"),
        ),
        Contest(
            "The same, without messages", launch(f"{QUIET} {BANDS}"), launch(QUIET)
        ),
        Contest(
            "Third octaves / plain `fft`, no messages",
            launch(f"{QUIET} bands-per-octave=3"),
            launch(QUIET),
        ),
        Contest(
            "480 multi-resolution bands scrolling at 720p / FFmpeg `showcqt`",
            launch(f"{QUIET} {MUSIC} ! fftscope mode=spectrogram ! {VIDEO}"),
            "ffmpeg -nostdin -v error -i ten.wav"
            " -filter_complex showcqt=s=1280x720:r=30 -f null -",
            rounds=1,
        ),
        Contest(
            "Descriptors / FFmpeg `aspectralstats`",
            launch("fft descriptors=true"),
            statistics,
        ),
        Contest(
            "Inline without messages / `identity`",
            launch(f"{QUIET} ! audio/x-raw"),
            launch("identity ! audio/x-raw"),
        ),
        Contest(
            "Overview as PNG, no messages / `sox spectrogram`",
            launch(f"{QUIET} ! {PICTURE}"),
            sox,
        ),
        Contest("The same, with messages", launch(f"fft ! {PICTURE}"), sox),
        Contest(
            "`gst-fourier --picture` / the same",
            f"{tool} ten.wav --picture out.png",
            sox,
        ),
        Contest(
            "`gst-fourier --report` / a thousandth of the audio's length",
            f"{tool} ten.wav --report",
            "sleep 0.6",
        ),
        Contest(
            "20 pictures with `--jobs 2` / `--jobs 1`",
            f"{tool} {' '.join(COPIES)} --picture %n.png --jobs 2",
            f"{tool} {' '.join(COPIES)} --picture %n.png --jobs 1",
            rounds=3,
        ),
        Contest(
            "720p bars / `spectrascope`, one minute",
            bars,
            launch(f"spectrascope ! {VIDEO}", "one.wav"),
        ),
        Contest(
            "The same / `spectrascope shader=none`",
            bars,
            launch(f"spectrascope shader=none ! {VIDEO}", "one.wav"),
        ),
        Contest(
            "`fft ! ifft` at hop 512, no messages / FFmpeg `afftfilt`",
            launch(f"{QUIET} output=complex hop=512 ! ifft"),
            ffmpeg("afftfilt=win_size=2048:overlap=0.75"),
        ),
        Contest(
            "`size=256 hop=64` with 32 frames in a buffer / with one",
            launch(f"{short} frames-per-buffer=32"),
            launch(short),
        ),
        Contest(
            "An hour of `fftmel` with 100 frames in a buffer / with one",
            launch("fftmel frames-per-buffer=100", "hour.wav"),
            launch("fftmel", "hour.wav"),
        ),
        Contest(
            "The same, pulled into NumPy",
            f"{pull} frames-per-buffer=100",
            pull,
            rounds=3,
        ),
        Contest(
            "`gst-fourier --beats` / `aubiotrack`",
            f"{tool} ten.wav --beats out.txt",
            "aubiotrack -H 441 -B 2048 ten.wav",
            rounds=3,
        ),
        Contest(
            "`gst-fourier --pitch` / `aubiopitch`",
            f"{tool} ten.wav --pitch out.csv",
            "aubiopitch -H 441 -B 2048 ten.wav",
            rounds=3,
        ),
        Contest(
            "`fftenc` as CSV, one minute / `fft` alone, ten",
            launch(f"{QUIET} ! fftenc", "one.wav"),
            launch(QUIET),
        ),
        Contest(
            "`fftspectrum` / `spectrum`", launch("fftspectrum"), launch("spectrum")
        ),
        Contest(
            "`fftspectrum bands=8192` / `bands=8193`",
            launch("fftspectrum bands=8192"),
            launch("fftspectrum bands=8193"),
        ),
    ]


def print_times(folder: Path, play: Path, tool: Path) -> None:
    audio = "-n -r 48000 -c 2 -b 16 ten.wav synth 600 pinknoise sine 100-10000 vol 0.5"
    run(f"sox -R {audio}", folder)
    run("sox ten.wav one.wav trim 0 60", folder)
    run("sox -R -n -r 16000 -c 1 -b 16 hour.wav synth 3600 pinknoise vol 0.5", folder)
    for name in COPIES:
        (folder / name).symlink_to("ten.wav")
    print("| First / second | First s | Second s | Result |\n|---|--:|--:|--:|")
    for title, ours, other, rounds in contests(
        shlex.quote(str(play)), shlex.quote(str(tool))
    ):
        # A shared machine's speed drifts, so only neighbouring runs are compared.
        pairs = [(run(ours, folder), run(other, folder)) for _ in range(rounds)]
        ratio = median(first / second for first, second in pairs)
        times = " | ".join(f"{median(column):.3f}" for column in zip(*pairs))
        result = f"{1 / ratio:.1f}× faster" if ratio < 0.8 else f"{ratio:.2f}× the time"
        print(f"| {title} | {times} | {result} |", flush=True)


def silence(hours: float, channels: int) -> str:
    """Zeros in buffers of 100 ms, from a source that costs almost nothing."""
    return (
        f"fakesrc format=time num-buffers={round(hours * 36000)} filltype=zero"
        f" sizetype=fixed sizemax={9600 * channels} datarate={96000 * channels}"
        " ! audio/x-raw,format=S16LE,rate=48000,layout=interleaved,"
        f"channels={channels},channel-mask=(bitmask)0"
    )


def print_memory(folder: Path, hours: float) -> None:
    chains = {
        "`fft`": "fft",
        "`fft ! ifft`": f"{QUIET} output=complex ! ifft",
        "`fft ! fftscope mode=overview`": f"{QUIET} ! fftscope mode=overview",
        "`fft ! fftenc format=npy`": f"{QUIET} ! fftenc format=npy",
        "`fftspectrum`": "fftspectrum",
        "`fftbeat ! fftpitch`": "fftbeat ! fftpitch",
    }
    shapes = [(hours / 10, 2), (hours, 2), (hours / 10, 20)]
    print(
        "| Pipeline |", *(f"{h:g} h, {channels} channels |" for h, channels in shapes)
    )
    print("|---|--:|--:|--:|")
    for title, chain in chains.items():
        cells = []
        for length, channels in shapes:
            source = silence(length, channels)
            sink = "filesink location=/dev/null" if "npy" in chain else "fakesink"
            command = f"gst-launch-1.0 -q {source} ! {chain} ! {sink}"
            seconds = run(f"time -f %M -o peak {command}", folder)
            mebibytes = int((folder / "peak").read_text()) / 1024
            cells.append(f"{mebibytes:.1f} MiB, {seconds:.1f} s |")
        print(f"| {title} |", *cells, flush=True)


def print_batch_memory(folder: Path, tool: Path) -> None:
    run("sox -R -n -r 48000 -c 2 -b 16 short.wav synth 2 pinknoise vol 0.5", folder)
    names = [f"short{number}.wav" for number in range(1000)]
    for name in names:
        (folder / name).symlink_to("short.wav")
    print("\n| `gst-fourier` | 100 files | 1000 files |\n|---|--:|--:|")
    for option in "--report", "--picture %n.png":
        cells = []
        for count in 100, 1000:
            words = shlex.join([str(tool), *names[:count]])
            run(f"time -f %M -o peak {words} {option}", folder)
            cells.append(f"{int((folder / 'peak').read_text()) / 1024:.1f} MiB |")
        print(f"| `{option}` |", *cells, flush=True)


def print_features(folder: Path) -> None:
    """torchaudio is timed inside its process, and fftmel as a whole one."""
    peer = [
        "/usr/bin/python3",
        str(HERE / "torchaudio_mel.py"),
        "hour.wav",
    ]
    ours = launch("fftmel frames-per-buffer=100", "hour.wav")
    print("\n| torchaudio's input | `fftmel` s | torchaudio s | Result |")
    print("|---|--:|--:|--:|")
    for title, seconds in ("The whole hour", "3600"), ("Clips of 30 s", "30"):
        pairs = []
        for _ in range(3):
            done = subprocess.run([*peer, seconds], cwd=folder, capture_output=True)
            if done.returncode:
                print("This needs the package python3-torchaudio.")
                return
            pairs.append((run(ours, folder), float(done.stdout)))
        times = " | ".join(f"{median(column):.2f}" for column in zip(*pairs))
        ratio = median(theirs / ours for ours, theirs in pairs)
        print(f"| {title} | {times} | {ratio:.1f}× faster |", flush=True)
