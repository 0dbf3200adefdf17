/* Every build of the analysis loops against libm and closed forms. */
#include "analysers/analyser.h"
#include "base/precision.h"
#include "check.h"
#include "frames/windows.h"

#include <stdlib.h>
#include <string.h>

#define LENGTH 203

/* Odd, so that the exact powers come to lie in every lane. */
#define EXACT_PERIOD 11

/* Nothing and one, with either sign, must come out exact wherever they lie. */
static void
check_decibels (
    fftcore_precision precision, double floor_level, size_t n, bool in_place)
{
  static const double exact_powers[] = { 0, -0.0, 1, -1 };
  const double untouched = 7;
  double powers[LENGTH], levels[LENGTH + 1];

  for (size_t k = 0; k < n; k++)
    fftcore_real_set (powers, k, precision,
        k % EXACT_PERIOD < COUNT (exact_powers)
            ? exact_powers[k % EXACT_PERIOD]
            : pow (10, (k % 2 ? 30 : 0.3) * random_sample ()));
  fftcore_fill (levels, precision, untouched, n + 1);
  if (in_place)
    fftcore_convert (levels, precision, powers, precision, n);
  fftcore_loops_for (precision)->decibels (
      levels, in_place ? levels : powers, n, floor_level);
  for (size_t k = 0; k < n; k++) {
    const double level =
        fmax (10 * log10 (fabs (fftcore_real_get (powers, k, precision))),
            floor_level);

    CHECK_NEAR (fftcore_real_get (levels, k, precision), level,
        k % EXACT_PERIOD < COUNT (exact_powers) ? 0
            : precision == FFTCORE_DOUBLE       ? 2e-13
                                                : 1e-6 + 3e-7 * fabs (level));
  }
  CHECK_NEAR (fftcore_real_get (levels, n, precision), untouched, 0);
}

/* Every length, since whole blocks and the rest take different loops. */
static void
decibels_match_log10 (void)
{
  static const double floors[] = { -250, -379, -383, -1000 };

  for (size_t k = 0; k < COUNT (floors); k++)
    for (size_t n = 0; n <= LENGTH; n++)
      for (int in_place = 0; in_place < 2; in_place++) {
        check_decibels (FFTCORE_SINGLE, floors[k], n, in_place);
        check_decibels (FFTCORE_DOUBLE, floors[k], n, in_place);
      }
}

/* Returns the value that the bytes stand for. */
static double
encode (
    unsigned char *to, fftcore_encoding encoding, size_t width, bool swapped)
{
  static const int depths[] = { 8, 16, 24, 24, 32 };
  double value = random_sample ();
  const float single = (float) value;

  if (encoding >= FFTCORE_F32) {
    memcpy (
        to, encoding == FFTCORE_F32 ? (const void *) &single : &value, width);
  } else {
    const long integer = (long) floor (ldexp (value, depths[encoding] - 1));

    /* The top byte of S24_32 is padding, which may hold anything. */
    for (size_t k = 0; k < width; k++)
      to[k] = 8 * (int) k < depths[encoding]
          ? (unsigned char) ((integer + (encoding == FFTCORE_U8 ? 128 : 0))
              >> 8 * k)
          : 0x5a;
    value = ldexp ((double) integer, 1 - depths[encoding]);
  }
  for (size_t k = 0; swapped && k < width / 2; k++) {
    const unsigned char byte = to[k];

    to[k] = to[width - 1 - k];
    to[width - 1 - k] = byte;
  }
  return value;
}

static void
samples_are_read_exactly (void)
{
  static const size_t widths[] = { 1, 2, 3, 4, 4, 4, 8 };

  for (size_t trial = 0; trial < COUNT (widths) * 12; trial++) {
    const fftcore_encoding encoding = trial / 12;
    const fftcore_precision precision = trial % 2;
    const size_t width = widths[encoding], channels = 1 + trial / 4 % 3,
                 channel = trial % 2 ? channels - 1 : 0;
    unsigned char *bytes = allocate (1 + LENGTH * channels * width, 1);
    const fftcore_audio audio = { encoding, trial & 2, channels * width, false,
      (void *[]){ bytes + 1 }, 0 };
    double expected[LENGTH] = { 0 }, actual[LENGTH];

    for (size_t k = 0; k < LENGTH * channels; k++) {
      const double value =
          encode (bytes + 1 + k * width, encoding, width, audio.swapped);

      if (k % channels == channel)
        expected[k / channels] = value;
    }
    CHECK (fftcore_reader_for (precision)->read (
               actual, &audio, channel, 3, LENGTH - 3)
            == 0,
        "flags");
    for (size_t k = 3; k < LENGTH; k++)
      CHECK_NEAR (fftcore_real_get (actual, k - 3, precision), expected[k], 0);
    free (bytes);
  }
}

