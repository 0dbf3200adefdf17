/* The streaming side of a producer: takes audio, and sends out frames and
 * messages. Only the streaming thread uses it. */
#pragma once

#include "analysis/message.h"
#include "classes/scheduler.h"
#include "classes/timeline.h"
#include "flow/outlet.h"
#include "flow/pool.h"

typedef struct
{
  GstElement *element;
  GstFourierOutlet outlet;
  GstFourierScheduler *scheduler;

  GstFourierProducerSettings settings;
  /* NULL until the audio's format is known, and while no settings suit it. */
  fftcore_analyser *analyser;
  const fftcore_description *output;
  /* Downstream gets the audio, and the frames go only into messages. */
  gboolean is_inline;
  /* Since the last flush. */
  gboolean has_sent_frames;
  GstFourierTimeline timeline;
  GstFourierBuffers buffers;
  gboolean warned_of_bad_samples;
  /* What the last warnings of blurred and of empty bands said. */
  double warned_below;
  gsize warned_empty;

  /* The samples that the open message covers. */
  guint64 message_from, message_to;
  /* Messages are due at whole intervals after this sample. Counting from there,
   * not from the last message, keeps the cadence from drifting. */
  guint64 cadence_origin;
  GstClockTime message_due;
  GstFourierAxisCache axes;
} GstFourierStream;

/* Goes on with an analyser that was made for these settings, and takes it. */
void gst_fourier_stream_configure (GstFourierStream *stream,
    const GstFourierProducerSettings *settings, fftcore_analyser *analyser);

/* Takes samples from the span until a frame is ready, sends that out, and
 * returns whether there was one. NULL audio is silence. */
gboolean gst_fourier_stream_step (GstFourierStream *stream,
    const fftcore_audio *audio, GstFourierSpan *span, GstFlowReturn *flow);

/* The timestamp of the next frame. */
GstClockTime gst_fourier_stream_next_time (const GstFourierStream *stream);

/* End the run, by sending out what is in hand if `flow` so far allows, or by
 * forgetting it. */
GstFlowReturn gst_fourier_stream_drain (
    GstFourierStream *stream, GstFlowReturn flow);
void gst_fourier_stream_discard (GstFourierStream *stream);

/* Frees all that depends on the audio's format. */
void gst_fourier_stream_release (GstFourierStream *stream);
