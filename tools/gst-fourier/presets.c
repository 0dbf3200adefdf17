/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses windows, ranges and bands from the rate and the length. */
#include "presets.h"

#include "common/properties.h"
#include "common/text.h"
#include "live/window.h"
#include "show/screen.h"
#include "show/terminal.h"

#include <math.h>

/* Short enough for the meter to follow a burst. */
#define METER_WINDOW_SECONDS 0.043
/* A shorter clip gets shorter windows, whose bins would show as steps. */
#define SHORT_CLIP_SECONDS 6

/* Sets each "name=value" that --set has not, or all if `options` is NULL. */
static G_GNUC_PRINTF (3, 4) void suggest (
    const Options *options, GstElement *element, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_auto (GStrv) words = g_strsplit_set (text, " =", -1);
  for (char **word = words; *word; word += 2)
    if (!options || !options_setting (options, word[0]))
      gst_util_set_object_arg (G_OBJECT (element), word[0], word[1]);
}

/* A short clip gets a shorter window, of which it holds at least `least`. */
static guint
choose_size (const Options *options, GstElement *fft, Audio audio,
    double seconds, double least)
{
  if (audio.seconds > 0)
    seconds = MIN (seconds, audio.seconds / least);
  suggest (options, fft, "size=%.0f",
      exp2 (CLAMP (round (log2 (seconds * audio.rate)), 6, 20)));
  return uint_of (fft, "size");
}

/* Slower signals than sound get as many octaves, and as many cycles. */
static double
slowness_of (Audio audio)
{
  return MAX (2000.0 / audio.rate, 1);
}

static gboolean
is_set_to (const Options *options, const char *name, const char *value)
{
  return g_strcmp0 (options_setting (options, name), value) == 0;
}

/* Bands of our choice, unless --set asks for named bands or for bins. */
static void
suggest_bands (
    const Options *options, GstElement *fft, guint bands, double cycles)
{
  g_autofree char *output = nick_of (fft, "output");

  if (uint_of (fft, "bands-per-octave") || is_set_to (options, "scale", "note")
      || is_set_to (options, "bands", "0") || g_str_equal (output, "complex")
      || g_str_equal (output, "phase"))
    return;
  suggest (options, fft, "bands=%u resolution=multi cycles=%g", bands, cycles);
}

static void
for_bars (const Options *options, Use use, Audio audio, GstElement *fft)
{
  const gboolean moves = use == USE_WINDOW || screen_is_interactive ();
  const guint size = choose_size (options, fft, audio, 0.043, 4);

  suggest (options, fft, "hop=%u", MAX (size / 4, 1));
  suggest_bands (options, fft, use == USE_WINDOW ? 96 : terminal_bands (), 8);
  if (moves)
    suggest (
        options, fft, "release=60000000 interval=33333333 peak-hold=800000000");
  else
    suggest (options, fft, "interval=250000000");
  if (use == USE_TERMINAL)
    suggest (NULL, fft,
        "post-messages=true message-format=packed integrate=false "
        "sync-messages=%d",
        moves && !options->microphone);
}

/* Bins, so that the cursor reads tones exactly and a zoom needs no new bands.
 * Power is what the mean is made of. */
static void
for_window (const Options *options, Audio audio, GstElement *fft)
{
  if (is_set_to (options, "mode", "bars") || uint_of (fft, "bands")
      || uint_of (fft, "bands-per-octave")
      || is_set_to (options, "scale", "note")
      || is_set_to (options, "resolution", "multi")) {
    for_bars (options, USE_WINDOW, audio, fft);
    return;
  }

  const guint size = choose_size (
      options, fft, audio, LIVE_WINDOW_SECONDS * slowness_of (audio), 4);
  suggest (options, fft, "hop=%u zero-pad=2 output=power",
      CLAMP ((guint) audio.rate / 100, 1, MAX (size / 4, 1)));
}

