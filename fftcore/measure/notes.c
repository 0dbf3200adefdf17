/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts semitones from C0. */
#include "measure/notes.h"

#include <math.h>
#include <stdio.h>

fftcore_note
fftcore_note_of (double hz, double tuning)
{
  static const char *const names[] = { "C", "C#", "D", "D#", "E", "F", "F#",
    "G", "G#", "A", "A#", "B" };
  fftcore_note note = { "", 0 };

  if (hz > 0) {
    const double above_c0 = 57 + 12 * (log2 (hz) - log2 (tuning)),
                 nearest = round (above_c0);
    const int octave = (int) floor (nearest / 12);

    snprintf (note.name, sizeof note.name, "%s%d",
        names[(int) nearest - 12 * octave], octave);
    note.cents = 100 * (above_c0 - nearest);
  }
  return note;
}
