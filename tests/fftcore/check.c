/* Runs tests, reports failures, and gives seeded random numbers. */
#include "check.h"

#include <fftcore/fftcore.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void
fail (
    const char *file, int line, const char *condition, const char *format, ...)
{
  va_list arguments;

  fprintf (stderr, "%s:%d: with %s, not true: %s: ", file, line,
      fftcore_simd_name (), condition);
  va_start (arguments, format);
  vfprintf (stderr, format, arguments);
  va_end (arguments);
  fputc ('\n', stderr);
  exit (EXIT_FAILURE);
}

void
check_near (const char *file, int line, const char *what, double actual,
    double expected, double tolerance)
{
  if (!(fabs (actual - expected) <= tolerance))
    fail (file, line, what, "%.17g is within %g of %.17g", actual, tolerance,
        expected);
}

/* The generator of drand48 (), which only Unix has. */
static uint64_t random_state;

static uint32_t
random_31_bits (void)
{
  random_state = random_state * 0x5deece66dU + 11;
  return (uint32_t) (random_state >> 17) & 0x7fffffffU;
}

void
ask_for_kernel (const char *name)
{
#ifdef _WIN32
  _putenv_s ("FFTCORE_SIMD", name);
#else
  setenv ("FFTCORE_SIMD", name, 1);
#endif
}

void
run_test (const char *name, void (*test) (void))
{
  random_state = 1965 << 16 | 0x330e;
  test ();
  printf ("ok %s (%s)\n", name, fftcore_simd_name ());
}

void
run_per_kernel (const char *name, void (*test) (void))
{
  static const char *const kernels[] = { "avx512", "avx2", "sse2", "neon",
    "scalar" };
  int runs = 0;

  for (size_t k = 0; k < COUNT (kernels); k++) {
    ask_for_kernel (kernels[k]);
    if (strcmp (fftcore_simd_name (), kernels[k]) == 0) {
      run_test (name, test);
      runs++;
    }
  }
  ask_for_kernel ("");
  CHECK (runs > 0, "no kernel ran %s", name);
}

void *
allocate (size_t count, size_t size)
{
  void *memory = calloc (count + (count == 0), size);

  CHECK (memory, "out of memory");
  return memory;
}

double
random_sample (void)
{
  return (double) (random_31_bits () >> 7) / (1 << 23) - 1;
}

size_t
random_below (size_t limit)
{
  return (size_t) random_31_bits () % limit;
}
