#!/usr/bin/env gjs
// Reads fft's bus messages: prints the loudest bin of each.
imports.gi.versions.Gst = '1.0';
const {Gst} = imports.gi;

// The copy gives the bytes the alignment that floats need.
const floats = bytes => new Float32Array(bytes.toArray().slice().buffer);

// GJS 1.74 crashes on [], and GStreamer 1.28 refuses null.
try {
    Gst.init(null);
} catch {
    Gst.init([]);
}
const pipeline = Gst.parse_launch(
    'audiotestsrc freq=1500 volume=0.5 num-buffers=50 ! audio/x-raw,rate=48000 ! fft ! fakesink');
const wanted = Gst.MessageType.ELEMENT | Gst.MessageType.EOS | Gst.MessageType.ERROR;

pipeline.set_state(Gst.State.PLAYING);
for (;;) {
    const message = pipeline.get_bus().timed_pop_filtered(10 * Gst.SECOND, wanted);
    if (message?.type !== Gst.MessageType.ELEMENT)
        break;
    if (!message.has_name('fft'))
        continue;
    const spectrum = message.get_structure();
    const levels = floats(spectrum.get_value('magnitude'));
    const frequencies = floats(spectrum.get_value('frequencies'));
    const loudest = levels.indexOf(Math.max(...levels));
    print(`${frequencies[loudest].toFixed(1)} Hz ${levels[loudest].toFixed(1)} dB`);
}
void pipeline.set_state(Gst.State.NULL); // A last value would be the exit status.