static void
for_meter (const Options *options, Audio audio, GstElement *fft)
{
  g_autofree char *weighting = nick_of (fft, "weighting");
  const guint size = choose_size (
      NULL, fft, (Audio){ .rate = audio.rate }, METER_WINDOW_SECONDS, 1);

  suggest (NULL, fft,
      "post-messages=true message-format=packed integrate=false "
      "interval=100000000 sync-messages=%d output=db "
      "meter=true meter-weighting=%s window=hann window-param=0 zero-pad=1 "
      "hop=%u bands-per-octave=3 scale=log "
      "resolution=multi cycles=0 look-ahead=false min-frequency=%g "
      "max-frequency=%.1f max-window=%.0f",
      !options->microphone, weighting, (size + 1) / 3, 20 / slowness_of (audio),
      audio.rate / 2.0, 2e9 * slowness_of (audio));
}

static void
for_picture (const Options *options, Audio audio, GstElement *fft)
{
  /* Where a pixel is much longer, a longer window costs no detail. */
  const guint size = choose_size (options, fft, audio,
      audio.seconds > 0.2 * options->width ? 0.085 : 0.043, 64);
  /* A pixel shows the greatest of its frames, or lies between two. Closer than
   * a sixth of a window, they would add nothing that can be seen. */
  const double hop = audio.seconds > 0
      ? audio.seconds * audio.rate / options->width
      : size / 8.0;

  suggest (options, fft, "hop=%.0f look-ahead=true",
      CLAMP (hop, MAX (size / 6.0, 1), size / 2.0));
  if (audio.seconds > 0 && audio.seconds < SHORT_CLIP_SECONDS)
    suggest (options, fft, "zero-pad=4");
  if (options->linear)
    return;
  if (is_set_to (options, "mode", "average"))
    suggest_bands (options, fft, 480, 64);
  else
    suggest_bands (options, fft,
        CLAMP (options->height / MIN (audio.channels, 6), 64, 720),
        audio.seconds > 0 ? CLAMP (4 * audio.seconds, 10, 24) : 24);
}

/* Each window has the longest hop at which it weighs all samples alike. */
static void
for_report (const Options *options, Use use, Audio audio, GstElement *fft)
{
  const guint size = use == USE_LEVEL
      ? choose_size (options, fft, (Audio){ .rate = audio.rate }, 0.34, 1)
      : choose_size (options, fft, audio, METER_WINDOW_SECONDS, 16);

  suggest (NULL, fft,
      "post-messages=true message-format=packed sync-messages=false center=true"
      " integrate=true output=db attack=0 release=0 peaks=%d meter=%d "
      "meter-weighting=a",
      use == USE_BANDS, use == USE_BANDS);
  suggest (options, fft, "look-ahead=true hop=%u", (size + 1) / 3);
  if (use == USE_BANDS
      && (options_setting (options, "bands")
          || options_setting (options, "scale")))
    suggest_bands (options, fft, 31, 0);
  else if (use == USE_BANDS)
    suggest (options, fft, "bands-per-octave=3");
  if (use != USE_LEVEL)
    return;
  /* One band for everything needs no long window. */
  suggest (NULL, fft,
      "bands-per-octave=0 bands=1 scale=linear resolution=multi max-window=0"
      " window=rectangular window-param=0 hop=%u",
      size);
  suggest (options, fft, "min-frequency=0");
}

