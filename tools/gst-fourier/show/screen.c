/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Switches to the terminal's other screen and back, also from signal handlers.
 */
#include "show/screen.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define TAKE "\033[?1049h\033[?25l\033[2J"
#define RESTORE "\033[m\033[?1049l\033[?25h"

static volatile sig_atomic_t is_taken, has_keyboard;
static struct termios old_modes;

static const char *
variable (const char *name)
{
  const char *value = g_getenv (name);

  return value ? value : "";
}

gboolean
screen_is_interactive (void)
{
  return isatty (STDOUT_FILENO) && !g_str_equal (variable ("TERM"), "dumb");
}

static int
count_colors (void)
{
  const char *terminal = variable ("TERM");

  if (*variable ("NO_COLOR") || !*terminal || g_str_has_prefix (terminal, "vt")
      || strstr (terminal, "mono") || g_str_has_suffix (terminal, "-m"))
    return 0;
  return strstr (terminal, "256color") || *variable ("COLORTERM") ? 256 : 8;
}

Screen
screen_describe (void)
{
  struct winsize size;

  if (ioctl (STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0)
    size = (struct winsize){ .ws_row = 24, .ws_col = 80 };
  return (Screen){ size.ws_col, size.ws_row, count_colors (),
    g_get_charset (NULL) };
}

static void
emit (const char *codes)
{
  G_GNUC_UNUSED const gssize written =
      write (STDOUT_FILENO, codes, strlen (codes));
}

/* The standard input may be busy with audio. */
int
screen_keyboard (void)
{
  static int descriptor = -1;

  if (descriptor < 0)
    descriptor = isatty (STDIN_FILENO)
        ? STDIN_FILENO
        : open ("/dev/tty", O_RDONLY | O_CLOEXEC);
  return descriptor;
}

gboolean
screen_has_keyboard (void)
{
  return has_keyboard;
}

/* A job in the background would be stopped for touching it. */
static void
take_keyboard (void)
{
  const pid_t owner = tcgetpgrp (screen_keyboard ());

  if (has_keyboard || (owner > 0 && owner != getpgrp ())
      || tcgetattr (screen_keyboard (), &old_modes) != 0)
    return;

  struct termios modes = old_modes;
  modes.c_lflag &= ~(tcflag_t) (ICANON | ECHO);
  modes.c_cc[VMIN] = 1;
  modes.c_cc[VTIME] = 0;
  has_keyboard = TRUE;
  tcsetattr (screen_keyboard (), TCSANOW, &modes);
}

void
screen_restore (void)
{
  if (has_keyboard) {
    tcflush (screen_keyboard (), TCIFLUSH);
    tcsetattr (screen_keyboard (), TCSANOW, &old_modes);
  }
  has_keyboard = FALSE;
  if (is_taken)
    emit (RESTORE);
  is_taken = FALSE;
}

/* Lets the signal do what it would have done. */
static void
on_signal (int number)
{
  const int old_errno = errno;
  struct sigaction ours;

  screen_restore ();
  sigaction (number, &(struct sigaction){ .sa_handler = SIG_DFL }, &ours);
  raise (number);
  sigaction (number, &ours, NULL);
  errno = old_errno;
}

void
screen_take (void)
{
  /* The main loop has those that the program survives. */
  static const int signals[] = { SIGQUIT, SIGABRT, SIGSEGV, SIGBUS, SIGFPE,
    SIGILL, SIGTRAP, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU };
  const struct sigaction action = { .sa_handler = on_signal,
    .sa_flags = SA_NODEFER | SA_RESTART };

  if (is_taken) {
    take_keyboard ();
    return;
  }
  for (gsize k = 0; k < G_N_ELEMENTS (signals); k++)
    sigaction (signals[k], &action, NULL);
  is_taken = TRUE;
  take_keyboard ();
  emit (TAKE);
}
