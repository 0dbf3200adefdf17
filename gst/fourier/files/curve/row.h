/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads one line of a correction file. Lines end at LF or NUL. */
#pragma once

#include "spectrum/response.h"

#include <glib.h>

/* How a file writes its numbers. */
typedef struct
{
  char decimal_mark;
  /* Whether frequencies may have their thousands set apart. */
  gboolean is_grouped;
} GstFourierNotation;

typedef enum
{
  /* Empty, or a comment. */
  GST_FOURIER_LINE_BLANK,
  GST_FOURIER_LINE_TEXT,
  /* It starts like a row. */
  GST_FOURIER_LINE_NUMBERS
} GstFourierLineKind;

typedef struct
{
  fftcore_response_point point;
  guint cells;
  /* Whether there are several tabs after the frequency. */
  gboolean has_wide_gap;
} GstFourierRow;

GstFourierLineKind gst_fourier_line_kind (const char *line);
/* The words of three letters or more. */
guint gst_fourier_line_count_words (const char *line);

gboolean gst_fourier_row_parse (
    GstFourierRow *row, const char *line, GstFourierNotation notation);
