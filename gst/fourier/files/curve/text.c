/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads UTF-8, UTF-16, UTF-32 and legacy code pages. Only ASCII matters in a
 * table of numbers, so a code page need not be known. */
#include "files/curve/text.h"

#include "common/errors.h"

#define BYTE_ORDER_MARK 0xfeff
#define FULL_WIDTH_FORMS 0xfee0
#define END_OF_FILE_MARK 0x1a

typedef struct
{
  gsize width;
  gboolean big_endian;
} Encoding;

static gunichar
unit_at (const guint8 *data, Encoding encoding)
{
  gunichar unit = 0;

  for (gsize k = 0; k < encoding.width; k++)
    unit = unit << 8 | data[encoding.big_endian ? k : encoding.width - 1 - k];
  return unit;
}

/* A wide encoding has its mark, or else mostly ASCII in its first units. */
static Encoding
detect_encoding (const guint8 *data, gsize size)
{
  static const Encoding wide[] = { { 4, FALSE }, { 4, TRUE }, { 2, FALSE },
    { 2, TRUE } };

  for (const Encoding *encoding = wide; encoding < wide + G_N_ELEMENTS (wide);
       encoding++) {
    const gsize units = MIN (size / encoding->width, 1024);
    gsize ascii = 0;

    for (gsize k = 0; k < units; k++) {
      const gunichar unit = unit_at (data + k * encoding->width, *encoding);

      ascii += unit > 0 && unit < 0x80;
    }
    if (units > 0
        && (unit_at (data, *encoding) == BYTE_ORDER_MARK || 2 * ascii > units))
      return *encoding;
  }
  return (Encoding){ 1, FALSE };
}

/* A byte that is not UTF-8 counts as Windows-1252. */
static gunichar
take_character (const guint8 **next, const guint8 *end, Encoding encoding)
{
  const char *text = (const char *) *next;
  const gunichar unit = unit_at (*next, encoding);
  const gunichar decoded = encoding.width == 1 && unit >= 0x80
      ? g_utf8_get_char_validated (text, end - *next)
      : (gunichar) -1;

  if (g_unichar_validate (decoded)) {
    *next = (const guint8 *) g_utf8_next_char (text);
    return decoded;
  }
  *next += encoding.width;
  return encoding.width == 1 && unit == 0x96 ? 0x2013 : unit;
}

static char
to_ascii (gunichar c)
{
  if (c == '\r' || c == 0x2028 || c == 0x2029)
    return '\n';
  if (c == '\f' || c == END_OF_FILE_MARK)
    return ' ';
  if (c > 0 && c < 0x80)
    return (char) c;
  if (c == 0x2212 || g_unichar_type (c) == G_UNICODE_DASH_PUNCTUATION)
    return '-';
  if (c >= FULL_WIDTH_FORMS + '!' && c <= FULL_WIDTH_FORMS + '~')
    return (char) (c - FULL_WIDTH_FORMS);
  if (c == 0xb0)
    return GST_FOURIER_DEGREE_SIGN;
  if (c == 0x2019)
    return '\'';
  return g_unichar_type (c) == G_UNICODE_SPACE_SEPARATOR
      ? GST_FOURIER_HARD_SPACE
      : '?';
}

char *
gst_fourier_text_to_ascii (const guint8 *data, gsize size)
{
  const Encoding encoding = detect_encoding (data, size);
  const guint8 *end = data + size - size % encoding.width;
  char *text = gst_fourier_try_malloc (size / encoding.width + 1), *to = text;
  gunichar last = 0;

  if (!text)
    return NULL;
  while (end > data && unit_at (end - encoding.width, encoding) == 0)
    end -= encoding.width;
  for (const guint8 *next = data; next < end;) {
    const gunichar c = take_character (&next, end, encoding);

    /* Such as a byte-order mark, which joined files have in the middle too. */
    if (g_unichar_type (c) != G_UNICODE_FORMAT && !(last == '\r' && c == '\n'))
      *to++ = to_ascii (c);
    last = c;
  }
  *to = 0;
  return text;
}
