/* SPDX-License-Identifier: LGPL-2.1-or-later */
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
  /* Counts the segments, since one may equal the last. */
  guint segment_number;
  /* Upstream offers these again and again; one error is enough. */
  GstCaps *refused_caps;
  GstFourierOutlet outlet;
  GstFourierRelay relay;
  /* Whether upstream is live, which is asked once the caps are known. */
  gboolean has_asked;
  /* EOS has come, and no flush or new stream since. */
  gboolean has_ended;
  GstFourierLatency latency;
} GstFourierSpectrumBase;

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
  gboolean (*could_take) (GstFourierSpectrumBase *self,
      const GstFourierSpectrumInfo *info, const GstFourierSpectrumInfo *sent,
      fftcore_error *objection);
  /* `self->info` is still the old format. A refusal posts an error. */
  gboolean (*set_format) (
      GstFourierSpectrumBase *self, const GstFourierSpectrumInfo *info);
  /* `values` is aligned, and has the size that the caps give. */
  GstFlowReturn (*handle_frame) (
      GstFourierSpectrumBase *self, GstBuffer *frame, gconstpointer values);
  GstFlowReturn (*drain) (GstFourierSpectrumBase *self, GstFourierEnd end);
  /* After a flush, and before `stop`. */
  void (*flush) (GstFourierSpectrumBase *self);
  void (*stop) (GstFourierSpectrumBase *self);
  /* Optional: sees events that go upstream, and returns whether one ends here.
   */
  gboolean (*uses_src_event) (GstFourierSpectrumBase *self, GstEvent *event);

  /* Optional: downstream has refused a serialized event. Returns whether the
   * cause is gone, so that it is worth sending again. */
  gboolean (*recover) (GstFourierSpectrumBase *self);

  /* The timestamp of the next output, if the element holds any back. */
  GstClockTime (*next_time) (GstFourierSpectrumBase *self);
  /* An element that writes bytes has this hook and no `next_time`. Its sink
   * cannot use segments and GAPs in time, so it gets none. This is called for
   * each GAP, and must give that sink something else to preroll on. */
  GstFlowReturn (*bridge_gap) (GstFourierSpectrumBase *self);

  /* The output is the audio again, with its rate, channels and offsets. */
  gboolean restores_audio;
} GstFourierSpectrumBaseClass;

GType gst_fourier_spectrum_base_get_type (void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstFourierSpectrumBase, gst_object_unref)

/* Takes the caps and sends them downstream. Having no peer is no failure. */
gboolean gst_fourier_spectrum_base_set_output_caps (
    GstFourierSpectrumBase *self, GstCaps *caps);

/* Returns what downstream takes of `wanted`, best first, or NULL after posting
 * an error. */
GstCaps *gst_fourier_spectrum_base_ask_downstream (
    GstFourierSpectrumBase *self, GstCaps *wanted);

/* The longest that the element delays frames of this format. */
void gst_fourier_spectrum_base_set_delay (GstFourierSpectrumBase *self,
    const GstFourierSpectrumInfo *info, GstClockTime delay);

/* Drains, and reports a failure. */
void gst_fourier_spectrum_base_drain (
    GstFourierSpectrumBase *self, GstFourierEnd end);
