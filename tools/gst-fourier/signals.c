/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A handler writes each signal to a pipe, and a thread reads that. */
#include "signals.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <unistd.h>

/* One event can send two signals: `timeout` and a closing terminal both do. */
#define SAME_EVENT (100 * G_TIME_SPAN_MILLISECOND)

static Signals calls;
static int ends[2];

static void
on_signal (int number)
{
  const int old_errno = errno;
  G_GNUC_UNUSED const gssize written = write (ends[1], &number, sizeof number);

  errno = old_errno;
}

/* A signal that is ignored, as under nohup, stays so. */
static void
catch_signal (int number)
{
  const struct sigaction action = { .sa_handler = on_signal,
    .sa_flags = SA_RESTART };
  struct sigaction old;

  sigaction (number, NULL, &old);
  if (old.sa_handler != SIG_IGN || number == SIGINT || number == SIGTERM)
    sigaction (number, &action, NULL);
}

static gboolean
stop_for_a_while (gpointer data)
{
  calls.suspend (data);
  signal (SIGTSTP, SIG_DFL);
  raise (SIGTSTP);
  catch_signal (SIGTSTP);
  return calls.resume (data);
}

/* Above the bus, which a file keeps busy. */
static void
call_in_main_loop (GSourceFunc function)
{
  g_idle_add_full (G_PRIORITY_HIGH, function, calls.data, NULL);
}

static gpointer
dispatch (G_GNUC_UNUSED gpointer data)
{
  gint64 interrupted_at = 0;

  for (int number; read (ends[0], &number, sizeof number) == sizeof number;) {
    if (number == SIGWINCH) {
      call_in_main_loop (calls.resize);
    } else if (number == SIGTSTP) {
      call_in_main_loop (stop_for_a_while);
    } else if (!interrupted_at) {
      interrupted_at = g_get_monotonic_time ();
      call_in_main_loop (calls.interrupt);
    } else if (g_get_monotonic_time () > interrupted_at + SAME_EVENT) {
      calls.abort (calls.data);
    }
  }
  return NULL;
}

void
signals_watch (const Signals *signals)
{
  static const int numbers[] = { SIGINT, SIGTERM, SIGHUP, SIGTSTP, SIGWINCH };

  calls = *signals;
  if (!g_unix_open_pipe (ends, FD_CLOEXEC, NULL))
    return;
  g_thread_unref (g_thread_new ("signals", dispatch, NULL));
  for (gsize k = 0; k < G_N_ELEMENTS (numbers); k++)
    catch_signal (numbers[k]);
}
