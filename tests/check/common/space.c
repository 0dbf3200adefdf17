/* The space of settings. Every property is drawn from its GParamSpec, so a new
 * one is covered without a new line. STRESS_STEPS makes it longer, STRESS_SEED
 * different, and GST_DEBUG=check:4 prints each case. */
#include "rig.h"
#include "tone.h"

#include <glib/gstdio.h>

#define VIDEO " ! video/x-raw,width=96,height=64 ! identity"
#define CASES_PER_PROCESS 100
/* Transform points per push, which keeps the largest settings affordable. */
#define BUDGET 1e6

static const char *const chains[] = { "fft", "fft bands=32",
  "fft bands-per-octave=3", "fft scale=note ! audio/x-raw ! identity",
  "fft output=complex ! ifft", "fft bands=16 ! fftenc",
  "fft frames-per-buffer=3 output=complex ! ifft", "fftmel model=kaldi",
  "fftmel model=librosa ! fftscope axes=false" VIDEO, "fftspectrum",
  "fft ! fftscope" VIDEO,
  "fft ! fftscope interactive=true mode=waterfall" VIDEO, "fftvis" VIDEO,
  "fftbeat ! fftpitch" };

typedef struct
{
  GRand *random;
  Rig *rig;
  /* Ours, with the one that takes the audio first. */
  GPtrArray *elements;
  GString *story;
  const char *curve;
} Case;

static gboolean
one_in (Case *self, int count)
{
  return g_rand_int_range (self->random, 0, count) == 0;
}

static double
between (Case *self, double low, double high)
{
  return low * pow (high / low, g_rand_double (self->random));
}

/* An end of the range, or next to one, or a value such as people set. */
static double
draw_number (Case *self, double least, double most, double usual, double unit)
{
  if (one_in (self, 9))
    return (one_in (self, 2) ? least : most)
        + (one_in (self, 4) ? g_rand_int_range (self->random, -1, 2) : 0);
  if (one_in (self, 8))
    return usual;
  if (least < 0)
    return g_rand_double_range (
        self->random, MAX (least, -150), MIN (most, 150));
  if (usual > 0 && one_in (self, 2))
    return between (self, usual / 16, usual * 8);
  return between (self, unit, MIN (most, 8192 * unit));
}

static void
draw_value (Case *self, GParamSpec *spec, GValue *value)
{
  if (G_IS_PARAM_SPEC_BOOLEAN (spec)) {
    g_value_set_boolean (value, one_in (self, 2));
  } else if (G_IS_PARAM_SPEC_ENUM (spec)) {
    const GEnumClass *all = G_PARAM_SPEC_ENUM (spec)->enum_class;

    g_value_set_enum (value,
        all->values[g_rand_int_range (self->random, 0, all->n_values)].value);
  } else if (G_IS_PARAM_SPEC_STRING (spec)) {
    const char *const texts[] = { NULL, "", "<b>\xc3\xbc %s\n", self->curve };

    g_value_set_string (value, texts[g_rand_int_range (self->random, 0, 4)]);
  } else if (G_IS_PARAM_SPEC_DOUBLE (spec)) {
    const GParamSpecDouble *range = G_PARAM_SPEC_DOUBLE (spec);

    g_value_set_double (value,
        draw_number (
            self, range->minimum, range->maximum, range->default_value, 1));
  } else if (G_IS_PARAM_SPEC_UINT64 (spec)) {
    const GParamSpecUInt64 *range = G_PARAM_SPEC_UINT64 (spec);
    const double time = draw_number (self, (double) range->minimum,
        (double) range->maximum, (double) range->default_value, GST_MSECOND);

    g_value_set_uint64 (
        value, time < 0x1p64 ? (guint64) MAX (time, 0) : G_MAXUINT64);
  } else if (G_IS_PARAM_SPEC_UINT (spec)) {
    const GParamSpecUInt *range = G_PARAM_SPEC_UINT (spec);
    const double count = draw_number (
        self, range->minimum, range->maximum, range->default_value, 1);

    g_value_set_uint (value, (guint) CLAMP (count, 0, G_MAXUINT));
  } else {
    const GParamSpecInt *range = G_PARAM_SPEC_INT (spec);
    const double count = draw_number (
        self, range->minimum, range->maximum, range->default_value, 1);

    g_value_set_int (value, (gint) CLAMP (count, G_MININT, G_MAXINT));
  }
  g_param_value_validate (spec, value);
}

