/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Files that appear whole or not at all. */
#pragma once

#include "common/options.h"

/* Start it zeroed. */
typedef struct
{
  /* As the user knows it, where it really is, and where it is written first. A
   * device or a pipe has no draft. */
  char *name, *path, *draft;
} Output;

/* Refuses outputs that are an input, one another, or a file of another kind. */
gboolean outputs_check (const Options *options, GError **error);

/* Returns the path to write to, which is "-" for standard output, or NULL. */
const char *output_open (Output *output, const Options *options,
    const char *pattern, const char *input, GError **error);
gboolean output_commit (Output *output, GError **error);
/* Removes a draft that was not committed. */
void output_clear (Output *output);
/* On any thread, when the program is about to end. */
void outputs_remove_drafts (void);
