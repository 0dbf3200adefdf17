/* Expected values in long double, from outside the code under test. */
#pragma once

#include <complex.h>
#include <fftcore/fftcore.h>

typedef long double complex exact;

/* Arrays are for free (). A real signal has zeros for its imaginary parts. */
exact *random_signal (size_t n, fftcore_kind kind);

/* exp(-2 pi i k / n) */
exact exact_root (size_t k, size_t n);

/* The DFT by its definition. Above 512 points a length is first split at its
 * small prime factors, by plain recursive decimation in frequency. */
exact *reference_transform (const exact *signal, size_t n);

double relative_rms_error (
    const exact *actual, const exact *expected, size_t n);

/* Copies between exact values and an array of floats or doubles, as reals or as
 * (re, im) pairs. */
void pack (
    void *to, int precision, fftcore_kind kind, const exact *from, size_t n);
void unpack (
    exact *to, const void *from, int precision, fftcore_kind kind, size_t n);
