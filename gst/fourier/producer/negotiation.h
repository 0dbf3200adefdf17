/* The state of fft, and how it takes up new audio, settings and output caps. */
#pragma once

#include "common/audioinput.h"
#include "common/flow/queries.h"
#include "fft/stream.h"

#include <gst/base/gstbasetransform.h>

G_DECLARE_FINAL_TYPE (
    GstFourierFft, gst_fourier_fft, GST_FOURIER, FFT, GstBaseTransform)

struct _GstFourierFft
{
  GstBaseTransform parent;

  /* Under the object lock. */
  GstFourierFftSettings requested;
  GstFourierLatency latency;
  /* Why the correction file that was set before the start is of no use. */
  GError *correction_error;
  gboolean is_started;
  /* Atomic. A value is staged when it is set, and published once the whole
   * g_object_set () call is over, so that its properties apply together. */
  gint staged, published;

  GstFourierAudioInput input;
  GstFourierFftStream stream;
  /* Upstream offers refused caps again and again; one error is enough. */
  gboolean refused;
};

/* Sets the virtual functions for caps. */
void gst_fourier_fft_negotiation_install (GstBaseTransformClass *klass);

/* The run must have ended if the rate or the channels change. Takes the event.
 */
gboolean gst_fourier_fft_take_caps (
    GstFourierFft *self, GstEvent *event, const GstAudioInfo *info);
gboolean gst_fourier_fft_answer_caps (GstFourierFft *self, GstQuery *question);

/* Between two frames. */
GstFlowReturn gst_fourier_fft_apply_new_settings (GstFourierFft *self);
