/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps the cadence of fft's messages. */
#include "analysis/reporter.h"

#include "common/times.h"

GstFlowReturn
gst_fourier_reporter_post (
    GstFourierReporter *self, GstFourierAnalyser *element)
{
  gsize bytes;

  if (fftcore_analyser_progress (element->core).summed_frames == 0)
    return GST_FLOW_OK;

  GstStructure *structure = gst_fourier_message_new ("fft");
  if (gst_fourier_message_fill (structure, element, element->output,
          fftcore_analyser_close_summary (element->core, self->to),
          self->format, &self->axes, &bytes))
    return gst_fourier_audio_base_post (
        &element->parent, structure, self->from, self->to, bytes);
  gst_structure_free (structure);
  return GST_FLOW_ERROR;
}

void
gst_fourier_reporter_restart (GstFourierReporter *self, guint64 sample)
{
  self->origin = sample;
  self->due = self->interval;
}

GstFlowReturn
gst_fourier_reporter_add (GstFourierReporter *self, GstFourierAnalyser *element,
    const fftcore_progress *frame)
{
  const GstClockTime interval = self->interval;
  const GstClockTime elapsed = gst_fourier_samples_to_time_ceil (
      frame->to - self->origin, element->parent.timeline.rate);

  if (frame->summed_frames == 0)
    self->from = frame->from;
  self->to = frame->to;
  if (elapsed < self->due || element->plan.analysis.summary.integrate)
    return GST_FLOW_OK;
  /* The closing frame joins the last interval rather than being a message of no
   * length, unless every frame is one. */
  if (frame->is_closing && frame->summed_frames > 0)
    return GST_FLOW_OK;
  self->due = interval ? (elapsed / interval + 1) * interval : 0;
  return gst_fourier_reporter_post (self, element);
}

void
gst_fourier_reporter_adopt (GstFourierReporter *self,
    GstFourierAnalyser *element, const fftcore_analyser *next,
    GstClockTime interval, GstFourierMessageFormat format)
{
  const fftcore_analyser *old = element->core;
  const fftcore_progress progress = fftcore_analyser_progress (next);
  const gboolean keeps_cadence = old && element->plan.analysis.summary.enabled
      && self->interval == interval;

  /* The open message cannot take frames of another layout. */
  if (old && fftcore_analyser_describe (next)->settings.summary.enabled
      && !fftcore_analyser_same_layout (next, old))
    gst_fourier_reporter_post (self, element);
  gst_fourier_axis_cache_clear (&self->axes);
  self->interval = interval;
  self->format = format;
  if (!keeps_cadence)
    gst_fourier_reporter_restart (
        self, progress.summed_frames ? self->from : progress.from);
}
