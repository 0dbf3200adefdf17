/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The note and a needle: on a terminal, and elsewhere as a line now and then.
 */
#pragma once

#include "live/parts.h"

typedef struct Tuner Tuner;

Tuner *tuner_new (const LiveParts *parts);
void tuner_free (Tuner *self);

/* For a message of fftpitch. This draws too. */
void tuner_take_pitch (Tuner *self, const GstStructure *message);
void tuner_draw (Tuner *self);
