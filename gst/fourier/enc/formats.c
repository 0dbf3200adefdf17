#include "enc/formats.h"

#include "analysis/reals.h"

#include <math.h>

#define PIECE_BYTES (1 << 18)
#define NPY_HEADER_BYTES 128
#define JSONL_VERSION 1

GstFlowReturn
gst_fourier_output_push (GstFourierOutput *output, GstBuffer *buffer)
{
  const gsize size = gst_buffer_get_size (buffer);

  if (output->flow == GST_FLOW_OK)
    output->flow = gst_pad_push (output->pad, buffer);
  else
    gst_buffer_unref (buffer);
  if (output->flow == GST_FLOW_OK)
    output->bytes_sent += size;
  return output->flow;
}

GstFlowReturn
gst_fourier_output_flush (GstFourierOutput *output)
{
  if (output->text->len > 0)
    gst_fourier_output_push (
        output, gst_buffer_new_memdup (output->text->str, output->text->len));
  g_string_truncate (output->text, 0);
  return output->flow;
}

static void
put (GstFourierOutput *output, const char *text)
{
  g_string_append (output->text, text);
  if (output->text->len >= PIECE_BYTES)
    gst_fourier_output_flush (output);
}

/* With a decimal point whatever the locale. */
static void
put_number (GstFourierOutput *output, const char *format, double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  put (output, g_ascii_formatd (text, sizeof text, format, value));
}

static void
put_time (GstFourierOutput *output, GstClockTime time)
{
  g_string_append_printf (output->text, "%" G_GUINT64_FORMAT ".%09u",
      time / GST_SECOND, (guint) (time % GST_SECOND));
}

/* These digits are enough to read the same float or double back. */
static void
put_value (
    GstFourierOutput *output, const GstFourierSpectrumInfo *info, double value)
{
  put_number (
      output, info->precision == FFTCORE_DOUBLE ? "%.17g" : "%.9g", value);
}

static void
put_frequencies (GstFourierOutput *output, const GstFourierSpectrumInfo *info)
{
  for (guint bin = 0; bin < info->bins; bin++) {
    put (output, bin ? "," : "");
    put_number (
        output, "%.15g", gst_fourier_spectrum_info_frequency (info, bin));
  }
}

static void
write_csv_frame (GstFourierOutput *output, const GstFourierSpectrumInfo *info,
    GstClockTime time, gconstpointer values)
{
  gsize at = 0;

  for (guint channel = 0; channel < info->channels; channel++) {
    put_time (output, time);
    g_string_append_printf (output->text, ",%u", channel);
    for (guint bin = 0; bin < info->bins; bin++) {
      put (output, ",");
      put_value (
          output, info, fftcore_real_get (values, at++, info->precision));
      if (info->content == FFTCORE_OUTPUT_COMPLEX) {
        const double imaginary =
            fftcore_real_get (values, at++, info->precision);

        put (output, signbit (imaginary) ? "-" : "+");
        put_value (output, info, fabs (imaginary));
        put (output, "j");
      }
    }
    put (output, "\n");
  }
}

/* The strings are our own names, not what the caps spelled: nothing to escape.
 */
static void
write_jsonl_header (
    GstFourierOutput *output, const GstFourierSpectrumInfo *info)
{
  g_string_append_printf (output->text,
      "{\"version\":%d,\"content\":\"%s\",\"rate\":%u,\"channels\":%u,\"bins\":"
      "%u,\"size\":%u,\"fft-size\":%u,\"hop\":%u,\"center\":%s,\"window\":\"%"
      "s\",\"window-param\":",
      JSONL_VERSION, gst_fourier_spectrum_info_content (info), info->rate,
      info->channels, info->bins, info->framing.size, info->fft_size,
      info->framing.hop, info->framing.center ? "true" : "false",
      fftcore_windows[info->framing.window].name);
  put_number (output, "%.15g", fftcore_window_param (&info->framing));
  put (output, ",\"frequencies\":[");
  put_frequencies (output, info);
  for (guint edge = 0; info->edges && edge <= info->bins; edge++) {
    put (output, edge ? "," : "],\"band-edges\":[");
    put_number (output, "%.15g", info->edges[edge]);
  }
  put (output, "]}\n");
}

static void
put_json_value (GstFourierOutput *output, const GstFourierSpectrumInfo *info,
    gconstpointer values, gsize at)
{
  const double value = fftcore_real_get (values, at, info->precision);

  if (isfinite (value))
    put_value (output, info, value);
  else
    put (output, "null");
}

static void
write_jsonl_frame (GstFourierOutput *output, const GstFourierSpectrumInfo *info,
    GstClockTime time, gconstpointer values)
{
  const gboolean is_complex = info->content == FFTCORE_OUTPUT_COMPLEX;
  gsize at = 0;

  put (output, "{\"time\":");
  put_time (output, time);
  for (guint channel = 0; channel < info->channels; channel++) {
    put (output, channel ? "],[" : ",\"values\":[[");
    for (guint bin = 0; bin < info->bins; bin++) {
      put (output, bin ? "," : "");
      if (is_complex) {
        put (output, "[");
        put_json_value (output, info, values, at++);
        put (output, ",");
      }
      put_json_value (output, info, values, at++);
      put (output, is_complex ? "]" : "");
    }
  }
  put (output, "]]}\n");
}

/* NPY 1.0: magic, version, the length of what follows, and a Python dict that
 * is padded with spaces up to a newline. */
static void
write_npy_header (GstFourierOutput *output, const GstFourierSpectrumInfo *info,
    guint64 frames)
{
  static const char start[] = { '\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0,
    NPY_HEADER_BYTES - 10, 0 };
  g_autofree char *fields = g_strdup_printf (
      "{'descr': '<%c%" G_GSIZE_FORMAT
      "', 'fortran_order': False, 'shape': (%" G_GUINT64_FORMAT ", %u, %u), }",
      info->content == FFTCORE_OUTPUT_COMPLEX ? 'c' : 'f',
      fftcore_frame_bytes (1, 1, info->content, info->precision), frames,
      info->channels, info->bins);

  g_string_append_len (output->text, start, sizeof start);
  g_string_append_printf (output->text, "%-*s\n",
      (int) (NPY_HEADER_BYTES - sizeof start - 1), fields);
}

void
gst_fourier_write_header (GstFourierOutput *output, GstFourierEncFormat format,
    const GstFourierSpectrumInfo *info, guint64 frames)
{
  if (format == GST_FOURIER_ENC_NPY) {
    write_npy_header (output, info, frames);
  } else if (format == GST_FOURIER_ENC_JSONL) {
    write_jsonl_header (output, info);
  } else {
    put (output, "time,channel,");
    put_frequencies (output, info);
    put (output, "\n");
  }
}

void
gst_fourier_write_frame (GstFourierOutput *output, GstFourierEncFormat format,
    const GstFourierSpectrumInfo *info, GstClockTime time, gconstpointer values)
{
  (format == GST_FOURIER_ENC_JSONL ? write_jsonl_frame : write_csv_frame) (
      output, info, time, values);
}
