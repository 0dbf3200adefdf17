"""interface.txt records what programs rely on. Lines may be added, never changed."""

import re

import numpy as np
from support import (
    BUILD,
    COMMAND,
    ROOT,
    SPEECH,
    GObject,
    Gst,
    clicks,
    command,
    reports,
    run,
)

RECORD = ROOT / "tests/pipelines/interface.txt"
ELEMENTS = ["fft", "ifft", "fftscope", "fftenc", "fftspectrum", "fftvis", "fftmel"]
ELEMENTS += ["fftbeat", "fftpitch"]


def describe_element(name):
    element = Gst.ElementFactory.make(name)
    for pad in element.pads:
        caps = pad.get_pad_template_caps()
        for index in range(caps.get_size()):
            yield f"pad {name}.{pad.name} {caps.get_structure(index).to_string()}"
    for signal in map(GObject.signal_query, GObject.signal_list_ids(element)):
        types = [signal.return_type, *signal.param_types]
        yield f"signal {name}.{signal.signal_name} {' '.join(t.name for t in types)}"
    for spec in element.list_properties():
        if not spec.owner_type.name.startswith("GstFourier"):
            continue
        default = element.get_property(spec.name)
        line = f"property {name}.{spec.name} {spec.value_type.name}"
        if hasattr(spec, "enum_class"):
            yield f"{line} default {default.value_nick}"
            for number, value in spec.enum_class.__enum_values__.items():
                yield f"value {name}.{spec.name} {value.value_nick} = {number}"
        else:
            limits = (
                f" from {spec.minimum} to {spec.maximum}"
                if hasattr(spec, "minimum")
                else ""
            )
            yield f"{line} default {default}{limits}"


def describe_fields(prefix, structure):
    for index in range(structure.n_fields()):
        name = structure.nth_field_name(index)
        kind = structure.get_field_type(name).name
        yield f"{prefix} {structure.get_name()}.{name} {kind}"


def describe_streams():
    everything = "bands-per-octave=1 peaks=1 peak-hold=1 descriptors=true window=kaiser"
    for chain in [
        f"fft {everything}",
        f"fft {everything} message-format=array",
        "fft scale=note",
        "fft meter=true integrate=true frames-per-buffer=2",
        "fftspectrum message-phase=true",
        "fftspectrum message-phase=true multi-channel=true",
    ]:
        result = run(chain, np.zeros((9000, 3)))
        yield from describe_fields("message", result.messages[0])
        if chain.startswith("fft "):
            yield from describe_fields("caps", result.caps)


def describe_features():
    yield from describe_fields("caps", run("fftmel", np.zeros(999), 16000).caps)


def describe_music():
    for message in run("fftbeat ! fftpitch", clicks(120, 9)).messages:
        yield from describe_fields("message", message)


def describe_library():
    for header in (ROOT / "fftcore/include/fftcore").iterdir():
        text = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.S)
        pattern = r"^FFTCORE_API [^;]*|^typedef [^;]*|^#define FFTCORE_\w*MAX.*"
        for declaration in re.findall(pattern, text, re.M):
            words = " ".join(declaration.split()).replace("( ", "(")
            yield f"c {header.name} {words.removeprefix('FFTCORE_API ')}"
    for path in "fftcore/libfftcore.so", "gst/fourier/libgstfourier.so":
        symbols = command("nm", "-D", "--defined-only", "-j", BUILD / path).stdout
        yield from (f"symbol {path.split('/')[-1]} {name}" for name in symbols.split())
    dynamic = command("readelf", "-d", BUILD / "fftcore/libfftcore.so").stdout
    yield "soname " + re.search(r"SONAME.*\[(.*)\]", dynamic)[1]


def describe_command():
    for option in re.findall(r"--[\w-]+", command(COMMAND, "--help").stdout):
        yield f"option gst-fourier {option}"
    (report,) = reports(SPEECH, "--set=weighting=c")
    yield from (
        f"report gst-fourier {key}" for key in [*report, *report["channels"][0]]
    )


def interface():
    lines = [line for name in ELEMENTS for line in describe_element(name)]
    return {
        *lines,
        *describe_streams(),
        *describe_library(),
        *describe_command(),
        *describe_features(),
        *describe_music(),
    }


def test_nothing_recorded_is_gone_or_changed():
    assert sorted(set(RECORD.read_text().splitlines()) - interface()) == []


def test_everything_public_is_recorded():
    assert sorted(interface() - set(RECORD.read_text().splitlines())) == []
