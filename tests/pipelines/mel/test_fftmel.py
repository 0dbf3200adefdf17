"""fftmel against the definitions of its models, and as a stream."""

import json
import re

import numpy as np
import pytest
from models import MODELS, check, features, reference, spoken
from numpy.testing import assert_allclose, assert_array_equal
from support import (
    APPSINK,
    ROOT,
    SPEECH,
    Gst,
    finish,
    noise,
    raw_caps,
    run,
    run_parts,
    seek,
    settle,
    sine,
    wav,
)

RATE = 16000
FRAMING = dict.fromkeys(MODELS, (400, 160)) | {
    "librosa": (2048, 512),
    "torchaudio": (400, 200),
}


@pytest.mark.parametrize(
    "model, rate",
    [("whisper", RATE), ("nemo", RATE)]
    + [(model, rate) for model in MODELS[1:-1] for rate in (RATE, 11025, 44100)],
)
@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"bands": 128},
        {"bands": 40, "size": 1024, "hop": 256, "low": 50, "high": 5000},
        {"bands": 20, "size": 321, "hop": 321},
        {"bands": 20, "size": 254, "hop": 7},
    ],
)
def test_speech(model, rate, settings):
    x = spoken(rate)[3000:] + np.float32(0.01)
    expected = reference(model, x, rate, **settings)
    check(model, features(model, x, rate, **settings), expected)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("odd", [False, True])
