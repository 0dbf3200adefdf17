/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Splits a row into cells, and reads their numbers. */
#include "files/curve/row.h"

#include "files/curve/text.h"

#include <string.h>

#define SPACES " \t\v"
#define SEPARATORS ",;|"
#define QUOTES "\"'"
#define DIGITS "0123456789"
#define LONGEST_NUMBER 100
/* The rest of a row is not read, which keeps the time for it linear. */
#define MOST_CELLS 8

static gboolean
is_one_of (char c, const char *set)
{
  return c && strchr (set, c);
}

static gboolean
ends_line (char c)
{
  return c == 0 || c == '\n';
}

static const char *
skip (const char *text, const char *set)
{
  return text + strspn (text, set);
}

guint
gst_fourier_line_count_words (const char *line)
{
  guint words = 0;

  for (guint letters = 0; !ends_line (*line); line++) {
    letters = g_ascii_isalpha (*line) ? letters + 1 : 0;
    words += letters == 3;
  }
  return words;
}

/* What programs write where a number should be, such as NaN or #DIV/0!. */
static gboolean
is_failed_number (const char *text)
{
  static const char *const words[] = { "nan", "inf", "infinity", "n/a",
    "#n/a" };
  const gsize length = strcspn (text, SPACES SEPARATORS QUOTES "\n");

  for (gsize k = 0; k < G_N_ELEMENTS (words); k++)
    if (length == strlen (words[k])
        && !g_ascii_strncasecmp (text, words[k], length))
      return TRUE;
  return *text == '#' && length > 2 && is_one_of (text[length - 1], "!?")
      && g_ascii_isupper (text[2]);
}

/* An angle, or one quoted cell with a word in it. These may start with a
 * number, as "90 degrees" does, but they are no broken row. */
static gboolean
is_label (const char *line)
{
  const char *first = skip (line, SPACES),
             *word = skip (first, QUOTES DIGITS "+-.," SPACES);
  const char *end = is_one_of (*first, QUOTES)
      ? first + 1 + strcspn (first + 1, (char[]){ *first, '\n', 0 })
      : NULL;

  return g_ascii_strncasecmp (word, "deg", 3) == 0
      || *word == GST_FOURIER_DEGREE_SIGN
      || (end && *end == *first
          && ends_line (*skip (end + 1, SPACES SEPARATORS))
          && gst_fourier_line_count_words (line) > 0);
}

GstFourierLineKind
gst_fourier_line_kind (const char *line)
{
  const char *first = skip (line, SPACES QUOTES);

  if (is_failed_number (first))
    return GST_FOURIER_LINE_NUMBERS;
  if (is_one_of (*first, "*#;")
      || ends_line (*skip (first, SPACES QUOTES SEPARATORS)))
    return GST_FOURIER_LINE_BLANK;
  return g_ascii_isdigit (*skip (first, "+-.," SPACES)) && !is_label (line)
      ? GST_FOURIER_LINE_NUMBERS
      : GST_FOURIER_LINE_TEXT;
}

/* Returns the end of the number that starts here, or NULL. */
static const char *
scan_number (const char *text, GstFourierNotation notation, double *value)
{
  const char *marks = notation.decimal_mark == '.' ? ",' \v" : ".' \v";
  const char *whole = text + is_one_of (*text, "+-"),
             *end = skip (whole, DIGITS);
  char plain[LONGEST_NUMBER + 1], *to = plain, *parsed;

  if (notation.is_grouped && end > whole && end - whole <= 3 && *whole != '0')
    while (is_one_of (*end, marks) && strspn (end + 1, DIGITS) == 3)
      end += 4;
  if (*end == notation.decimal_mark
      && (*end == '.' || g_ascii_isdigit (end[1])))
    end = skip (end + 1, DIGITS);
  if (is_one_of (*end, "eE"))
    end = skip (end + 1 + is_one_of (end[1], "+-"), DIGITS);
  if (end == text || end - text > LONGEST_NUMBER)
    return NULL;
  for (; text < end; text++)
    if (!is_one_of (*text, marks))
      *to++ = *text == notation.decimal_mark ? '.' : *text;
  *to = 0;
  *value = g_ascii_strtod (plain, &parsed);
  return parsed == to ? end : NULL;
}

/* A number, perhaps with its unit, perhaps in quotes. */
static const char *
scan_cell (const char *text, GstFourierNotation notation, const char *unit,
    double *value)
{
  const char quote = is_one_of (*text, QUOTES) ? *text : 0;
  const char *end =
      scan_number (quote ? skip (text + 1, SPACES) : text, notation, value);

  if (end && g_ascii_strncasecmp (skip (end, " \v"), unit, strlen (unit)) == 0)
    end = skip (end, " \v") + strlen (unit);
  if (!end || !quote)
    return end;
  end = skip (end, SPACES);
  return *end == quote ? end + 1 : NULL;
}

/* Passes a separator and gives its character: a space for blanks alone, and 0
 * if there is none. */
static char
take_separator (const char **text)
{
  const char *start = *text, *mark = skip (start, SPACES);

  *text = is_one_of (*mark, SEPARATORS) ? skip (mark + 1, SPACES) : mark;
  if (is_one_of (*mark, SEPARATORS))
    return *mark;
  return mark > start ? ' ' : 0;
}

/* After a semicolon, letters tell a comment from another cell. */
static gboolean
is_over (const char *text)
{
  const char *next = skip (text, SPACES);

  if (*next == ';'
      && g_ascii_isalpha (next[strcspn (
          next, "\nabcdfghijklmnopqrstuvwxyzABCDFGHIJKLMNOPQRSTUVWXYZ")]))
    return TRUE;
  next = skip (next, SPACES SEPARATORS "\"");
  return ends_line (*next) || is_one_of (*next, "*#");
}

/* With commas between the cells, 20,5,1,25 could be two decimal numbers. */
static gboolean
may_hide_decimals (const char *line)
{
  const gsize length = strspn (line, DIGITS ",+- ");
  guint commas = 0;

  for (gsize k = 0; k < length; k++)
    commas += line[k] == ',' && g_ascii_isdigit (line[k + 1]);
  return ends_line (line[length]) && commas >= 2;
}

gboolean
gst_fourier_row_parse (
    GstFourierRow *row, const char *line, GstFourierNotation notation)
{
  const char *first = skip (line, SPACES);
  const char *next = scan_cell (first, notation, "Hz", &row->point.hz);

  if (!next)
    return FALSE;
  row->has_wide_gap = strspn (next, "\t") > 1;
  notation.is_grouped = FALSE;

  const char separator = take_separator (&next);
  /* Only quotes can tell a decimal comma from one between cells. */
  if (separator == notation.decimal_mark && !is_one_of (*first, QUOTES)
      && !is_one_of (*next, QUOTES))
    return FALSE;
  next =
      separator ? scan_cell (next, notation, "dB", &row->point.decibels) : NULL;
  /* The phase and any other cells are ignored, but they show the separator. */
  for (row->cells = 2; next && row->cells < MOST_CELLS && !is_over (next);
       row->cells++) {
    double ignored;

    if (take_separator (&next) != separator)
      return FALSE;
    next = scan_cell (next, notation, "deg", &ignored);
    if (!next)
      return TRUE;
  }
  return next
      && !(separator == ',' && row->cells > 3 && may_hide_decimals (line));
}