void
presets_apply_to_fft (
    const Options *options, Use use, Audio audio, GstElement *fft)
{
  const double slowness = slowness_of (audio);
  /* Just under 20 Hz, so that a tone there is within the bands. */
  const double lowest = (use >= USE_BANDS ? 20 : 18) / slowness;

  suggest (options, fft, "min-frequency=%g max-frequency=%.1f max-window=%.0f",
      lowest, audio.rate / 2.0, 2e9 * slowness);
  if (!is_set_to (options, "output", "complex") || use >= USE_BANDS)
    suggest (options, fft, "detrend=constant");
  suggest (NULL, fft, "post-messages=false pass-audio=%d",
      use == USE_TERMINAL || use >= USE_BANDS);
  if (options->linear && use < USE_BANDS)
    suggest (options, fft, "scale=linear threshold=-160");
  if (use == USE_TERMINAL) {
    for_bars (options, use, audio, fft);
  } else if (use == USE_WINDOW) {
    for_window (options, audio, fft);
  } else if (use == USE_METER) {
    for_meter (options, audio, fft);
  } else if (use == USE_PICTURE) {
    for_picture (options, audio, fft);
  } else if (use == USE_EXPORT) {
    choose_size (options, fft, (Audio){ .rate = audio.rate }, 0.043, 1);
    suggest (options, fft, "look-ahead=true");
    suggest_bands (options, fft, 240, 24);
  } else {
    for_report (options, use, audio, fft);
  }
  /* Few enough for any window. A reader of a live export should not wait. */
  if ((use == USE_PICTURE || use == USE_EXPORT) && audio.seconds > 0
      && !options->microphone
      && (guint64) uint_of (fft, "size") * audio.channels <= 1 << 16)
    suggest (options, fft, "frames-per-buffer=16");
}

void
presets_apply_to_scope (const Options *options, GstElement *scope, Audio audio)
{
  const char *shift = options_setting (options, "offset");
  const double offset = shift ? g_ascii_strtod (shift, NULL) : 0;
  const gboolean has_curve =
      options->window || is_set_to (options, "mode", "average");
  /* A spectrogram needs contrast, and its narrow bands stay under full scale.
   */
  const double top = offset - (has_curve ? 0 : 10),
               range = has_curve ? 100 : 80;

  suggest (options, scope, "mode=%s min-level=%g max-level=%g",
      !options->window          ? "overview"
          : audio.channels <= 2 ? "waterfall"
                                : "line",
      top - range - (options->linear ? 40 : 0), top);
  if (options->linear)
    suggest (options, scope, "frequency-scale=linear");
  if (options->window)
    suggest (options, scope, "interactive=true peak-caps=%d",
        is_set_to (options, "mode", "bars"));
}

/* The properties of fft that a use sets itself or does not show. */
static gboolean
is_ignored_by (Use use, const char *name)
{
#define BY_ALL \
  " post-messages message-format sync-messages pass-audio integrate " \
  "descriptors peaks meter meter-weighting frames-per-buffer " \
  "alignment-threshold discont-wait "
  static const char *const ignored[] = {
    [USE_TERMINAL] = BY_ALL "output ",
    [USE_WINDOW] = BY_ALL "interval peak-hold ",
    [USE_PICTURE] = BY_ALL "interval peak-hold ",
    [USE_EXPORT] = BY_ALL "interval peak-hold ",
    [USE_BANDS] = BY_ALL "interval peak-hold output center attack release ",
  };
  g_autofree char *word = g_strdup_printf (" %s ", name);

  return strstr (ignored[use], word) != NULL;
}

void
presets_warn_of_idle_settings (const Options *options)
{
  const gboolean is_used[] = {
    [USE_TERMINAL] =
        options_are_live (options) && !options->window && !options->tuner,
    [USE_WINDOW] = options->window,
    [USE_PICTURE] = options->picture != NULL,
    [USE_EXPORT] = options->export != NULL,
    [USE_BANDS] = options->report,
  };

  for (char **setting = options->settings; setting && *setting; setting++) {
    g_autofree char *name = g_strndup (*setting, strcspn (*setting, "="));
    gboolean has_effect = (options->beats || options->pitch || options->tuner)
        && !g_str_has_suffix (name, "-messages");

    for (Use use = 0; use <= USE_BANDS; use++)
      has_effect |= is_used[use] && !is_ignored_by (use, name);
    if (!has_effect)
      text_print (
          stderr, "Warning: --set %s cannot change this output.", *setting);
  }
}
