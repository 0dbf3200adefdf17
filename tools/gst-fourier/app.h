/* The program behind ./run: live bars in the terminal, or a picture of a file.
 */
#pragma once

#include <gst/gst.h>

typedef struct
{
  /* With neither a file nor the microphone, a built-in signal is used. */
  char *file, *picture;
  gboolean microphone;

  GMainLoop *loop;
  GstElement *pipeline, *source, *fft;
  /* Atomic: whether any audio has reached the analyser. */
  gint heard_audio;
  /* One sentence, once something has gone wrong. */
  char *failure;
  /* What GStreamer lacks to read the file, and where to get it. */
  char *missing;
} App;

void app_fail (App *app, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Adds the source and links it to `input`. */
gboolean source_attach (App *app, GstElement *input);
void source_note_missing_plugin (App *app, GstMessage *message);
/* Turns a bus error into a sentence. NULL means that there was no audio. */
void source_explain (App *app, GstMessage *error);
/* A sink that plays in real time: through the speakers if there are any. */
GstElement *speaker_new (void);

gboolean terminal_is_interactive (void);
void terminal_show (App *app, const GstStructure *spectrum);
void terminal_restore (void);

gboolean picture_report_progress (gpointer data);
void picture_save (App *app, GstElement *sink);
