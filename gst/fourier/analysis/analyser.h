/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The base of the elements that turn audio into frames, fft and fftmel. It runs
 * one of fftcore's analysers, pushes its frames in buffers, and negotiates
 * the caps for them. */
#pragma once

#include "analysers/analyser.h"
#include "classes/audiobase.h"
#include "flow/pool.h"

/* What an element's properties ask for. */
typedef struct
{
  /* All but the audio's rate and channels. */
  fftcore_settings analysis;
  GstFourierTolerance tolerance;
  /* Downstream gets the audio, even if it would take spectra. */
  bool pass_audio;
  guint frames_per_buffer;
} GstFourierPlan;

/* The property for that. */
GParamSpec *gst_fourier_frames_per_buffer_spec (void);

/* A buffer that is being filled with frames. */
typedef struct
{
  GstBuffer *buffer;
  GstMapInfo map;
  gsize filled;
} GstFourierBlock;

typedef struct
{
  GstFourierAudioBase parent;

  /* NULL until the audio's format is known, and while no settings suit it. */
  fftcore_analyser *core;
  const fftcore_description *output;
  GstFourierPlan plan;
  GstFourierBuffers buffers;
  GstFourierBlock block;
  /* The last that went downstream. They stand in while there is no `core`. */
  GstCaps *spectrum_caps;
  /* Since the last flush. */
  gboolean has_sent_frames;
} GstFourierAnalyser;

typedef struct
{
  GstFourierAudioBaseClass parent;

  /* Turns the element's own struct of settings into a plan, on any thread. */
  GstFourierPlan (*make_plan) (gconstpointer settings);
  /* `next` was built for the settings, and is about to replace `core`. */
  void (*adopt) (GstFourierAnalyser *self, gconstpointer settings,
      const fftcore_analyser *next);
  /* Optional: the audio that the settings need, or NULL if any will do. It is
   * called with the object lock. */
  GstCaps *(*audio_needed) (gconstpointer settings);
  /* While messages are on: a frame has been analysed, and is not pushed yet. */
  GstFlowReturn (*frame_taken) (
      GstFourierAnalyser *self, const fftcore_progress *frame);

  gboolean can_pass_audio;
} GstFourierAnalyserClass;

GType gst_fourier_analyser_get_type (void);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstFourierAnalyser, gst_object_unref)

static inline const GstFourierAnalyserClass *
gst_fourier_analyser_class_of (gconstpointer self)
{
  return (const GstFourierAnalyserClass *) G_OBJECT_GET_CLASS (self);
}
