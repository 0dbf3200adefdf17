/* A GstHarness with a bus, and the signals that the tests push through it. */
#pragma once

#include <gst/check/gstcheck.h>
#include <gst/check/gstharness.h>
#include <math.h>

#define RATE 48000
#define AUDIO(format, rate, channels) \
  "audio/x-raw,format=" format ",rate=" G_STRINGIFY ( \
      rate) ",channels=" G_STRINGIFY (channels) ",layout=interleaved"
#define MONO AUDIO ("F32LE", RATE, 1)
#define STEREO AUDIO ("F32LE", RATE, 2)

#define assert_near(actual, expected, tolerance) \
  rig_assert_near (__FILE__, __LINE__, #actual, actual, expected, tolerance)

typedef struct
{
  GstHarness *harness;
  GstBus *bus;
  /* What has come out, as of the last rig_collect (). */
  GPtrArray *buffers, *messages;
  guint warnings, errors;
  /* The first error, and the last warning. */
  char *error, *warning;
  /* The next buffer's timestamp counts on from these. */
  GstClockTime start;
  guint64 pushed;
  int rate, channels;
} Rig;

Rig *rig_new (const char *caps, const char *format, ...) G_GNUC_PRINTF (2, 3);
void rig_free (Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

void rig_set_caps (Rig *rig, const char *text);
/* Sets "name=value ..." in one call, on the element of that name or factory. */
void rig_set (Rig *rig, const char *factory, const char *properties);
void rig_jump_to (Rig *rig, GstClockTime time);
void rig_flush (Rig *rig, GstClockTime new_start);

/* Interleaved floats with the next timestamp. NULL samples are zeros. */
GstBuffer *rig_buffer (Rig *rig, const float *samples, gsize count);
/* These also collect. The same sine goes into every channel. */
GstFlowReturn rig_push (Rig *rig, const float *samples, gsize count);
GstFlowReturn rig_push_sine (
    Rig *rig, double hz, double amplitude, gsize count);
void rig_finish (Rig *rig);
void rig_collect (Rig *rig);

GstBuffer *rig_output (const Rig *rig, guint index);
float rig_value (const Rig *rig, guint buffer, gsize index);
int rig_caps_int (const Rig *rig, const char *field);
const GstStructure *rig_message (const Rig *rig, guint index);
double rig_message_double (const Rig *rig, guint index, const char *field);
guint64 rig_message_time (const Rig *rig, guint index, const char *field);
float rig_message_float (
    const Rig *rig, guint index, const char *field, gsize at);
GstClockTime rig_latency (const Rig *rig);

void rig_assert_error (
    Rig *rig, const char *first_words, const char *second_words);
void rig_assert_same_output (const Rig *a, const Rig *b);
void rig_assert_near (const char *file, int line, const char *what,
    double actual, double expected, double tolerance);

/* A number from the environment, such as STRESS_SEED. */
guint test_option (const char *name, guint fallback);

/* Seeded, for g_free (). */
float *noise_new (gsize count);

static inline GstClockTime
time_of (guint64 samples)
{
  return gst_util_uint64_scale_int (samples, GST_SECOND, RATE);
}

/* Registers the plugin and starts a suite with one test case. */
TCase *suite_begin (Suite **suite, const char *name);
/* Skips the suite without this stock element, or fails it under NO_SKIPS. */
void suite_needs (const char *element);
