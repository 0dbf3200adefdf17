/* Holds messages until the pipeline clock says that their audio is heard. The
 * clock's own thread posts them, so nobody waits. Any thread may call these. */
#pragma once

#include <gst/gst.h>

typedef struct
{
  GstElement *element;
  GMutex lock;
  GQueue pending;
  gsize pending_bytes;
  GstClockTime latency;
  GstClockID alarm;
  gboolean playing, base_time_is_stale, warned;
  /* One thread posts at a time, which keeps the order. */
  gboolean posting;
} GstFourierScheduler;

void gst_fourier_scheduler_init (
    GstFourierScheduler *scheduler, GstElement *element);
void gst_fourier_scheduler_clear (GstFourierScheduler *scheduler);

/* Takes the message, whose arrays hold about `bytes`. */
void gst_fourier_scheduler_add (GstFourierScheduler *scheduler,
    GstMessage *message, GstClockTime running_time, gsize bytes);

void gst_fourier_scheduler_set_playing (
    GstFourierScheduler *scheduler, gboolean playing);
void gst_fourier_scheduler_set_latency (
    GstFourierScheduler *scheduler, GstClockTime latency);

/* Empties the queue, by posting its messages at once or by dropping them. */
void gst_fourier_scheduler_flush (
    GstFourierScheduler *scheduler, gboolean post);

/* After a flush: drops the messages, and holds new ones while the sinks
 * preroll. */
void gst_fourier_scheduler_restart (GstFourierScheduler *scheduler);
