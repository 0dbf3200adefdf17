/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Scales a value by a power of ten in a wider type, and rounds that to an
 * integer. The few that come too close to a tie to be sure are left to printf.
 */
#include "files/numbers.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define FLOAT_DIGITS 9
#define DOUBLE_DIGITS 17
#define LEAST_POWER (-300)
#define MOST_POWER 300

static long double long_powers[MOST_POWER - LEAST_POWER + 1];
static double powers[MOST_POWER - LEAST_POWER + 1];
static char pairs[100][2];

void
gst_fourier_numbers_init (void)
{
  for (int power = LEAST_POWER; power <= MOST_POWER; power++) {
    char text[8];

    g_snprintf (text, sizeof text, "1e%d", power);
    long_powers[power - LEAST_POWER] = strtold (text, NULL);
    powers[power - LEAST_POWER] = strtod (text, NULL);
  }
  for (int k = 0; k < 100; k++) {
    pairs[k][0] = (char) ('0' + k / 10);
    pairs[k][1] = (char) ('0' + k % 10);
  }
}

/* log10, rounded down, or rarely one off, which the callers notice. FALSE
 * outside the tables. */
static inline gboolean
find_exponent (double magnitude, int *exponent)
{
  guint64 bits;

  memcpy (&bits, &magnitude, sizeof bits);
  /* 1233 / 4096 is just under log10 2. */
  *exponent = ((int) (bits >> 52) - 1023) * 1233 >> 12;
  if (*exponent < LEAST_POWER + DOUBLE_DIGITS || *exponent >= MOST_POWER)
    return FALSE;
  *exponent += magnitude >= powers[*exponent + 1 - LEAST_POWER];
  return TRUE;
}

static inline void
write_eight_digits (char *to, guint32 number)
{
  const guint32 high = number / 10000, low = number % 10000;

  memcpy (to, pairs[high / 100], 2);
  memcpy (to + 2, pairs[high % 100], 2);
  memcpy (to + 4, pairs[low / 100], 2);
  memcpy (to + 6, pairs[low % 100], 2);
}

static inline char *
write_exponent (char *to, int exponent)
{
  *to++ = 'e';
  *to++ = exponent < 0 ? '-' : '+';
  if (abs (exponent) >= 100)
    *to++ = (char) ('0' + abs (exponent) / 100);
  memcpy (to, pairs[abs (exponent) % 100], 2);
  return to + 2;
}

/* `number` has `count` digits, of which the first stands for 10^exponent. */
static inline __attribute__ ((always_inline)) char *
write_digits (char *to, guint64 number, int count, int exponent)
{
  const gboolean is_plain = exponent >= -4 && exponent < count;
  const int whole = is_plain ? MAX (exponent + 1, 0) : 1;
  /* One place on, or more for 0.00, to leave room for the point. */
  char *digits = to + (whole ? 1 : 1 - exponent), *end = digits + count;

  memset (to, '0', 8);
  for (char *last = end; last > digits + 1; last -= 8, number /= 100000000)
    write_eight_digits (last - 8, (guint32) (number % 100000000));
  digits[0] = (char) ('0' + number);
  while (end > digits + whole && end[-1] == '0')
    end--;
  to[0] = whole ? digits[0] : '0';
  /* Volatile, or these few bytes would become a call to memmove (). */
  for (int k = 1; k < whole; k++)
    to[k] = ((volatile char *) digits)[k];
  to[MAX (whole, 1)] = '.';
  end -= end == digits + whole;
  return is_plain ? end : write_exponent (end, exponent);
}

static char *
write_slowly (char *to, const char *format, double value)
{
  if (value == 0) {
    *to = '-';
    to += signbit (value) != 0;
    *to = '0';
    return to + 1;
  }
  return to
      + strlen (g_ascii_formatd (to, GST_FOURIER_NUMBER_ROOM, format, value));
}

char *
gst_fourier_write_float (char *to, float value)
{
  int exponent;

  if (find_exponent (fabsf (value), &exponent)) {
    const double scaled =
        fabsf (value) * powers[FLOAT_DIGITS - 1 - exponent - LEAST_POWER];
    const gint64 number = (gint64) (scaled + 0.5);

    if (scaled >= 1e8 && number < 1000000000
        && fabs (scaled - (double) number) < 0.5 - 1e-6) {
      *to = '-';
      return write_digits (to + (value < 0), number, FLOAT_DIGITS, exponent);
    }
  }
  return write_slowly (to, "%.9g", value);
}

char *
gst_fourier_write_double (char *to, double value)
{
  int exponent;

  if (find_exponent (fabs (value), &exponent)) {
    const long double scaled =
        fabs (value) * long_powers[DOUBLE_DIGITS - 1 - exponent - LEAST_POWER];
    const gint64 number = llrintl (scaled);

    if (scaled >= 1e16L && scaled < 1e17L - 1
        && fabsl (scaled - (long double) number)
            < 0.5L - 2 * LDBL_EPSILON * scaled) {
      *to = '-';
      return write_digits (to + (value < 0), number, DOUBLE_DIGITS, exponent);
    }
  }
  return write_slowly (to, "%.17g", value);
}