static void
bad_samples_are_mended (void)
{
  double samples[LENGTH] = {
    [5] = NAN, [70] = -INFINITY, [100] = -1e300, [101] = 3
  };
  const fftcore_audio audio = { FFTCORE_F64, false, 8, false,
    (void *[]){ samples }, 0 };
  float read[LENGTH];

  CHECK (fftcore_reader_for (FFTCORE_SINGLE)->read (read, &audio, 0, 0, LENGTH)
          == (FFTCORE_SAW_NON_FINITE | FFTCORE_SAW_OVERLOAD),
      "flags");
  for (size_t k = 0; k < LENGTH; k++)
    CHECK_NEAR (read[k],
        k == 100       ? -FFTCORE_SAMPLE_LIMIT
            : k == 101 ? 3
                       : 0,
        0);
}

/* A tone in the passband comes out as it is, and its alias not at all. */
static void
halving_is_flat_and_free_of_aliases (void)
{
  enum
  {
    OUTPUTS = 700,
    INPUTS = 2 * OUTPUTS - 1 + 2 * FFTCORE_HALVING_REACH
  };

  for (int trial = 0; trial <= 4 * 32 + 3; trial++) {
    const fftcore_precision precision = trial % 2;
    const bool is_alias = trial & 2;
    const double low =
        FFTCORE_PI * FFTCORE_HALVING_PASSBAND * (trial >> 2) / 32;
    double input[INPUTS], output[OUTPUTS];

    for (int k = 0; k < INPUTS; k++)
      fftcore_real_set (input, k, precision,
          cos ((is_alias ? FFTCORE_PI - low : low)
              * (k - FFTCORE_HALVING_REACH)));
    fftcore_loops_for (precision)->halve (output,
        fftcore_real_at (input, FFTCORE_HALVING_REACH, precision), OUTPUTS);
    for (int k = 0; k < OUTPUTS; k++)
      CHECK_NEAR (fftcore_real_get (output, k, precision),
          is_alias ? 0 : cos (2 * low * k), 1e-6);
  }
}

/* A half-scale sine on bin 100 is 1/4, 1/2, 1/4 under a Hann window. */
static void
a_sine_through_every_stage (void)
{
  float samples[1024];
  const fftcore_audio audio = { FFTCORE_F32, false, 4, false,
    (void *[]){ samples }, 0 };

  for (size_t k = 0; k < COUNT (samples); k++)
    samples[k] = (float) (0.5 * sin (2 * FFTCORE_PI * 100 * (double) k / 1024));
  for (fftcore_precision precision = FFTCORE_SINGLE;
       precision <= FFTCORE_DOUBLE; precision++) {
    const fftcore_settings config = {
      .format.rate = 1024,
      .format.channels = 1,
      .framing = { .size = 1024, .window = FFTCORE_WINDOW_HANN },
      .power.zero_pad = 1,
      .levels.output = FFTCORE_OUTPUT_MAGNITUDE,
      .levels.threshold = -120,
      .format.precision = precision,
      .power.banding = { .count = 11,
          .scale = FFTCORE_SCALE_LINEAR,
          .max_frequency = 440 },
      .summary.enabled = true,
      .summary.descriptors = true,
    };
    fftcore_analyser *analyser =
        fftcore_analyser_new (&config, NULL, &(fftcore_error){ 0 });
    double bands[11];

    fftcore_analyser_feed (analyser, &audio, 0, COUNT (samples));
    fftcore_analyser_take_frame (analyser, bands);

    const fftcore_report *summary =
        fftcore_analyser_close_summary (analyser, 512);
    for (size_t k = 0; k < COUNT (bands); k++)
      CHECK_NEAR (
          fftcore_real_get (bands, k, precision), k == 2 ? 0.5 : 0, 1e-6);
    CHECK_NEAR (summary->magnitude[2], 20 * log10 (0.5), 1e-4);
    CHECK_NEAR (summary->strongest.frequency, 100, 1e-3);
    CHECK_NEAR (summary->descriptors[FFTCORE_CENTROID], 100, 1e-2);
    CHECK_NEAR (summary->descriptors[FFTCORE_CREST], 0.5 * 513, 1e-2);
    CHECK_NEAR (
        summary->descriptors[FFTCORE_ENTROPY], 1.5 * log (2) / log (513), 1e-4);
    CHECK_NEAR (summary->descriptors[FFTCORE_ROLLOFF], 101, 0);
    fftcore_analyser_free (analyser);
  }
}

int
main (void)
{
  RUN_PER_KERNEL (decibels_match_log10);
  RUN_PER_KERNEL (samples_are_read_exactly);
  RUN_PER_KERNEL (bad_samples_are_mended);
  RUN_PER_KERNEL (halving_is_flat_and_free_of_aliases);
  RUN_PER_KERNEL (a_sine_through_every_stage);
  return EXIT_SUCCESS;
}
