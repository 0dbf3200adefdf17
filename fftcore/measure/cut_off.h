/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds the low-pass that a lossy codec leaves in a spectrum. */
#pragma once

#include <stddef.h>

/* The frequency above which a steep edge leaves nothing, or 0. `levels` is the
 * mean spectrum of a stream in dB, from 0 Hz to Nyquist. */
double fftcore_find_cut_off (const float *levels, size_t bins, double spacing);
