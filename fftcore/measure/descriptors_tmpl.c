/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Computes the descriptors, in loops that the compiler vectorises. */
#include "measure/descriptors.h"

#include "base/logarithm.h"

#include <math.h>

#define ROLLOFF_SHARE 0.85
/* Stands in for 0 under a logarithm. */
#define LEAST_MAGNITUDE 1e-18F

/* Indices are ints because those convert to floating point as vectors. */

typedef struct
{
  double sum, moment, logs, weighted_logs, changes;
  float largest;
} totals;

static totals
add_up (const float *power, float *magnitudes, int bins)
{
  double sum = 0, moment = 0, logs = 0, weighted_logs = 0, changes = 0;
  float largest = 0;

#pragma omp simd reduction(+ : sum, moment, logs, weighted_logs, changes) reduction(max : largest)
  for (int k = 0; k < bins; k++) {
    const float m = sqrtf (power[k]);
    const double log_m =
        logarithm (m > LEAST_MAGNITUDE ? m : LEAST_MAGNITUDE, 1);
    const double change = m - magnitudes[k];

    sum += m;
    moment += (double) m * k;
    logs += log_m;
    weighted_logs += m * log_m;
    changes += change * change;
    largest = m > largest ? m : largest;
    magnitudes[k] = m;
  }
  return (totals){ sum, moment, logs, weighted_logs, changes, largest };
}

/* A second pass, since moments about zero would cancel badly. */
static void
describe_moments (double *values, const float *m, int bins, double sum,
    double centre, double bin_spacing)
{
  const double mean = sum / bins;
  double deviations = 0, second = 0, third = 0, fourth = 0;

#pragma omp simd reduction(+ : deviations, second, third, fourth)
  for (int k = 0; k < bins; k++) {
    const double distance = k - centre, term = m[k] * distance * distance;

    deviations += (m[k] - mean) * (m[k] - mean);
    second += term;
    third += term * distance;
    fourth += term * distance * distance;
  }

  const double spread = sqrt (second / sum);
  values[FFTCORE_VARIANCE] = deviations / bins;
  values[FFTCORE_SPREAD] = spread * bin_spacing;
  if (spread > 1e-9) {
    values[FFTCORE_SKEWNESS] = third / (second * spread);
    values[FFTCORE_KURTOSIS] = fourth / (second * spread * spread);
  }
}

static double
decrease (const float *m, int bins)
{
  double drops = 0, sum = 0;

#pragma omp simd reduction(+ : drops, sum)
  for (int k = 1; k < bins; k++) {
    drops += (m[k] - m[0]) / (float) k;
    sum += m[k];
  }
  return sum > 0 ? drops / sum : 0;
}

static int
rolloff_bin (const float *m, int bins, double sum)
{
  double below = m[0];
  int k = 0;

  while (k < bins - 1 && below < ROLLOFF_SHARE * sum)
    below += m[++k];
  return k;
}

static void
describe (double *values, const float *power, float *magnitudes, size_t bins,
    double bin_spacing)
{
  const totals all = add_up (power, magnitudes, (int) bins);
  const double n = (double) bins, middle = (n - 1) / 2;

  for (int k = 0; k < FFTCORE_DESCRIPTOR_COUNT; k++)
    values[k] = 0;
  values[FFTCORE_FLUX] = sqrt (all.changes);
  if (all.sum == 0)
    return;

  const double mean = all.sum / n, centre = all.moment / all.sum;
  values[FFTCORE_MEAN] = mean;
  values[FFTCORE_CENTROID] = centre * bin_spacing;
  values[FFTCORE_ENTROPY] =
      fmax (log (all.sum) - all.weighted_logs / all.sum, 0) / log (n);
  values[FFTCORE_FLATNESS] = fmin (exp (all.logs / n) / mean, 1);
  values[FFTCORE_CREST] = all.largest / mean;
  /* Least squares on x = k / middle - 1, whose squares sum as below. */
  values[FFTCORE_SLOPE] =
      (all.moment / middle - all.sum) / (n * (n + 1) / (3 * (n - 1)));
  values[FFTCORE_DECREASE] = decrease (magnitudes, (int) bins);
  values[FFTCORE_ROLLOFF] =
      rolloff_bin (magnitudes, (int) bins, all.sum) * bin_spacing;
  describe_moments (
      values, magnitudes, (int) bins, all.sum, centre, bin_spacing);
}

const fftcore_describer VARIANT (fftcore_describer) = { describe };
