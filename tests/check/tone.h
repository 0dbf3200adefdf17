/* A tone that an analyser with any settings should find, and the search for it.
 */
#pragma once

#include "rig.h"

#define TONE_AMPLITUDE 0.5

typedef struct
{
  /* `slack` is how far the shortest window may spread it, in Hz. */
  double hz, slack;
  /* How many fill the longest window, and then a message. */
  double samples;
  /* FALSE where the settings promise nothing, such as a threshold above it. */
  gboolean is_clear;
  gpointer element;
} Tone;

/* A numeric or enum property, if the element has it. */
double property_or (gpointer element, const char *name, double fallback);

gboolean is_multi_resolution (gpointer element);

/* `place`, from 0 to 1, is where in the element's range it lies. */
Tone tone_choose (gpointer element, int rate, double place);

/* Fails unless the last message and buffer show it. Returns whether there was
 * any to look at. */
gboolean tone_check (const Tone *tone, const Rig *rig, const char *story);
