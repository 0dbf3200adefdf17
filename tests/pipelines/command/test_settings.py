"""--set with each output, drawn from the properties that the elements declare.

STRESS_STEPS makes it longer and STRESS_SEED different."""

import json
import os
import random
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support import COMMAND, Gst, command, sine, wav

CASES = int(os.environ.get("STRESS_STEPS", 600)) // 20
OUTPUTS = {
    "bars": [],
    "report": ["--json"],
    "picture": ["--picture=-", "--size=200x150"],
    "export": ["--export=-"],
    "beats": ["--beats=-"],
    "pitch": ["--pitch=-"],
    "tuner": ["--tuner"],
    "window": ["--window", "--videosink=fakesink", "--audiosink=fakesink"],
}


def specs_of(*names):
    specs = [s for n in names for s in Gst.ElementFactory.make(n).list_properties()]
    return {s.name: s for s in specs if s.owner_type.name.startswith("GstFourier")}


def draw(dice, spec):
    if hasattr(spec, "enum_class"):
        return dice.choice([*spec.enum_class.__enum_values__.values()]).value_nick
    if not hasattr(spec, "minimum"):
        texts = ["", "<b>&"] if spec.value_type.name == "gchararray" else [0, 1]
        return dice.choice(texts)
    if dice.random() < 0.2:
        return dice.choice([spec.minimum, spec.maximum])
    if spec.minimum < 0:
        value = dice.uniform(-100, 100)
    else:
        value = 2 ** dice.uniform(0, 13) * (1e6 if "64" in spec.value_type.name else 1)
    return type(spec.minimum)(min(max(value, spec.minimum), spec.maximum))


def is_affordable(settings):
    """Any one of these is slow, and two of them take minutes."""
    return sum(name in settings for name in ("size", "hop", "cycles", "zero-pad")) < 2


def run_case(output, number, folder):
    """Returns whether it gave a result."""
    dice = random.Random(f"{os.environ.get('STRESS_SEED', 1)} {output} {number}")
    first = {"beats": "fftbeat", "pitch": "fftpitch", "tuner": "fftpitch"}.get(
        output, "fft"
    )
    specs = specs_of(first, *["fftscope"] * (output in ("picture", "window")))
    while not is_affordable(names := dice.sample(sorted(specs), dice.randint(1, 4))):
        pass
    words = [f"--set={name}={draw(dice, specs[name])}" for name in names]
    rate, channels = dice.choice([(8000, 1), (44100, 2), (96000, 1), (48000, 3)])
    x = np.repeat(sine(1000, 0.5, rate // 8, rate)[:, None], channels, 1)
    words = wav(folder / f"{number}.wav", x, rate), *OUTPUTS[output], *words
    done = command(COMMAND, *words, status=None, errors="replace")
    case = f"{words}: {done.stderr}"
    assert done.returncode in (0, 1), case
    if done.returncode:
        reason = done.stderr.splitlines()[-1].replace(" file", "-file")
        assert any(re.search(rf"\b{name}\b", reason) for name in specs), case
    elif output == "picture":
        assert done.stdout[1:4] == "PNG" and "IEND" in done.stdout[-9:], case
    elif output == "beats":
        assert not done.stdout and "no tempo" in done.stderr, case
    elif output != "window":
        assert done.stdout and not re.search("nan|inf", done.stdout), case
    hides_tone = {"threshold", "offset", "size", "window-param", "min-frequency"}
    if output == "report" and not done.returncode and not hides_tone & set(names):
        peak = json.loads(done.stdout)["channels"][0]["peak-frequency"]
        assert peak == pytest.approx(1000, abs=50), case
    return not done.returncode


@pytest.mark.parametrize("output", OUTPUTS)
def test_any_settings_give_a_result_or_a_refusal(output, tmp_path):
    with ThreadPoolExecutor(2) as pool:
        results = [*pool.map(lambda k: run_case(output, k, tmp_path), range(CASES))]
    assert sum(results) > CASES / 3