static gboolean
is_ours (GType type)
{
  return g_str_has_prefix (g_type_name (type), "GstFourier");
}

/* Sets about `how_many` properties of each element, in one call. */
static void
draw_settings (Case *self, GParamFlags needed, double how_many)
{
  for (guint index = 0; index < self->elements->len; index++) {
    GObject *element = self->elements->pdata[index];
    guint count;
    g_autofree GParamSpec **specs =
        g_object_class_list_properties (G_OBJECT_GET_CLASS (element), &count);

    g_object_freeze_notify (element);
    for (guint k = 0; k < count; k++) {
      g_auto (GValue) value = G_VALUE_INIT;

      if (!is_ours (specs[k]->owner_type)
          || (specs[k]->flags & needed) != needed
          || g_rand_double (self->random) * count > how_many)
        continue;
      draw_value (self, specs[k], g_value_init (&value, specs[k]->value_type));
      g_object_set_property (element, specs[k]->name, &value);

      g_autofree char *text = g_strdup_value_contents (&value);
      g_string_append_printf (self->story, " %s::%s=%s",
          G_OBJECT_TYPE_NAME (element), specs[k]->name, text);
    }
    g_object_thaw_notify (element);
  }
  GST_INFO ("%s", self->story->str);
}

static void
gather (const GValue *item, gpointer elements)
{
  GObject *element = g_value_get_object (item);

  /* A bin lists its children from the last to the first. */
  if (is_ours (G_OBJECT_TYPE (element)) && !GST_IS_BIN (element))
    g_ptr_array_insert (elements, 0, element);
}

static void
assert_names_a_setting (Case *self)
{
  for (guint index = 0; index < self->elements->len; index++) {
    guint count;
    g_autofree GParamSpec **specs = g_object_class_list_properties (
        G_OBJECT_GET_CLASS (self->elements->pdata[index]), &count);

    for (guint k = 0; k < count; k++) {
      g_autofree char *word =
          g_strdelimit (g_strdup (specs[k]->name), "-", '.');
      g_autofree char *pattern = g_strdup_printf ("\\b%s\\b", word);

      if (is_ours (specs[k]->owner_type)
          && g_regex_match_simple (pattern, self->rig->error, 0, 0))
        return;
    }
  }
  fail ("%s: no setting is named in: %s", self->story->str, self->rig->error);
}

static gboolean
floats_are_finite (gconstpointer data, gsize size, gboolean doubles)
{
  for (gsize k = 0; k < size / (doubles ? sizeof (double) : sizeof (float));
       k++)
    if (!isfinite (
            doubles ? ((const double *) data)[k] : ((const float *) data)[k]))
      return FALSE;
  return TRUE;
}

static gboolean
value_is_finite (const GValue *value)
{
  const gboolean is_list = GST_VALUE_HOLDS_LIST (value);
  gboolean finite = TRUE;

  if (G_VALUE_HOLDS (value, G_TYPE_BYTES))
    return floats_are_finite (
        g_bytes_get_data (g_value_get_boxed (value), NULL),
        g_bytes_get_size (g_value_get_boxed (value)), FALSE);
  if (G_VALUE_HOLDS_FLOAT (value))
    return isfinite (g_value_get_float (value));
  if (G_VALUE_HOLDS_DOUBLE (value))
    return isfinite (g_value_get_double (value));
  if (is_list || GST_VALUE_HOLDS_ARRAY (value))
    for (guint k = (is_list ? gst_value_list_get_size
                            : gst_value_array_get_size) (value);
         k-- > 0;)
      finite &=
          value_is_finite ((is_list ? gst_value_list_get_value
                                    : gst_value_array_get_value) (value, k));
  return finite;
}

/* A probe, since the caps may change from one buffer to the next. */
static GstPadProbeReturn
check_buffer (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  const Case *self = data;
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  const char *format =
      gst_structure_get_string (gst_caps_get_structure (caps, 0), "format");
  GstMapInfo map;

  gst_buffer_map (info->data, &map, GST_MAP_READ);
  const char *text = (const char *) map.data;
  const gboolean finite = !format
      ? !g_strstr_len (text, (gssize) map.size, "nan")
          && !g_strstr_len (text, (gssize) map.size, "inf")
          && !g_strstr_len (text, (gssize) map.size, "null")
      : *format != 'F' || floats_are_finite (text, map.size, format[1] == '6');
  gst_buffer_unmap (info->data, &map);
  if (!finite)
    fail ("%s: a buffer is not finite", self->story->str);
  return GST_PAD_PROBE_OK;
}

