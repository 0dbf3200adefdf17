/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Works out how long a window each frequency needs. */
#include "spectrum/ladder.h"

#include <math.h>

/* For each bin of noise bandwidth, a window must have this many bins to a band,
 * and hold this many cycles. With Hann that is 3.75 and 16. The first keeps a
 * tone out of the next band, and the second keeps its skirts within the class 1
 * mask and a steep weighting from tilting it. */
#define BINS_PER_BAND 2.5
#define LEAST_CYCLES (32.0 / 3)

static double
seconds_needed (const fftcore_ladder *ladder, double hz)
{
  hz = fmax (hz, fmax (ladder->bands->edges[0], 1e-9));
  return ladder->cycles > 0 ? ladder->cycles / hz
                            : ladder->bandwidth
          * fmax (BINS_PER_BAND / fftcore_bands_spacing (ladder->bands, hz),
              LEAST_CYCLES / hz);
}

/* A rung has all of a frequency where it is twice as long as needed, and none
 * where it is only just long enough. Places never rise with frequency. */
static double
place_of (const fftcore_ladder *ladder, double hz)
{
  return log2 (seconds_needed (ladder, hz) / ladder->shortest) + 1;
}

fftcore_ladder
fftcore_ladder_for (const fftcore_ladder_settings *settings,
    const fftcore_bands *bands, double shortest, double bandwidth)
{
  fftcore_ladder ladder = { bands, shortest, bandwidth, 0, 1 };

  if (settings->resolution != FFTCORE_RESOLUTION_MULTI)
    return ladder;
  ladder.cycles = settings->cycles;
  while (ladder.rungs < FFTCORE_MAX_RUNGS
      && place_of (&ladder, 0) > ladder.rungs
      && ldexp (shortest, (int) ladder.rungs) * 1e9
          < (double) settings->max_window + 1)
    ladder.rungs++;
  return ladder;
}

double
fftcore_ladder_share (const fftcore_ladder *ladder, unsigned rung, double hz)
{
  const double distance =
      fmin (fmax (place_of (ladder, hz), 0), ladder->rungs - 1) - rung;

  return fabs (distance) < 1 ? pow (cos (FFTCORE_PI / 2 * distance), 2) : 0;
}

double
fftcore_ladder_crossing (const fftcore_ladder *ladder, double place)
{
  double low = 0, high = ladder->bands->edges[ladder->bands->count];

  if (!(place_of (ladder, low) > place))
    return 0;
  for (int step = 0; step < 64; step++) {
    const double middle = (low + high) / 2;

    *(place_of (ladder, middle) > place ? &low : &high) = middle;
  }
  return high;
}

double
fftcore_ladder_limit (const fftcore_ladder *ladder)
{
  return fftcore_ladder_crossing (ladder, ladder->rungs);
}
