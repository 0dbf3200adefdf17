/* How long fft takes over each 10 ms buffer of 48 kHz stereo. */
#include "stopwatch.h"

#include <gst/check/gstharness.h>
#include <stdio.h>
#include <stdlib.h>

#define BUFFERS 100000
#define SAMPLES 960

static int
compare_doubles (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b)
      - (*(const double *) a < *(const double *) b);
}

static void
measure (const char *description, const char *input, float amplitude)
{
  static double times[BUFFERS];
  GstHarness *harness = gst_harness_new_parse (description);
  float samples[SAMPLES];

  gst_harness_set_src_caps_str (harness,
      "audio/x-raw,format=F32LE,rate=48000,channels=2,layout=interleaved");
  gst_harness_set_drop_buffers (harness, TRUE);
  for (int k = 0; k < SAMPLES; k++)
    samples[k] = amplitude * (float) g_random_double_range (-1, 1);
  for (int k = 0; k < BUFFERS; k++) {
    GstBuffer *buffer = gst_buffer_new_memdup (samples, sizeof samples);
    const double start = now_ns ();

    gst_harness_push (harness, buffer);
    times[k] = (now_ns () - start) / 1000;
  }
  gst_harness_teardown (harness);
  qsort (times, BUFFERS, sizeof *times, compare_doubles);

  double total = 0;
  for (int k = 0; k < BUFFERS; k++)
    total += times[k];
  printf ("| `%s` | %s | %.1f | %.1f | %.1f |\n", description, input,
      times[BUFFERS / 2], total / BUFFERS, times[BUFFERS - BUFFERS / 1000]);
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  printf ("| Element | Input | Median µs | Mean µs | 99.9th percentile µs "
          "|\n|---|---|--:|--:|--:|\n");
  measure ("fft", "noise", 1);
  measure ("fft", "denormal noise", 1e-40F);
  measure ("fft hop=480 bands=64 release=300000000", "noise", 1);
  measure ("fft hop=480 bands=64 release=300000000", "denormal noise", 1e-40F);
  return EXIT_SUCCESS;
}