static void
check_messages (Case *self)
{
  for (guint index = 0; index < self->rig->messages->len; index++) {
    const GstStructure *message = rig_message (self->rig, index);

    for (gint k = 0; k < gst_structure_n_fields (message); k++) {
      const char *field = gst_structure_nth_field_name (message, k);

      if (!value_is_finite (gst_structure_get_value (message, field)))
        fail ("%s: %s is not finite", self->story->str, field);
    }
  }
  g_ptr_array_set_size (self->rig->messages, 0);
  g_ptr_array_set_size (self->rig->buffers, 0);
}

/* Roughly the transform points that the requested settings take per sample. */
static double
cost_of (const Case *self)
{
  gpointer first = self->elements->pdata[0];
  const double bands = property_or (first, "bands", 0),
               size = property_or (first, "size", 2 * bands),
               length = size > 0 ? size : 2048,
               hop = property_or (first, "hop", 0);
  const double long_windows = is_multi_resolution (first)
      ? 4000 + 30 * bands + 1000 * property_or (first, "bands-per-octave", 0)
          + 200 * property_or (first, "cycles", 0)
      : 0;
  double step = MIN (hop > 0 ? hop : length / 2, length);

  if (property_or (first, "bands", -1) < 0)
    return 50;
  if (hop == 0 && property_or (first, "model", -1) >= 0)
    step = MIN (self->rig->rate / 100.0 + 1, 160);
  if (property_or (first, "size", -1) < 0)
    step = CLAMP (
        property_or (first, "interval", 0) * self->rig->rate / 1e9, 1, step);
  return self->rig->channels * (property_or (first, "algorithm", 0) ? 30 : 1)
      * ((length + long_windows) * property_or (first, "zero-pad", 1)
          + 4 * bands + 1000)
      / step;
}

static gsize
affordable (const Case *self, double samples)
{
  return (gsize) MAX (MIN (samples, BUDGET / cost_of (self)), 1);
}

static void
set_format (Case *self, int channels)
{
  static const int rates[] = { 50, 8000, 16000, 44100, 48000, 48000, 192000 };
  g_autofree char *caps = g_strdup_printf (
      "audio/x-raw,format=F32LE,layout=interleaved,rate=%d,channels=%d%s",
      rates[g_rand_int_range (self->random, 0, G_N_ELEMENTS (rates))], channels,
      channels > 2 ? ",channel-mask=(bitmask)0" : "");

  g_string_append_printf (self->story, " [%s]", caps);
  GST_INFO ("%s", self->story->str);
  rig_set_caps (self->rig, caps);
}

/* Returns whether a tone could be looked for. */
static gboolean
play_from_the_start (Case *self)
{
  Rig *rig = self->rig;
  const Tone tone = tone_choose (
      self->elements->pdata[0], rig->rate, g_rand_double (self->random));
  const gsize count = affordable (self, tone.samples);

  rig_push_sine (rig, tone.hz, TONE_AMPLITUDE, count);
  /* This has fftenc begin its file, even if no frame has come. */
  gst_harness_push_event (
      rig->harness, gst_event_new_gap (GST_CLOCK_TIME_NONE - 1, 0));
  rig_collect (rig);
  /* fftbeat and fftpitch have no spectrum to look in. */
  return property_or (self->elements->pdata[0], "bands", -1) >= 0 && !rig->error
      && count >= (gsize) tone.samples && tone.is_clear
      && tone_check (&tone, rig, self->story->str);
}

static void
change_while_playing (Case *self, const char *chain)
{
  Rig *rig = self->rig;
  double held = (double) rig->pushed, dearest = cost_of (self);

  for (int round = 0; round < 3; round++) {
    g_string_append (self->story, "; then");
    draw_settings (self, GST_PARAM_MUTABLE_PLAYING, 2);
    /* Refused settings leave earlier ones in use, which may cost more. */
    dearest = MAX (dearest, cost_of (self));
    if (one_in (self, 5) || held * dearest > BUDGET) {
      rig_flush (rig, 0);
      held = 0;
    }
    /* A file has one rate. */
    if (one_in (self, 5) && !strstr (chain, "fftenc"))
      set_format (self, rig->channels);

    const gsize count =
        (gsize) CLAMP (BUDGET / dearest / 8, 1, MIN (rig->rate, 6000));
    const GstFlowReturn flow = rig_push_sine (rig, rig->rate / 7.0, 1, count);
    held += (double) count;
    if (flow != GST_FLOW_OK || rig->error)
      fail (
          "%s: %s: %s", self->story->str, gst_flow_get_name (flow), rig->error);
    check_messages (self);
  }
  rig_finish (rig);
  fail_if (rig->error, "%s: %s", self->story->str, rig->error);
  check_messages (self);
}

