/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns what is typed in the terminal into requests. */
#pragma once

#include "live/parts.h"

typedef struct
{
  const LiveParts *parts;
  guint watch;
  /* How far into an escape sequence the input is. */
  enum
  {
    KEYBOARD_PLAIN,
    KEYBOARD_ESCAPE,
    KEYBOARD_SEQUENCE
  } state;
} Keyboard;

/* After each picture: listens, if the terminal is ours. */
void keyboard_listen (Keyboard *self);
void keyboard_clear (Keyboard *self);
