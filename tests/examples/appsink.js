#!/usr/bin/env gjs
// Pulls fft's buffers from an appsink: prints the loudest bin of each frame.
imports.gi.versions.Gst = '1.0';
imports.gi.versions.GstApp = '1.0';
const {Gst} = imports.gi;

// GJS 1.74 crashes on [], and GStreamer 1.28 refuses null.
try {
    Gst.init(null);
} catch {
    Gst.init([]);
}
void imports.gi.GstApp; // Gives the sink its pull_sample method.
const pipeline = Gst.parse_launch(
    'audiotestsrc freq=1500 volume=0.5 num-buffers=50 ! audio/x-raw,rate=48000' +
    ' ! fft post-messages=false ! appsink name=sink sync=false');
const sink = pipeline.get_by_name('sink');

pipeline.set_state(Gst.State.PLAYING);
for (let sample; (sample = sink.pull_sample());) {
    const caps = sample.get_caps(), frame = sample.get_buffer();
    const shape = caps.get_structure(0);
    const spacing = shape.get_value('rate') / shape.get_value('fft-size');
    const levels = new Float32Array(frame.extract_dup(0, frame.get_size()).slice().buffer);
    const loudest = levels.indexOf(Math.max(...levels));
    print(`${(loudest * spacing).toFixed(1)} Hz ${levels[loudest].toFixed(1)} dB`);
}
void pipeline.set_state(Gst.State.NULL); // A last value would be the exit status.
