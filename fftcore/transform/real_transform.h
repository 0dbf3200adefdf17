/* A real transform whose algorithm and precision are chosen at run time. */
#pragma once

#include "analysers/settings.h"

#include <fftcore/fftcore.h>

typedef struct
{
  size_t length;
  fftcore_precision precision;
  fftcore_algorithm algorithm;
  fftcore_plan_f32 *plan_f32;
  fftcore_plan_f64 *plan_f64;
  /* For the textbook algorithms: re, im, and a table or scratch. */
  double *arrays;
  /* length + 2 reals, transformed in place. */
  void *data;
} fftcore_engine;

bool fftcore_engine_init (fftcore_engine *engine, size_t length,
    fftcore_precision precision, fftcore_algorithm algorithm);
void fftcore_engine_clear (fftcore_engine *engine);

void fftcore_engine_forward (fftcore_engine *engine);
/* FFTCORE_FAST only. */
void fftcore_engine_inverse (fftcore_engine *engine);
