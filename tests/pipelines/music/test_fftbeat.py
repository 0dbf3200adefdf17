"""fftbeat on signals whose onsets, beats and tempo are known."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.io import wavfile
from support import (
    APPSINK,
    RATE,
    ROOT,
    Gst,
    clicks,
    command,
    finish,
    noise,
    raw_caps,
    run,
    run_parts,
    seek,
    sine,
    wav,
)


def events(result, name, field="stream-time"):
    values = [
        m.get_value(field) for m in result.messages if m.get_value("event") == name
    ]
    return np.array(values) / (Gst.SECOND if field.endswith("time") else 1)


def distances(times, expected):
    return abs(np.subtract.outer(times, expected)).min(1)


def drums(tempo, seconds, seed=1):
    """A kick on each beat, a snare on every other, and quiet hats between."""
    x, k = 0.002 * noise(int(seconds * RATE) + RATE, seed=seed), np.arange(6000)
    for count, at in enumerate(np.arange(0.3, seconds, 30 / tempo)):
        hiss = noise(6000, seed=count) * np.exp(-k / 500)
        kick = sine(60, 0.5, 6000) * np.exp(-k / 2000) + 0.1 * hiss
        x[round(at * RATE) + k] += [kick, 0.02 * hiss, kick + 0.3 * hiss, 0.02 * hiss][
            count % 4
        ]
    return x[: int(seconds * RATE)]


@pytest.mark.parametrize(
    "tempo, rate",
    [
        (60, 48000),
        (73.3, 8000),
        (97.1, 22050),
        (120, 44100),
        (133.7, 32000),
        (171.9, 96000),
        (200, 192000),
        (199.3, 48000),
    ],
)
def test_a_click_track(tempo, rate):
    chain = f"fftbeat min-tempo={tempo / 1.4} max-tempo={tempo * 1.4}"
    result, expected = run(chain, clicks(tempo, 16, rate), rate), np.arange(
        0.3, 16.1, 60 / tempo
    )
    beats, onsets = events(result, "beat"), events(result, "onset")
    assert events(result, "tempo", "tempo") == pytest.approx([tempo], abs=0.1)
    assert events(result, "beat", "tempo")[beats > 9] == pytest.approx(tempo, abs=0.1)
    assert distances(beats, expected).max() <= 0.02
    assert distances(expected[(expected > 6) & (expected < 15.9)], beats).max() <= 0.02
    assert (
        len(onsets) == (expected < 15.96).sum()
        and distances(onsets, expected).max() <= 0.025
    )
    for field, name in ("strength", "onset"), ("confidence", "beat"):
        assert (
            (0.2 < events(result, name, field)) & (events(result, name, field) <= 1)
        ).all()


def coloured(exponent):
    spectrum = np.fft.rfft(np.random.default_rng(2).normal(size=60 * RATE))
    x = np.fft.irfft(spectrum / (np.arange(len(spectrum)) + 600) ** exponent)
    return 0.1 * x / x.std()


@pytest.mark.parametrize("sound", ["silence", "tone", 0, 0.5, 1])
def test_no_beats_where_there_are_none(sound):
    quiet = {"silence": np.zeros(20 * RATE), "tone": sine(440, 0.5, 20 * RATE)}
    result = run("fftbeat", quiet[sound] if sound in quiet else coloured(sound))
    assert len(result.messages) == len(events(result, "onset")) <= 10


@pytest.mark.parametrize("voice", ["en-us", "en+f3"])
def test_speech_has_hardly_any(voice, tmp_path, monkeypatch):
    # espeak-ng hangs if a sanitizer is preloaded into it.
    monkeypatch.delenv("LD_PRELOAD", raising=False)
    text = (ROOT / "COPYING").read_text()[700:3000]
    command("espeak-ng", "-v", voice, "-w", tmp_path / "said.wav", text)
    rate, x = wavfile.read(tmp_path / "said.wav")
    minutes = len(x) / rate / 60
    assert minutes > 1.5 and len(events(run("fftbeat", x, rate), "beat")) <= 2 * minutes


def test_a_new_song_is_picked_up_and_silence_ends_it():
    x = np.r_[drums(92, 15), drums(131, 15), np.zeros(9 * RATE)]
    beats, expected = events(run("fftbeat", x), "beat"), np.arange(15.3, 30, 60 / 131)
    assert distances(expected[expected > 21], beats).max() < 0.03
    assert distances(beats[(beats > 21) & (beats < 30)], expected).max() < 0.03
    assert beats.max() < 32


def test_level_format_and_buffers_change_nothing():
    x = drums(110, 10)
    plain = run("fftbeat", x)
    assert_array_equal(plain.audio[:, 0], x)
    for name in "onset", "beat":
        assert len(events(plain, name)) > 8
        assert_array_equal(
            events(run("fftbeat", x, block=777), name), events(plain, name)
        )
        for other in x / 31.6, (np.c_[x, 0 * x, x] * 2**30).astype("i4"):
            assert events(run("fftbeat", other), name) == pytest.approx(
                events(plain, name), abs=0.011
            )


def test_it_looks_no_further_ahead_than_it_says():
    x = drums(110, 10)
    whole = run("fftbeat", x)
    for name, ahead in ("onset", 0.03), ("beat", 0):
        times = events(whole, name)
        part = run("fftbeat", x[: round((times[-3] + ahead) * RATE)])
        assert_array_equal(events(part, name), times[:-2])


def test_sensitivity():
    counts = [
        len(events(run(f"fftbeat sensitivity={s}", drums(110, 6)), "onset"))
        for s in (0, 0.3, 1, 9)
    ]
    assert 0 == counts[0] < counts[1] < counts[2] < counts[3]


def test_a_jump_and_a_seek_start_afresh(tmp_path):
    first, second = drums(92, 9), drums(131, 12)
    alone = run("fftbeat", second)
    parts = [
        (raw_caps("F64LE", 1), first.tobytes(), 0),
        (raw_caps("F64LE", 1, 44100), bytes(8), 9 * Gst.SECOND),
    ]
    joined = events(
        run_parts(
            "fftbeat", [*parts, (parts[0][0], second.tobytes(), 20 * Gst.SECOND)]
        ),
        "beat",
    )
    assert joined[joined > 20] - 20 == pytest.approx(events(alone, "beat"), abs=1e-6)

    path = wav(tmp_path / "in.wav", np.r_[first, second])
    pipeline = Gst.parse_launch(
        f"filesrc location={path} ! wavparse ! fftbeat ! {APPSINK}"
    )
    seek(pipeline, 9, 21)
    sought = finish(pipeline)
    assert events(sought, "beat") - 9 == pytest.approx(events(alone, "beat"), abs=1e-6)
    assert events(sought, "tempo", "tempo") == pytest.approx([131], abs=0.2)


def test_the_tempo_is_a_tag_even_without_messages(tmp_path, play):
    path = wav(tmp_path / "in.wav", drums(100, 12))
    bus = play(
        f"filesrc location={path} ! wavparse ! fftbeat post-messages=false ! fakesink"
    ).get_bus()
    wanted, tempo = (
        Gst.MessageType.TAG | Gst.MessageType.EOS | Gst.MessageType.ELEMENT,
        0,
    )
    while (
        message := bus.timed_pop_filtered(20 * Gst.SECOND, wanted)
    ).type == Gst.MessageType.TAG:
        tags = message.parse_tag()
        tempo = tags.get_double(Gst.TAG_BEATS_PER_MINUTE)[1]
    assert message.type == Gst.MessageType.EOS and tempo == pytest.approx(100, abs=0.1)
    assert tags.get_string(Gst.TAG_AUDIO_CODEC)[0]


def test_synchronised_beats_wait_for_their_sound(tmp_path, play):
    path = wav(tmp_path / "in.wav", clicks(150, 8))
    pipeline = play(
        f"filesrc location={path} ! wavparse ! fftbeat sync-messages=true"
        " ! queue ! fakesink sync=true",
        Gst.State.PAUSED,
    )
    heard = []

    def take(_, message):
        if (
            message.has_name("fftbeat")
            and message.get_structure().get_value("event") == "beat"
        ):
            heard.append(
                (pipeline.get_clock().get_time() - pipeline.get_base_time())
                / Gst.SECOND
            )

    pipeline.get_bus().enable_sync_message_emission()
    pipeline.get_bus().connect("sync-message::element", take)
    beats = events(finish(pipeline), "beat")
    assert len(heard) == len(beats) > 8 and (heard >= beats - 0.001).all()


def test_refusals_and_rates_out_of_reach():
    assert (
        "min-tempo=120"
        in run("fftbeat min-tempo=120 max-tempo=90", sine(9), may_fail=True).error
    )
    for name in "fftbeat", "fftpitch":
        result = run(name, noise(999), 100)
        assert "100 Hz" in result.warnings[0] and len(result.audio) == 999
