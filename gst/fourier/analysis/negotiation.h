/* The base of fft and fftmel, and how it takes up new audio, settings and
 * output caps. A subclass adds its properties and its source pad. */
#pragma once

#include "analysis/stream.h"
#include "classes/audioinput.h"
#include "common/settings.h"
#include "flow/queries.h"

#include <gst/base/gstbasetransform.h>

#define GST_FOURIER_AUDIO_CAPS \
  "audio/x-raw, format = { F32LE, F64LE, S32LE, S24_32LE, S24LE, S16LE, " \
  "F32BE, F64BE, S32BE, S24_32BE, S24BE, S16BE, U8 }, rate = [ 1, max ], " \
  "channels = [ 1, 256 ], layout = { interleaved, non-interleaved }"

G_DECLARE_FINAL_TYPE (GstFourierProducer, gst_fourier_producer, GST_FOURIER,
    PRODUCER, GstBaseTransform)

struct _GstFourierProducer
{
  GstBaseTransform parent;

  GstFourierSettings *settings;
  /* Under the object lock. */
  GstFourierLatency latency;

  GstFourierAudioInput input;
  GstCaps *audio_caps;
  GstFourierStream stream;
  /* The last that went downstream. They stand in while there is no analyser. */
  GstCaps *spectrum_caps;
  /* Upstream offers refused caps again and again; one error is enough. */
  gboolean refused;
};

/* Sets the virtual functions for caps. */
void gst_fourier_producer_negotiation_install (GstBaseTransformClass *klass);

/* The run must have ended if the rate or the channels change. Takes the event.
 */
gboolean gst_fourier_producer_take_caps (
    GstFourierProducer *self, GstEvent *event, const GstAudioInfo *info);
gboolean gst_fourier_producer_answer_caps (
    GstFourierProducer *self, GstQuery *question);

/* Between two frames. */
GstFlowReturn gst_fourier_producer_apply_new_settings (
    GstFourierProducer *self);
