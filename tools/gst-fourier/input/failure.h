/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Says why an input gave no audio. */
#pragma once

#include "input/source.h"

/* For a missing-plugin message. */
void failure_note_missing_plugin (Source *source, GstMessage *message);

/* The cause may be NULL. */
void failure_explain (
    const Source *source, const GError *cause, GError **error);
