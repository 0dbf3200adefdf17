/* The fuzzer's entry points, for the tests to call too. */
#pragma once

#include <glib.h>

/* Feeds ifft, fftscope or fftenc the caps and buffers that the bytes stand for.
 * Returns how many buffers came out. */
guint fuzz_consumers (const guint8 *data, gsize size);

/* Gives a running fft the bytes as its correction file. Returns whether it took
 * them. */
gboolean fuzz_correction (const guint8 *data, gsize size);
