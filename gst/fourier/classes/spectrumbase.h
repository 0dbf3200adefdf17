/* The base of the elements that take spectra. It checks the caps and the size
 * of each buffer, so that a subclass sees only well-formed frames. */
#pragma once

#include "common/spectruminfo.h"
#include "flow/queries.h"
#include "flow/relay.h"

typedef struct
{
  GstElement parent;
  GstPad *sinkpad, *srcpad;
  /* These belong to the streaming thread, or the relay's. `info.rate` is 0
   * without caps. */
  GstFourierSpectrumInfo info;
  GstSegment segment;
  /* Upstream offers these again and again; one error is enough. */
  GstCaps *refused_caps;
  GstFourierOutlet outlet;
  GstFourierRelay relay;
  /* Whether upstream is live, which is asked once the caps are known. */
  gboolean has_asked;
  GstFourierLatency latency;
} GstFourierConsumer;

typedef enum
{
  /* A segment has ended and more may follow. */
  GST_FOURIER_END_SEGMENT,
  GST_FOURIER_END_STREAM
} GstFourierEnd;

typedef struct
{
  GstElementClass parent;

  /* Whether it could go on with such spectra, asked on any thread. `sent` is
   * the format of the frames that upstream has pushed, or NULL. */
  gboolean (*could_take) (GstFourierConsumer *self,
      const GstFourierSpectrumInfo *info, const GstFourierSpectrumInfo *sent,
      fftcore_error *objection);
  /* `self->info` is still the old format. A refusal posts an error. */
  gboolean (*set_format) (
      GstFourierConsumer *self, const GstFourierSpectrumInfo *info);
  /* `values` is aligned, and has the size that the caps give. */
  GstFlowReturn (*handle_frame) (
      GstFourierConsumer *self, GstBuffer *frame, gconstpointer values);
  GstFlowReturn (*drain) (GstFourierConsumer *self, GstFourierEnd end);
  /* After a flush, and before `stop`. */
  void (*flush) (GstFourierConsumer *self);
  void (*stop) (GstFourierConsumer *self);
  /* Optional: sees events that go upstream. */
  void (*observe_src_event) (GstFourierConsumer *self, GstEvent *event);

  /* The timestamp of the next output, if the element holds any back. */
  GstClockTime (*next_time) (GstFourierConsumer *self);
  /* In its place if the output is bytes: then no segment or gap in time goes
   * downstream, and this must give the sink something to preroll on. */
  GstFlowReturn (*bridge_gap) (GstFourierConsumer *self);

  /* The output is the audio again, with its rate, channels and offsets. */
  gboolean restores_audio;
} GstFourierConsumerClass;

GType gst_fourier_consumer_get_type (void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstFourierConsumer, gst_object_unref)

/* Takes the caps and sends them downstream. Having no peer is no failure. */
gboolean gst_fourier_consumer_set_output_caps (
    GstFourierConsumer *self, GstCaps *caps);

/* Returns what downstream takes of `wanted`, best first, or NULL after posting
 * an error. */
GstCaps *gst_fourier_consumer_ask_downstream (
    GstFourierConsumer *self, GstCaps *wanted);

/* The longest that the element delays frames of this format. */
void gst_fourier_consumer_set_delay (GstFourierConsumer *self,
    const GstFourierSpectrumInfo *info, GstClockTime delay);

/* Drains, and reports a failure. */
void gst_fourier_consumer_drain (GstFourierConsumer *self, GstFourierEnd end);
