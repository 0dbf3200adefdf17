/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes headers and frames as CSV, JSON Lines and NPY. */
#include "files/formats.h"

#include "base/memory.h"
#include "base/precision.h"
#include "common/enums.h"
#include "common/properties.h"
#include "files/numbers.h"

#include <math.h>

#define NPY_HEADER_BYTES 128
#define JSONL_VERSION 1

typedef struct
{
  char *bytes;
  gsize length, capacity;
  gboolean failed;
} Text;

/* Unlike a GString, this survives a lack of memory. */
static gboolean
reserve (Text *text, gsize count)
{
  if (text->length + count > text->capacity && !text->failed) {
    const gsize capacity = 2 * text->length + count + 4096;
    char *grown = g_try_realloc (text->bytes, capacity);

    if (grown)
      *text = (Text){ grown, text->length, capacity, FALSE };
    text->failed = !grown || !fftcore_leaves_headroom (capacity);
  }
  return !text->failed;
}

static void
put_bytes (Text *text, const char *bytes, gsize count)
{
  if (reserve (text, count)) {
    memcpy (text->bytes + text->length, bytes, count);
    text->length += count;
  }
}

static void
put (Text *text, const char *string)
{
  put_bytes (text, string, strlen (string));
}

G_GNUC_PRINTF (2, 3)
static void
put_printed (Text *text, const char *format, ...)
{
  char line[512];
  va_list arguments;

  va_start (arguments, format);
  g_vsnprintf (line, sizeof line, format, arguments);
  va_end (arguments);
  put (text, line);
}

static GstBuffer *
finish (Text *text)
{
  if (!text->failed)
    return gst_buffer_new_wrapped (text->bytes, text->length);
  g_free (text->bytes);
  return NULL;
}

/* With a decimal point whatever the locale. */
static void
put_number (Text *text, const char *format, double value)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  put (text, g_ascii_formatd (digits, sizeof digits, format, value));
}

static void
put_time (Text *text, GstClockTime time)
{
  put_printed (text, "%" G_GUINT64_FORMAT ".%09u", time / GST_SECOND,
      (guint) (time % GST_SECOND));
}

static inline char *
write_value (char *to, const GstFourierSpectrumInfo *info, double value)
{
  return info->precision == FFTCORE_DOUBLE
      ? gst_fourier_write_double (to, value)
      : gst_fourier_write_float (to, (float) value);
}

static inline char *
write_csv_cell (char *to, const GstFourierSpectrumInfo *info,
    gconstpointer values, gsize at)
{
  if (info->content != FFTCORE_OUTPUT_COMPLEX)
    return write_value (
        to, info, fftcore_real_get (values, at, info->precision));

  const double imaginary =
      fftcore_real_get (values, 2 * at + 1, info->precision);
  to = write_value (
      to, info, fftcore_real_get (values, 2 * at, info->precision));
  *to++ = signbit (imaginary) ? '-' : '+';
  to = write_value (to, info, fabs (imaginary));
  *to++ = 'j';
  return to;
}

static inline char *
write_json_value (char *to, const GstFourierSpectrumInfo *info,
    gconstpointer values, gsize at)
{
  const double value = fftcore_real_get (values, at, info->precision);

  return isfinite (value) ? write_value (to, info, value)
                          : g_stpcpy (to, "null");
}

static inline char *
write_json_cell (char *to, const GstFourierSpectrumInfo *info,
    gconstpointer values, gsize at)
{
  if (info->content != FFTCORE_OUTPUT_COMPLEX)
    return write_json_value (to, info, values, at);
  *to++ = '[';
  to = write_json_value (to, info, values, 2 * at);
  *to++ = ',';
  to = write_json_value (to, info, values, 2 * at + 1);
  *to++ = ']';
  return to;
}

/* With commas between them. */
static void
put_cells (Text *text, GstFourierEncFormat format,
    const GstFourierSpectrumInfo *info, gconstpointer values, gsize channel)
{
  for (gsize bin = 0;
       bin < info->bins && reserve (text, (gsize) 2 * GST_FOURIER_NUMBER_ROOM);
       bin++) {
    char *to = text->bytes + text->length;

    *to = ',';
    to += bin > 0;
    to = format == GST_FOURIER_ENC_CSV
        ? write_csv_cell (to, info, values, channel * info->bins + bin)
        : write_json_cell (to, info, values, channel * info->bins + bin);
    text->length = to - text->bytes;
  }
}

