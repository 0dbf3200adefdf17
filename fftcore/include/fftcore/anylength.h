/* Fourier transforms of any length. Those whose prime factors are 2, 3, 5 and 7
 * are about as fast as powers of two, and others several times slower.
 * SPDX-License-Identifier: LGPL-2.1-or-later
 *
 * Data and signs are those of <fftcore/fftcore.h>; n real samples in a buffer
 * of n + 2 become floor(n/2) + 1 pairs. The inverse of those ignores the
 * imaginary part of the first pair, and for an even n, of the last. Unlike a
 * plan, the object holds a workspace, so only one thread may use it at a time.
 * A transform does not allocate.
 */
#ifndef FFTCORE_ANYLENGTH_H
#define FFTCORE_ANYLENGTH_H

#include <fftcore/fftcore.h>

#define FFTCORE_ANYLENGTH_MAX (FFTCORE_MAX_LENGTH / 2)

#ifdef __cplusplus
extern "C" {
#endif

typedef struct fftcore_anylength_f32 fftcore_anylength_f32;
typedef struct fftcore_anylength_f64 fftcore_anylength_f64;

/* n is 1 to FFTCORE_ANYLENGTH_MAX. Fails with NULL and EINVAL or ENOMEM. */
FFTCORE_API fftcore_anylength_f32 *fftcore_anylength_f32_new (
    size_t n, fftcore_kind kind);
FFTCORE_API fftcore_anylength_f64 *fftcore_anylength_f64_new (
    size_t n, fftcore_kind kind);

/* NULL is allowed. */
FFTCORE_API void fftcore_anylength_f32_free (fftcore_anylength_f32 *transform);
FFTCORE_API void fftcore_anylength_f64_free (fftcore_anylength_f64 *transform);

FFTCORE_API void fftcore_anylength_forward_f32 (
    fftcore_anylength_f32 *transform, float *data);
FFTCORE_API void fftcore_anylength_forward_f64 (
    fftcore_anylength_f64 *transform, double *data);

/* Unscaled, so a round trip multiplies by n. */
FFTCORE_API void fftcore_anylength_inverse_f32 (
    fftcore_anylength_f32 *transform, float *data);
FFTCORE_API void fftcore_anylength_inverse_f64 (
    fftcore_anylength_f64 *transform, double *data);

#ifdef __cplusplus
}
#endif

#endif
