/* Cuts the audio to --start and --duration, and passes it on as one unbroken
 * run, whatever parts and jumps the file has. */
#pragma once

#include <gst/audio/audio.h>

/* Application messages. After the first, call excerpt_seek (). */
#define EXCERPT_WANTS_SEEK "excerpt-wants-seek"
#define EXCERPT_IS_EMPTY "excerpt-is-empty"

typedef struct
{
  /* Seconds; a duration of 0 is all there is. */
  double start, duration;
  GstPad *pad;

  /* The rest belongs to the streaming thread. */
  enum
  {
    EXCERPT_NEW,
    EXCERPT_SEEKING,
    EXCERPT_SOUGHT,
    EXCERPT_FLOWING,
    EXCERPT_OVER
  } state;
  GstAudioInfo info;
  GstSegment segment;
  /* Samples: of the file before the next buffer, and passed on. */
  gint64 position, passed;
  double expected_seconds;
  /* Atomic. */
  gint has_audio, per_mille;
} Excerpt;

/* The pad's format must not change. */
void excerpt_attach (Excerpt *excerpt, GstPad *pad);
/* How long it will be, by a pad's peer, or 0 if that is not known. */
double excerpt_predict (const Excerpt *excerpt, GstPad *sinkpad);
/* Not on the streaming thread. */
gboolean excerpt_seek (Excerpt *excerpt);
