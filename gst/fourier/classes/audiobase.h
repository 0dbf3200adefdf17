/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base of the elements that analyse audio. It reads buffers in any format,
 * cuts the stream into runs, takes up new settings between two results, and
 * posts messages when their audio is heard. A run is a stretch of audio with no
 * jump in it.
 *
 * By default the audio passes through. A subclass creates `settings` in its
 * init function, adds a source pad template, and fills in the hooks. */
#pragma once

#include "classes/audioinput.h"
#include "classes/scheduler.h"
#include "classes/timeline.h"
#include "common/settings.h"
#include "flow/outlet.h"
#include "flow/queries.h"

#include <gst/base/gstbasetransform.h>

#define GST_FOURIER_AUDIO_CAPS \
  "audio/x-raw, format = { F32LE, F64LE, S32LE, S24_32LE, S24LE, S16LE, " \
  "F32BE, F64BE, S32BE, S24_32BE, S24BE, S16BE, U8 }, rate = [ 1, max ], " \
  "channels = [ 1, 256 ], layout = { interleaved, non-interleaved }"

typedef struct
{
  GstBaseTransform parent;

  GstFourierSettings *settings;
  /* Under the object lock. */
  GstFourierLatency latency;

  /* The rest belongs to the streaming thread. */
  GstFourierAudioInput input;
  GstCaps *audio_caps;
  GstFourierTimeline timeline;
  GstFourierOutlet outlet;
  GstFourierScheduler *scheduler;
  /* Downstream gets the audio, and results go only into messages. */
  gboolean is_inline;
  /* Upstream offers refused caps again and again; one error is enough. */
  gboolean refused;
  gboolean posts_messages, syncs_messages, warned_of_bad_samples;
} GstFourierAudioBase;

/* All hooks run on the streaming thread. */
typedef struct
{
  GstBaseTransformClass parent;

  /* Builds what it takes to analyse `input.info` with these settings. Until it
   * has succeeded, only `release` is called. */
  GstFourierSettingsUse configure;
  /* Takes samples off the span until a result is ready, and sends that out.
   * Returns whether to be called again. NULL audio is silence. */
  gboolean (*feed) (GstFourierAudioBase *self, const fftcore_audio *audio,
      GstFourierSpan *span, GstFlowReturn *flow);
  /* Optional. The run has ended: sends out what is in hand, if `flow` so far
   * allows. `reset` follows. */
  GstFlowReturn (*drain) (GstFourierAudioBase *self, GstFlowReturn flow);
  /* Forgets the run. */
  void (*reset) (GstFourierAudioBase *self);
  /* Frees what `configure` built, since the rate or the channels change. */
  void (*release) (GstFourierAudioBase *self);

  /* A GAP event ends the run, and is not silence within it. */
  gboolean restarts_at_gaps;
  /* It analyses even when it is inline and posts nothing. */
  gboolean makes_tags;

  /* These two are for a subclass with an output of its own. */

  /* After new settings, which may need new caps. */
  GstFlowReturn (*renegotiate) (GstFourierAudioBase *self);
  /* The sample of the run at which the next buffer will start. */
  guint64 (*next_position) (GstFourierAudioBase *self);
} GstFourierAudioBaseClass;

GType gst_fourier_audio_base_get_type (void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstFourierAudioBase, gst_object_unref)

/* The properties post-messages and sync-messages. */
GParamSpec *gst_fourier_post_messages_spec (void);
GParamSpec *gst_fourier_sync_messages_spec (void);

/* For `configure`. Without messages, an inline element analyses nothing. */
void gst_fourier_audio_base_set_messages (
    GstFourierAudioBase *self, gboolean post, gboolean sync);

/* A message's structure, which starts with the fields for its times. */
GstStructure *gst_fourier_message_new (const char *name);
/* Takes one, fills in the times of the run's samples `from` up to `to`, and
 * posts it. It gets a `duration` if it has that field. Its arrays hold about
 * `bytes`. */
GstFlowReturn gst_fourier_audio_base_post (GstFourierAudioBase *self,
    GstStructure *structure, guint64 from, guint64 to, gsize bytes);

/* Warns of NaN or infinite samples, once per stream. */
void gst_fourier_audio_base_saw_bad_samples (GstFourierAudioBase *self);
