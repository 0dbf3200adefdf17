/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Takes over the terminal, and gives it back however the program ends. */
#pragma once

#include <glib.h>

typedef struct
{
  int columns, rows;
  /* 0, 8 or 256. */
  int colors;
  gboolean has_unicode;
} Screen;

gboolean screen_is_interactive (void);
Screen screen_describe (void);

/* Where keys can be read, or -1, and whether they come one by one, unechoed. */
int screen_keyboard (void);
gboolean screen_has_keyboard (void);

void screen_take (void);
void screen_restore (void);
