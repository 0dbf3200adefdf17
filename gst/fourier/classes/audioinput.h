/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Presents audio buffers to fftcore. */
#pragma once

#include "frames/readers.h"

#include <gst/audio/audio.h>

typedef struct
{
  GstAudioInfo info;
  /* Valid between map and unmap. */
  fftcore_audio audio;
  gsize samples;

  /* Held apart, since unmapping may clear all of `mapped`. */
  GstBuffer *buffer;
  GstAudioBuffer mapped;
  /* The bytes of a sample that the last buffer cut in two. */
  GstBuffer *partial;
} GstFourierAudioInput;

/* A plain WAV header gives many channels no positions, and GStreamer then
 * cannot read the caps. These say that the channels are unpositioned. */
GstCaps *gst_fourier_audio_caps_complete (const GstCaps *caps);

void gst_fourier_audio_input_set_info (
    GstFourierAudioInput *input, const GstAudioInfo *info);

/* Forgets a partial sample. */
void gst_fourier_audio_input_reset (GstFourierAudioInput *input);

/* On failure the element has posted an error. */
gboolean gst_fourier_audio_input_map (
    GstFourierAudioInput *input, gpointer element, GstBuffer *buffer);
void gst_fourier_audio_input_unmap (GstFourierAudioInput *input);