typedef struct
{
  guint refused, played, found;
} Tally;

static void
run_case (guint number, const char *curve, Tally *tally)
{
  static const int channels[] = { 1, 1, 1, 2, 2, 6 };
  const guint32 seed[] = { test_option ("STRESS_SEED", 1), number };
  const char *chain = chains[number % G_N_ELEMENTS (chains)];
  g_autoptr (GRand) random = g_rand_new_with_seed_array (seed, 2);
  g_autoptr (GPtrArray) elements = g_ptr_array_new ();
  g_autoptr (GString) story = g_string_new (NULL);
  g_autoptr (Rig) rig = rig_new (NULL, "%s", chain);
  GstElement *bin = rig->harness->element;
  g_autoptr (GstIterator) children = gst_bin_iterate_recurse (GST_BIN (bin));
  Case self = { random, rig, elements, story, curve };

  g_string_printf (story, "case %u: %s", number, chain);
  gst_iterator_foreach (children, gather, elements);
  gst_pad_add_probe (rig->harness->sinkpad, GST_PAD_PROBE_TYPE_BUFFER,
      check_buffer, &self, NULL);
  gst_element_set_state (bin, GST_STATE_READY);
  draw_settings (&self, G_PARAM_WRITABLE, between (&self, 1, 10));
  if (gst_element_set_state (bin, GST_STATE_PLAYING)
      != GST_STATE_CHANGE_FAILURE) {
    gst_harness_push_event (rig->harness, gst_event_new_stream_start ("case"));
    set_format (&self, channels[g_rand_int_range (random, 0, 6)]);
    tally->found += play_from_the_start (&self);
  }
  rig_collect (rig);
  check_messages (&self);
  if (rig->error)
    assert_names_a_setting (&self);
  else
    change_while_playing (&self, chain);
  *(rig->error ? &tally->refused : &tally->played) += 1;
}

GST_START_TEST (any_settings_give_results_or_a_refusal)
{
  g_autofree char *curve = NULL;
  Tally tally = { 0 };

  g_close (g_file_open_tmp ("curve-XXXXXX", &curve, NULL), NULL);
  g_file_set_contents (curve, "20 -3\n20000 3\n", -1, NULL);
  for (guint k = 0; k < CASES_PER_PROCESS; k++)
    run_case (__i__ * CASES_PER_PROCESS + k, curve, &tally);
  g_unlink (curve);
  g_print ("%u refused, %u played, %u tones found\n", tally.refused,
      tally.played, tally.found);
  /* Or the checks above would prove little. */
  fail_unless (tally.refused > 2 && tally.played > 50 && tally.found > 10);
}
GST_END_TEST

GST_START_TEST (every_element_is_in_a_chain)
{
  GList *features =
      gst_registry_get_feature_list_by_plugin (gst_registry_get (), "fourier");

  fail_unless (features != NULL);
  for (const GList *item = features; item; item = item->next) {
    g_autofree char *pattern =
        g_strdup_printf ("\\b%s\\b", GST_OBJECT_NAME (item->data));
    gboolean is_there = FALSE;

    for (gsize k = 0; k < G_N_ELEMENTS (chains); k++)
      is_there |= g_regex_match_simple (pattern, chains[k], 0, 0);
    fail_unless (is_there, "%s", pattern);
  }
  gst_plugin_feature_list_free (features);
}
GST_END_TEST

static Suite *
space_suite (void)
{
  Suite *suite;
  TCase *tests = suite_begin (&suite, "space");
  const int first = (int) test_option ("STRESS_FROM", 0) / CASES_PER_PROCESS;

  tcase_add_test (tests, every_element_is_in_a_chain);
  tcase_add_loop_test (tests, any_settings_give_results_or_a_refusal, first,
      first + (int) test_option ("STRESS_STEPS", 600) / CASES_PER_PROCESS);
  return suite;
}

GST_CHECK_MAIN (space)
