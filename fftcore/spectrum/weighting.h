/* Frequency weightings: A and C of IEC 61672, B of IEC 60651, D of IEC 537, and
 * ITU-R BS.468. */
#pragma once

#include "analysers/settings.h"

/* The factor on power, which is 1 at 1 kHz. */
double fftcore_weighting_gain (fftcore_weighting weighting, double frequency);
