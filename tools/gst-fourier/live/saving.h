/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Saves what the live analyser shows, under names that no file has yet. */
#pragma once

#include <glib.h>

/* `curve` has fftcore_response_point, and `picture` is a PNG or NULL. Returns
 * the files' name without its extension, for g_free (), or NULL. */
char *saving_write (GBytes *curve, GBytes *picture, GError **error);