static void
put_frequencies (Text *text, const GstFourierSpectrumInfo *info)
{
  for (guint bin = 0; bin < info->bins; bin++) {
    put (text, bin ? "," : "");
    put_number (text, "%.15g", gst_fourier_spectrum_info_frequency (info, bin));
  }
}

static void
write_csv_frame (Text *text, const GstFourierSpectrumInfo *info,
    GstClockTime time, gconstpointer values)
{
  for (guint channel = 0; channel < info->channels; channel++) {
    put_time (text, time);
    put_printed (text, ",%u,", channel);
    put_cells (text, GST_FOURIER_ENC_CSV, info, values, channel);
    put (text, "\n");
  }
}

/* The strings are our own names, not what the caps spelled: nothing to escape.
 */
static void
write_jsonl_header (Text *text, const GstFourierSpectrumInfo *info)
{
  put_printed (text,
      "{\"version\":%d,\"content\":\"%s\",\"rate\":%u,\"channels\":%u,\"bins\":"
      "%u,\"size\":%u,\"fft-size\":%u,\"hop\":%u,\"center\":%s,\"window\":\"%"
      "s\",\"window-param\":",
      JSONL_VERSION, gst_fourier_spectrum_info_content (info), info->rate,
      info->channels, info->bins, info->framing.size, info->fft_size,
      info->framing.hop, info->framing.center ? "true" : "false",
      gst_fourier_spectrum_info_window (info));
  put_number (text, "%.15g", fftcore_window_param (&info->framing));
  if (info->content == FFTCORE_OUTPUT_FEATURES)
    put_printed (text, ",\"model\":\"%s\"",
        gst_fourier_enum_nick (
            gst_fourier_model_get_type (), (gint) info->model));
  put (text, ",\"frequencies\":[");
  put_frequencies (text, info);
  for (guint edge = 0; info->edges && edge <= info->bins; edge++) {
    put (text, edge ? "," : "],\"band-edges\":[");
    put_number (text, "%.15g", info->edges[edge]);
  }
  put (text, "]}\n");
}

static void
write_jsonl_frame (Text *text, const GstFourierSpectrumInfo *info,
    GstClockTime time, gconstpointer values)
{
  put (text, "{\"time\":");
  put_time (text, time);
  for (guint channel = 0; channel < info->channels; channel++) {
    put (text, channel ? "],[" : ",\"values\":[[");
    put_cells (text, GST_FOURIER_ENC_JSONL, info, values, channel);
  }
  put (text, "]]}\n");
}

/* NPY 1.0: magic, version, the length of what follows, and a Python dict that
 * is padded with spaces up to a newline. */
static void
write_npy_header (
    Text *text, const GstFourierSpectrumInfo *info, guint64 frames)
{
  static const char start[] = { '\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0,
    NPY_HEADER_BYTES - 10, 0 };
  g_autofree char *fields = g_strdup_printf (
      "{'descr': '<%c%" G_GSIZE_FORMAT
      "', 'fortran_order': False, 'shape': (%" G_GUINT64_FORMAT ", %u, %u), }",
      info->content == FFTCORE_OUTPUT_COMPLEX ? 'c' : 'f',
      fftcore_frame_bytes (1, 1, info->content, info->precision), frames,
      info->channels, info->bins);

  put_bytes (text, start, sizeof start);
  put_printed (
      text, "%-*s\n", (int) (NPY_HEADER_BYTES - sizeof start - 1), fields);
}

GstBuffer *
gst_fourier_write_header (GstFourierEncFormat format,
    const GstFourierSpectrumInfo *info, guint64 frames)
{
  Text text = { 0 };

  if (format == GST_FOURIER_ENC_NPY) {
    write_npy_header (&text, info, frames);
  } else if (format == GST_FOURIER_ENC_JSONL) {
    write_jsonl_header (&text, info);
  } else {
    put (&text, "time,channel,");
    put_frequencies (&text, info);
    put (&text, "\n");
  }
  return finish (&text);
}

GstBuffer *
gst_fourier_write_frame (GstFourierEncFormat format,
    const GstFourierSpectrumInfo *info, GstClockTime time, gconstpointer values)
{
  Text text = { 0 };

  /* The usual length, of three characters for each byte. */
  reserve (&text, 3 * gst_fourier_spectrum_info_frame_size (info));
  (format == GST_FOURIER_ENC_JSONL ? write_jsonl_frame : write_csv_frame) (
      &text, info, time, values);
  return finish (&text);
}
