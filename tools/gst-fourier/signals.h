/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Ctrl-C, Ctrl-Z and the other signals, as calls in the main loop. */
#pragma once

#include <glib.h>

typedef struct
{
  /* The first Ctrl-C, SIGTERM or SIGHUP. */
  GSourceFunc interrupt;
  /* The second. It runs on another thread, so that it works even if the main
   * loop is stuck in a sound server, and must end the program. */
  GSourceFunc abort;
  /* Before Ctrl-Z stops the program, and when that goes on. */
  GSourceFunc suspend, resume;
  GSourceFunc resize;
  gpointer data;
} Signals;

/* Only once. The struct is copied. */
void signals_watch (const Signals *signals);
