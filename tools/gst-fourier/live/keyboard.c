/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads keys from the main loop, and knows the arrows' escape sequences. */
#include "live/keyboard.h"

#include "show/screen.h"

#include <glib-unix.h>
#include <unistd.h>

static void
take_byte (Keyboard *self, char byte)
{
  if (byte == '\033') {
    self->state = KEYBOARD_ESCAPE;
  } else if (self->state == KEYBOARD_ESCAPE && (byte == '[' || byte == 'O')) {
    self->state = KEYBOARD_SEQUENCE;
  } else if (self->state != KEYBOARD_SEQUENCE) {
    self->state = KEYBOARD_PLAIN;
    live_post_key (self->parts, byte == '=' ? '+' : g_ascii_tolower (byte));
  } else if (byte >= '@') {
    self->state = KEYBOARD_PLAIN;
    if (byte >= 'A' && byte <= 'D')
      live_post_key (self->parts, KEY_UP + byte - 'A');
  }
}

static gboolean
on_input (int descriptor, G_GNUC_UNUSED GIOCondition condition, gpointer data)
{
  Keyboard *self = data;
  char bytes[64];
  const gssize count =
      screen_has_keyboard () ? read (descriptor, bytes, sizeof bytes) : 0;

  for (gssize k = 0; k < count; k++)
    take_byte (self, bytes[k]);
  if (count <= 0)
    self->watch = 0;
  return count > 0;
}

void
keyboard_listen (Keyboard *self)
{
  if (!self->watch && screen_has_keyboard ())
    self->watch =
        g_unix_fd_add (screen_keyboard (), G_IO_IN | G_IO_HUP, on_input, self);
}

void
keyboard_clear (Keyboard *self)
{
  g_clear_handle_id (&self->watch, g_source_remove);
}
