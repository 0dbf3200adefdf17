/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Names the note of a frequency, in equal temperament. */
#pragma once

typedef struct
{
  /* Such as C#4, with C4 as middle C. Empty for 0 Hz. */
  char name[16];
  /* How far the frequency is above that, from -50 to 50. */
  double cents;
} fftcore_note;

/* `tuning` is the frequency of A4. */
fftcore_note fftcore_note_of (double hz, double tuning);