def test_lengths_around_each_boundary(model, odd):
    size, hop = (45, 30) if odd else FRAMING[model]
    settings = {"size": size, "hop": hop, "bands": 4} if odd else {}
    marks = [k * hop + end for k in range(5) for end in (0, hop // 2, size // 2, size)]
    for length in {mark + step for mark in marks for step in (-1, 0, 1)} - {-1, 0}:
        x = noise(length, seed=length)
        expected = reference(model, x, RATE, **settings)
        check(model, features(model, x, RATE, **settings), expected)


@pytest.mark.parametrize("model", MODELS)
def test_how_the_input_is_cut_makes_no_difference(model):
    x = spoken(RATE)[:5000]
    for block in 1, 200, 777:
        assert_array_equal(features(model, x, RATE, block), features(model, x, RATE))


@pytest.mark.parametrize(
    "model, value", zip(MODELS, [-1.5, -15.942385, 0, 0, -15.942385, -16.635532])
)
def test_silence_is_at_the_floor(model, value):
    assert_allclose(features(model, np.zeros(3000), RATE), value, atol=2e-6)


def test_channels_are_apart_and_integers_are_scaled():
    x = (noise(3000, 3) * [9, 900, 30000]).astype("i2")
    frames = run("fftmel model=kaldi", x, RATE).frames
    for channel in range(3):
        check(
            "kaldi",
            frames[:, channel],
            reference("kaldi", x[:, channel] / 2**15, RATE),
        )


def test_whisper_asks_converters_for_its_audio():
    source = (
        f"filesrc location={SPEECH} ! wavparse ! audioconvert ! audio/x-raw,channels=2"
    )
    chain = f"{source} ! audioconvert ! audioresample ! fftmel ! {APPSINK}"
    result = finish(Gst.parse_launch(chain))
    names = "content model rate channels bins size fft-size hop format".split()
    expected = ["features", "whisper", RATE, 1, 80, 400, 400, 160, "F32LE"]
    assert [result.get(name) for name in names] == expected
    assert result.times == [k * 10**7 for k in range(142)] and not result.messages


@pytest.mark.parametrize(
    "chain, rate, words",
    [
        ("fftmel", 48000, "audioresample"),
        ("fftmel size=100", RATE, "hop=160 must be from 1 to size=100"),
        ("fftmel size=1 hop=1", RATE, "size=1 must"),
        ("fftmel model=kaldi", 90, "hop=0"),
        ("fftmel max-frequency=9000", RATE, "max-frequency=9000"),
        ("fftmel min-frequency=500 max-frequency=400", RATE, "min-frequency=500"),
        (
            "fftmel ! application/x-spectrum,model=kaldi",
            RATE,
            "set model=kaldi on fftmel",
        ),
        ("fftmel ! ifft", RATE, "content=features"),
    ],
)
def test_nonsense_is_refused_by_name(chain, rate, words):
    assert words in run(chain, noise(3000), rate, may_fail=True).error


def test_a_band_without_a_bin_is_one_warning():
    assert run("fftmel bands=128", noise(3000), RATE).warnings == []
    (warning,) = run("fftmel model=torchaudio", noise(3000), RATE, block=100).warnings
    silent = (reference("torchaudio", noise(3000), RATE) == 0).all(0).sum()
    assert silent > 0 and f"{silent} of the 128 bands" in warning


def test_a_new_rate_starts_a_new_clip():
    x, caps = noise(4000).astype("f4"), raw_caps("F32LE", 1, RATE)
    parts = [
        (caps, x.tobytes(), 0),
        (raw_caps("F32LE", 1, 8000), x.tobytes(), 5 * 10**9),
    ]
    result = run_parts("fftmel model=torchaudio bands=20", parts)
    expected = [reference("torchaudio", x, rate, bands=20) for rate in (RATE, 8000)]
    check("torchaudio", result.frames[:, 0], np.vstack(expected))
    assert result.times[21] == 5 * 10**9


@pytest.mark.parametrize("model", MODELS)
def test_a_seek_gives_the_features_of_its_range(model, tmp_path):
    x = spoken(RATE)
    source = f"filesrc location={wav(tmp_path / 'in.wav', x, RATE)} ! wavparse"
    pipeline = Gst.parse_launch(
        f"{source} ! tee name=t ! queue ! fakesink sync=true"
        f" t. ! queue ! fftmel model={model} ! {APPSINK}"
    )
    seek(pipeline, 0.75, 1.25)
    result = finish(pipeline)
    check(model, result.frames[:, 0], reference(model, x[12000:20000], RATE))
    assert result.times[0] == 0.75 * Gst.SECOND


def test_a_microphone(play, tone_in_the_room):
    pipeline = play(
        "pulsesrc ! audioconvert ! audioresample ! fftmel ! appsink name=out",
        Gst.State.READY,
    )
    settle(pipeline, Gst.State.PLAYING)
    expected = reference("whisper", sine(1000, 0.5, rate=RATE), RATE)[9]
    for _ in range(1000):
        buffer = pipeline.get_by_name("out").emit("pull-sample").get_buffer()
        frame = np.frombuffer(buffer.extract_dup(0, 320), "f4")
        if (
            frame.argmax() == expected.argmax()
            and abs(frame.max() - expected.max()) < 1e-3
        ):
            return
    pytest.fail("the tone was never heard")


def test_fftenc_writes_features_also_through_gdp(tmp_path):
    x = spoken(RATE)
    chain = "fftmel model=kaldi ! gdppay ! gdpdepay ! fftenc format="
    run(chain + "npy", x, RATE, sink=f"filesink location={tmp_path}/out")
    array = np.load(tmp_path / "out")
    check("kaldi", array[:, 0], reference("kaldi", x, RATE))
    header, *lines = map(json.loads, run(chain + "jsonl", x, RATE).data)
    names = "content", "model", "window", "fft-size"
    assert [header[name] for name in names] == ["features", "kaldi", "povey", 512]
    assert_array_equal(np.float32([line["values"] for line in lines]), array)
    assert len(run(chain + "csv", x, RATE).data) == 1 + len(array)


@pytest.mark.parametrize("model", MODELS)
def test_fftscope_draws_a_tone_at_about_its_level(model):
    x = sine(1800, 0.01, RATE, RATE)
    video = "video/x-raw,width=400,height=100"
    chain = (
        f"fftmel model={model} bands=40 ! fftscope axes=false peak-caps=false ! {video}"
    )
    tops = (run(chain, x, RATE).pictures[15, :, 5::10, :3].max(2) > 40).sum(0)
    assert tops.argmax() == reference(model, x, RATE, bands=40)[5].argmax()
    # Pre-emphasis takes 3 dB at this frequency.
    assert tops.max() == pytest.approx(60 - 3 * (model == "kaldi"), abs=2)


def test_the_recipe_keeps_the_top_band():
    page = (ROOT / "docs/fftmel.md").read_text()
    resampler = re.search(r"! (audioresample[ =\w]*)", page)[1]
    x = noise(5 * 44100).astype("f4")
    levels = 40 * run(f"{resampler} ! fftmel", x, 44100).frames[:, 0].mean(0)
    # Bands of unit area read white noise alike.
    assert levels[-1] == pytest.approx(levels[-10], abs=3)
