/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Holds messages until the pipeline clock says that their audio is heard. A
 * thread of its own posts them. Any thread may call these, that one too. */
#pragma once

#include <gst/gst.h>

typedef struct _GstFourierScheduler GstFourierScheduler;

GstFourierScheduler *gst_fourier_scheduler_new (GstElement *element);
/* It must have been stopped. */
void gst_fourier_scheduler_unref (GstFourierScheduler *self);

/* Takes the message, whose arrays hold about `bytes`. On failure the element
 * has posted an error. */
gboolean gst_fourier_scheduler_add (GstFourierScheduler *self,
    GstMessage *message, GstClockTime running_time, gsize bytes);

void gst_fourier_scheduler_set_playing (
    GstFourierScheduler *self, gboolean playing);

/* Follows the latency and instant changes of rate, as the sinks tell them. */
void gst_fourier_scheduler_observe (
    GstFourierScheduler *self, GstEvent *upstream_event);

/* Empties the queue, by posting its messages at once or by dropping them. */
void gst_fourier_scheduler_release (GstFourierScheduler *self);
void gst_fourier_scheduler_drop (GstFourierScheduler *self);

/* Drops the messages, and holds new ones while the sinks preroll. Also set it
 * before the pads close for a stop. */
void gst_fourier_scheduler_set_flushing (
    GstFourierScheduler *self, gboolean flushing);

/* Drops the messages, and waits for the one that is being posted. */
void gst_fourier_scheduler_stop (GstFourierScheduler *self);
