/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One blocking request, through libpulse. */
#include "input/devices/pulse.h"

#ifdef HAVE_LIBPULSE
#include <gst/audio/audio.h>
#include <pulse/pulseaudio.h>

typedef struct
{
  GstCaps *format;
  char *name;
} Answer;

static const char *
format_of (pa_sample_format_t format)
{
  switch (format) {
    case PA_SAMPLE_FLOAT32LE:
    case PA_SAMPLE_FLOAT32BE:
      return GST_AUDIO_NE (F32);
    case PA_SAMPLE_S32LE:
    case PA_SAMPLE_S32BE:
      return GST_AUDIO_NE (S32);
    case PA_SAMPLE_S24LE:
    case PA_SAMPLE_S24BE:
      return GST_AUDIO_NE (S24);
    case PA_SAMPLE_S24_32LE:
    case PA_SAMPLE_S24_32BE:
      return GST_AUDIO_NE (S24_32);
    default:
      return GST_AUDIO_NE (S16);
  }
}

/* With other positions than the source's, the server would mix its channels.
 * 0 if GStreamer has no word for one of them. */
static guint64
mask_of (const pa_channel_map *map)
{
#define PLACE(theirs, ours) \
  [PA_CHANNEL_POSITION_##theirs] = GST_AUDIO_CHANNEL_POSITION_MASK (ours)
  static const guint64 places[PA_CHANNEL_POSITION_MAX] = {
    PLACE (FRONT_LEFT, FRONT_LEFT),
    PLACE (FRONT_RIGHT, FRONT_RIGHT),
    PLACE (FRONT_CENTER, FRONT_CENTER),
    PLACE (REAR_CENTER, REAR_CENTER),
    PLACE (REAR_LEFT, REAR_LEFT),
    PLACE (REAR_RIGHT, REAR_RIGHT),
    PLACE (LFE, LFE1),
    PLACE (SIDE_LEFT, SIDE_LEFT),
    PLACE (SIDE_RIGHT, SIDE_RIGHT),
    PLACE (FRONT_LEFT_OF_CENTER, FRONT_LEFT_OF_CENTER),
    PLACE (FRONT_RIGHT_OF_CENTER, FRONT_RIGHT_OF_CENTER),
  };
  guint64 mask = 0;

  for (int k = 0; k < map->channels; k++)
    mask |= places[map->map[k]];
  return __builtin_popcountll (mask) == map->channels ? mask : 0;
}

static void
take_answer (G_GNUC_UNUSED pa_context *context, const pa_source_info *source,
    int is_last, void *data)
{
  Answer *answer = data;

  if (is_last || answer->format)
    return;

  const pa_sample_spec *spec = &source->sample_spec;
  const guint64 mask = mask_of (&source->channel_map);
  answer->name = g_strdup (source->name);
  answer->format = gst_caps_new_simple ("audio/x-raw", "format", G_TYPE_STRING,
      format_of (spec->format), "layout", G_TYPE_STRING, "interleaved", "rate",
      G_TYPE_INT, (int) spec->rate, "channels", G_TYPE_INT,
      (int) spec->channels, NULL);
  if (spec->channels > 1 && mask)
    gst_caps_set_simple (
        answer->format, "channel-mask", GST_TYPE_BITMASK, mask, NULL);
}

GstCaps *
pulse_describe_source (const char *name, char **real_name)
{
  pa_mainloop *loop = pa_mainloop_new ();
  pa_context *context =
      pa_context_new (pa_mainloop_get_api (loop), "gst-fourier");
  pa_operation *request = NULL;
  Answer answer = { 0 };

  pa_context_connect (context, NULL, PA_CONTEXT_NOAUTOSPAWN, NULL);
  while (PA_CONTEXT_IS_GOOD (pa_context_get_state (context))
      && (!request || pa_operation_get_state (request) == PA_OPERATION_RUNNING)
      && pa_mainloop_iterate (loop, TRUE, NULL) >= 0)
    if (!request && pa_context_get_state (context) == PA_CONTEXT_READY
        && !(request = pa_context_get_source_info_by_name (context,
                 name ? name : "@DEFAULT_SOURCE@", take_answer, &answer)))
      break;
  if (request)
    pa_operation_unref (request);
  pa_context_disconnect (context);
  pa_context_unref (context);
  pa_mainloop_free (loop);
  *real_name = answer.name;
  return answer.format;
}
#else
GstCaps *
pulse_describe_source (G_GNUC_UNUSED const char *name, char **real_name)
{
  *real_name = NULL;
  return NULL;
}
#endif
