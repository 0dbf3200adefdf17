/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Names for _tmpl.c files, which Meson compiles once per FFTCORE_PRECISION
 * and, if they hold vector code, once per FFTCORE_ISA as well. */
#pragma once

#include <stdint.h>

#define JOIN_EXPANDED(a, b) a##_##b
#define JOIN(a, b) JOIN_EXPANDED (a, b)

#if FFTCORE_PRECISION == 32
typedef float real;
typedef uint32_t real_bits;
#define TYPED(name) JOIN (name, f32)
#else
typedef double real;
typedef uint64_t real_bits;
#define TYPED(name) JOIN (name, f64)
#endif

/* The name of the one table that this build exports. */
#define VARIANT(name) JOIN (TYPED (name), FFTCORE_ISA)

/* Reals in a vec, once a header from simd/ has said how many lanes it has. */
#define VEC_REALS ((size_t) 2 * VEC_LANES)

/* A kernel takes its radix and direction as arguments. Inlining and unrolling
 * with constants for them is what keeps its small arrays in registers. */
#ifdef FFTCORE_COMPACT
#define INLINE static inline
#define UNROLL
#else
#define INLINE static inline __attribute__ ((always_inline))
/* Given a count, Clang unrolls a loop before inlining has told it the length.
 */
#ifdef __clang__
#define UNROLL _Pragma("clang loop unroll(full)")
#else
#define UNROLL _Pragma("GCC unroll 64")
#endif
#endif

/* Unrolled, such a loop keeps more addresses than there are registers. */
#define ROLLED _Pragma ("GCC unroll 1")
