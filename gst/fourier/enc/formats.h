/* The file formats of fftenc, as docs/formats.md defines them. */
#pragma once

#include "spectruminfo.h"

typedef enum
{
  GST_FOURIER_ENC_CSV,
  GST_FOURIER_ENC_JSONL,
  GST_FOURIER_ENC_NPY
} GstFourierEncFormat;

/* Text on its way downstream. A long row goes in pieces, so that its length is
 * no limit. After a failure, further text is dropped. */
typedef struct
{
  GString *text;
  GstPad *pad;
  GstFlowReturn flow;
  guint64 bytes_sent;
} GstFourierOutput;

/* Both return the first failure so far. The first takes the buffer. */
GstFlowReturn gst_fourier_output_push (
    GstFourierOutput *output, GstBuffer *buffer);
GstFlowReturn gst_fourier_output_flush (GstFourierOutput *output);

/* Only NPY has the number of frames, and its header has one size for any. */
void gst_fourier_write_header (GstFourierOutput *output,
    GstFourierEncFormat format, const GstFourierSpectrumInfo *info,
    guint64 frames);

/* For the text formats: NPY takes a frame's bytes as they are. */
void gst_fourier_write_frame (GstFourierOutput *output,
    GstFourierEncFormat format, const GstFourierSpectrumInfo *info,
    GstClockTime time, gconstpointer values);
