/* A _tmpl.c file here is plain C loops that the compiler vectorises. It is
 * built once per instruction set and precision, and exports one table. */
#pragma once

#include "analysers/settings.h"

/* In a template: the name of this build's table. */
#define VARIANT(name) JOIN (TYPED (name), FFTCORE_ISA)

typedef struct fftcore_decoder fftcore_decoder;
typedef struct fftcore_loops fftcore_loops;
typedef struct fftcore_describer fftcore_describer;

const fftcore_decoder *fftcore_decoder_for (fftcore_precision precision);
const fftcore_loops *fftcore_loops_for (fftcore_precision precision);
/* Descriptors are for messages, which are always single precision. */
const fftcore_describer *fftcore_choose_describer (void);
