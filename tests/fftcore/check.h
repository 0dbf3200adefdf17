/* A test runner that needs only libc, so that the tests also run cross-built.
 */
#pragma once

#include "base/errors.h"
#include "base/precision.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#define COUNT(array) (sizeof (array) / sizeof *(array))

#define CHECK(condition, ...) \
  ((condition) ? (void) 0 : fail (__FILE__, __LINE__, #condition, __VA_ARGS__))

#define CHECK_NEAR(actual, expected, tolerance) \
  check_near (__FILE__, __LINE__, #actual, actual, expected, tolerance)

#define RUN(test) run_test (#test, test)
/* Once with FFTCORE_SIMD set to each kernel that the CPU runs. */
#define RUN_PER_KERNEL(test) run_per_kernel (#test, test)

_Noreturn void fail (const char *file, int line, const char *condition,
    const char *format, ...) FFTCORE_PRINTF (4);
void check_near (const char *file, int line, const char *what, double actual,
    double expected, double tolerance);
void run_test (const char *name, void (*test) (void));
void run_per_kernel (const char *name, void (*test) (void));

/* Sets FFTCORE_SIMD. */
void ask_for_kernel (const char *name);

/* Zeroed, for free (); the test fails if there is no memory. */
void *allocate (size_t count, size_t size);

/* Seeded anew for each test. Uniform in [-1, 1), and exact in a float. */
double random_sample (void);
size_t random_below (size_t limit);
