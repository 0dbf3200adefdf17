/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Maps audio buffers, and joins samples that they cut in two. */
#include "classes/audioinput.h"

static fftcore_encoding
encoding_of (const GstAudioFormatInfo *format)
{
  if (GST_AUDIO_FORMAT_INFO_IS_FLOAT (format))
    return format->width == 64 ? FFTCORE_F64 : FFTCORE_F32;
  switch (format->width) {
    case 8:
      return FFTCORE_U8;
    case 16:
      return FFTCORE_S16;
    case 24:
      return FFTCORE_S24;
    default:
      return format->depth == 24 ? FFTCORE_S24_32 : FFTCORE_S32;
  }
}

GstCaps *
gst_fourier_audio_caps_complete (const GstCaps *caps)
{
  const GstStructure *structure = gst_caps_get_structure (caps, 0);
  GstCaps *complete = gst_caps_copy (caps);
  guint64 mask = 0;
  gint channels = 0;

  gst_structure_get_int (structure, "channels", &channels);
  gst_structure_get (structure, "channel-mask", GST_TYPE_BITMASK, &mask, NULL);
  if (channels > 2 && __builtin_popcountll (mask) != channels)
    gst_caps_set_simple (
        complete, "channel-mask", GST_TYPE_BITMASK, (guint64) 0, NULL);
  return complete;
}

void
gst_fourier_audio_input_set_info (
    GstFourierAudioInput *input, const GstAudioInfo *info)
{
  const gboolean planar = info->layout == GST_AUDIO_LAYOUT_NON_INTERLEAVED;

  if (!gst_audio_info_is_equal (&input->info, info))
    gst_fourier_audio_input_reset (input);
  input->info = *info;
  input->audio = (fftcore_audio){
    .encoding = encoding_of (info->finfo),
    .swapped =
        info->finfo->width > 8 && info->finfo->endianness != G_BYTE_ORDER,
    .stride = planar ? info->finfo->width / 8 : info->bpf,
    .planar = planar,
  };
}

void
gst_fourier_audio_input_reset (GstFourierAudioInput *input)
{
  gst_clear_buffer (&input->partial);
}

/* Raw bytes from a file or a socket can be cut anywhere. Only then is the
 * buffer replaced, by one that holds whole samples. */
static GstBuffer *
whole_samples (GstFourierAudioInput *input, GstBuffer *buffer)
{
  if (GST_BUFFER_IS_DISCONT (buffer))
    gst_fourier_audio_input_reset (input);

  GstBuffer *joined = gst_buffer_ref (buffer);
  if (input->partial)
    joined = gst_buffer_append (g_steal_pointer (&input->partial), joined);

  const gsize size = gst_buffer_get_size (joined),
              spare = size % input->info.bpf;
  if (spare) {
    input->partial = gst_buffer_copy_region (joined,
        GST_BUFFER_COPY_MEMORY | GST_BUFFER_COPY_DEEP, size - spare, spare);
    joined = gst_buffer_make_writable (joined);
    gst_buffer_set_size (joined, (gssize) (size - spare));
  }
  return joined;
}

/* gst_audio_buffer_map () trusts the meta, and answers a wrong one with a
 * critical warning. */
static gboolean
meta_fits (const GstAudioInfo *info, const GstAudioMeta *meta, gsize size)
{
  if (!meta)
    return info->layout == GST_AUDIO_LAYOUT_INTERLEAVED;
  if (meta->info.finfo != info->finfo || meta->info.channels != info->channels
      || meta->info.layout != info->layout || meta->info.rate != info->rate)
    return FALSE;
  return meta->samples <= size / info->bpf;
}

gboolean
gst_fourier_audio_input_map (
    GstFourierAudioInput *input, gpointer element, GstBuffer *buffer)
{
  g_autoptr (GstBuffer) whole = input->audio.planar
      ? gst_buffer_ref (buffer)
      : whole_samples (input, buffer);
  const gsize size = gst_buffer_get_size (whole);

  input->samples = 0;
  if (size == 0)
    return TRUE;
  /* Without a meta, planes lie one after the other. */
  if (input->audio.planar && !gst_buffer_get_audio_meta (whole)
      && size % input->info.bpf == 0) {
    whole = gst_buffer_make_writable (whole);
    gst_buffer_add_audio_meta (
        whole, &input->info, size / input->info.bpf, NULL);
  }
  if (!meta_fits (&input->info, gst_buffer_get_audio_meta (whole), size)
      || !gst_audio_buffer_map (
          &input->mapped, &input->info, whole, GST_MAP_READ)) {
    GST_ELEMENT_ERROR (element, STREAM, FORMAT,
        ("An audio buffer of %" G_GSIZE_FORMAT " bytes does not fit its caps.",
            size),
        ("Its size or GstAudioMeta disagrees with the caps, or it cannot be "
         "mapped."));
    return FALSE;
  }
  input->buffer = g_steal_pointer (&whole);
  input->audio.planes = input->mapped.planes;
  input->samples = input->mapped.n_samples;
  return TRUE;
}

void
gst_fourier_audio_input_unmap (GstFourierAudioInput *input)
{
  if (input->buffer)
    gst_audio_buffer_unmap (&input->mapped);
  gst_clear_buffer (&input->buffer);
}
