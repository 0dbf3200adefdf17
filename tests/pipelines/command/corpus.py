"""One signal in many containers and codecs, as FFmpeg writes and decodes it."""

import numpy as np
from support import RATE, command, noise, sine, wav

# name: the encoder's arguments. The name ends in the container's extension.
PAIRS = {
    "s16.wav": "pcm_s16le",
    "s24.wav": "pcm_s24le",
    "f32.wav": "pcm_f32le",
    "mulaw.wav": "pcm_mulaw",
    "adpcm.wav": "adpcm_ms",
    "rf64.wav": "pcm_f32le -rf64 always",
    "s24.w64": "pcm_s24le",
    "s16.aiff": "pcm_s16be",
    "s16.au": "pcm_s16be",
    "flac.flac": "flac",
    "flac.ogg": "flac",
    "flac.mkv": "flac",
    "flac.mp4": "flac -strict -2",
    "alac.m4a": "alac",
    "wavpack.wv": "wavpack",
    "tta.tta": "tta",
    "f32.mkv": "pcm_f32le",
    "s16.mov": "pcm_s16le",
    "s16.avi": "pcm_s16le",
    "mp3.mp3": "libmp3lame",
    "mp3.mkv": "libmp3lame",
    "mp3.flv": "libmp3lame",
    "mp2.ts": "mp2",
    "aac.aac": "aac",
    "aac.mp4": "aac",
    "aac.mkv": "aac",
    "aac.ts": "aac",
    "ac3.ac3": "ac3",
    "ac3.ts": "ac3",
    "eac3.mkv": "eac3",
    "dts.mkv": "dca -strict -2",
    "vorbis.ogg": "libvorbis",
    "vorbis.webm": "libvorbis",
    "opus.ogg": "libopus",
    "opus.webm": "libopus",
    "opus.mp4": "libopus",
}
# These have a timestamp on each packet, and can hold a video beside the audio.
TIMED = {"mkv": "mjpeg", "mp4": "mpeg4", "ts": "mpeg2video", "webm": "libvpx"}
FORMS = "plain", "delayed", "gap", "loud", "cut"
SECONDS = 6


def ffmpeg(*words, **options):
    return command("ffmpeg", "-nostdin", "-v", "error", "-y", *words, **options)


def can_hold(name, form):
    return form not in ("delayed", "gap") or name.split(".")[1] in TIMED


def signal(peak):
    """Noise that lossy codecs keep, and a tone from 2 to 3 s."""
    spectrum = np.fft.rfft(noise(SECONDS * RATE, 2), axis=0)
    spectrum[3000 * SECONDS :] = 0
    x = 0.1 * np.fft.irfft(spectrum, axis=0)
    x[2 * RATE : 3 * RATE] += sine(4000, peak)[:, None]
    return x


def file_name(name):
    """Unique even without its extension, for %n."""
    return f"{name.replace('.', '-')}.{name.split('.')[1]}"


def write(folder, form):
    """All that can hold this form, in one run of FFmpeg. Returns their names."""
    names = [name for name in PAIRS if can_hold(name, form)]
    source = wav(folder / "source.wav", signal(2 if form == "loud" else 0.5))
    words = ["-itsoffset", 4 * (form == "delayed"), "-i", source]
    words += "-f lavfi -i color=s=64x64:r=25:d=10".split()
    for name in names:
        words += ["-map", "0:a", "-c:a", *PAIRS[name].split()]
        if form == "delayed":
            words += ["-map", "1:v", "-c:v", TIMED[name.split(".")[1]]]
        if form == "gap":
            words += ["-af", "asetpts='PTS+gte(T,1)*3/TB'"]
        if name.endswith((".mp4", ".m4a", ".mov")):
            words += ["-movflags", "faststart"]
        words.append(folder / file_name(name))
    ffmpeg(*words)
    for path in [folder / file_name(name) for name in names if form == "cut"]:
        path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    return names


def decode(folder, names, form):
    """Each file's left channel, as floats, with silence where it has no audio."""
    fill = "aformat=flt,aresample=async=1:first_pts=0:min_hard_comp=0.01"
    words = ["-copyts", "-start_at_zero"]
    for name in names:
        words += ["-i", folder / file_name(name)]
    for k, name in enumerate(names):
        words += ["-map", f"{k}:a", "-af", fill, "-f", "f32le", folder / f"{k}.raw"]
        # Only with its video in use does an MPEG-TS file start where that does.
        if form == "delayed":
            words += ["-map", f"{k}:v", "-c", "copy", "-f", "null", "-"]
    ffmpeg(*words, status=None)
    return {n: np.fromfile(folder / f"{k}.raw", "f4")[::2] for k, n in enumerate(names)}
