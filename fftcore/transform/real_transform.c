#include "transform/real_transform.h"

#include "base/memory.h"
#include "base/precision.h"

#include <fftcore/textbook.h>
#include <string.h>

bool
fftcore_engine_init (fftcore_engine *engine, size_t length,
    fftcore_precision precision, fftcore_algorithm algorithm)
{
  *engine = (fftcore_engine){
    .length = length, .precision = precision, .algorithm = algorithm
  };
  if (algorithm != FFTCORE_FAST)
    engine->arrays = fftcore_allocate (3 * length, sizeof (double));
  else if (precision == FFTCORE_DOUBLE)
    engine->plan_f64 = fftcore_plan_f64_new (length, FFTCORE_REAL);
  else
    engine->plan_f32 = fftcore_plan_f32_new (length, FFTCORE_REAL);
  if (!engine->arrays && !engine->plan_f64 && !engine->plan_f32)
    return false;

  if (algorithm == FFTCORE_TABLE) {
    double *table = engine->arrays + 2 * length;

    fftcore_textbook_fill_table (table, table + length / 2, length);
  }
  engine->data = fftcore_allocate (length + 2, fftcore_real_size (precision));
  return engine->data != NULL;
}

void
fftcore_engine_clear (fftcore_engine *engine)
{
  fftcore_plan_f32_free (engine->plan_f32);
  fftcore_plan_f64_free (engine->plan_f64);
  fftcore_free (engine->arrays);
  fftcore_free (engine->data);
}

static void
run_textbook (fftcore_engine *engine)
{
  const size_t n = engine->length;
  double *re = engine->arrays, *im = re + n, *spare = im + n;

  fftcore_convert (re, FFTCORE_DOUBLE, engine->data, engine->precision, n);
  memset (im, 0, n * sizeof *im);
  if (engine->algorithm == FFTCORE_ITERATIVE)
    fftcore_textbook_iterative (re, im, n);
  else if (engine->algorithm == FFTCORE_TABLE)
    fftcore_textbook_table (re, im, n, spare, spare + n / 2);
  else
    fftcore_textbook_recursive (re, im, n, spare);
  for (size_t k = 0; k <= n / 2; k++) {
    fftcore_real_set (engine->data, 2 * k, engine->precision, re[k]);
    fftcore_real_set (engine->data, 2 * k + 1, engine->precision, im[k]);
  }
}

void
fftcore_engine_forward (fftcore_engine *engine)
{
  if (engine->plan_f32)
    fftcore_forward_f32 (engine->plan_f32, engine->data);
  else if (engine->plan_f64)
    fftcore_forward_f64 (engine->plan_f64, engine->data);
  else
    run_textbook (engine);
}

void
fftcore_engine_inverse (fftcore_engine *engine)
{
  if (engine->plan_f32)
    fftcore_inverse_f32 (engine->plan_f32, engine->data);
  else
    fftcore_inverse_f64 (engine->plan_f64, engine->data);
}
