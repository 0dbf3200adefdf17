/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The queue of waiting messages, and the thread that posts them. */
#include "classes/scheduler.h"

#include "common/log.h"

#include <gst/audio/audio.h>

#define MAX_PENDING 4096
#define MAX_PENDING_BYTES ((gsize) 64 << 20)
#define SHORTEST_WAIT (2 * G_TIME_SPAN_MILLISECOND)
#define PREROLL_POLL (5 * G_TIME_SPAN_MILLISECOND)
/* Just as it starts, an audio clock can give a wild time, and having been asked
 * then it never goes back. So it is left alone for this long. */
#define AUDIO_CLOCK_SETTLING (100 * G_TIME_SPAN_MILLISECOND)
/* A clock that says we are this late is taken to be broken. */
#define WILDLY_LATE (3600 * GST_SECOND)

typedef struct
{
  GstMessage *message;
  GstClockTime running_time;
  gsize bytes;
} Pending;

/* Since an instant change of rate, the sinks' running time is `sink` plus what
 * ours has run since `ours`, divided by `rate`. */
typedef struct
{
  double rate;
  GstClockTime sink, ours;
} RateChange;

/* Counted, since a handler may destroy the element from the posting thread. */
struct _GstFourierScheduler
{
  gint references;
  GstElement *element;
  GMutex lock;
  GCond changed;
  /* A thread that finds another here, or none, ends. */
  GThread *thread;
  GstClockID alarm;

  GQueue pending;
  gsize pending_bytes;
  /* Tells whether anything happened while the lock was let go. */
  guint changes;
  gboolean playing, flushing, base_time_is_stale, posting, warned;
  GstClockTime latency;
  RateChange rate_change;

  /* In monotonic time, or 0: when playing began, and the last post. */
  gint64 started_at, posted_at;
  GstClockTime posted_running_time;
};

static void
wake_locked (GstFourierScheduler *self)
{
  self->changes++;
  if (self->alarm)
    gst_clock_id_unschedule (self->alarm);
  g_cond_broadcast (&self->changed);
}

static void
post_head_locked (GstFourierScheduler *self)
{
  g_autofree Pending *head = g_queue_pop_head (&self->pending);

  self->pending_bytes -= head->bytes;
  self->posting = TRUE;
  wake_locked (self);
  g_mutex_unlock (&self->lock);
  /* The message may hold the last reference to the element. */
  GstElement *element = gst_object_ref (self->element);
  gst_element_post_message (element, head->message);
  gst_object_unref (element);
  g_mutex_lock (&self->lock);
  self->posting = FALSE;
  g_cond_broadcast (&self->changed);
}

static gboolean
pipeline_is_playing (GstElement *element)
{
  GstObject *top = gst_object_ref (element);

  for (GstObject *parent; (parent = gst_object_get_parent (top)); top = parent)
    gst_object_unref (top);
  GST_OBJECT_LOCK (top);
  const gboolean playing = GST_STATE (top) == GST_STATE_PLAYING;
  GST_OBJECT_UNLOCK (top);
  gst_object_unref (top);
  return playing;
}

static GstClockTime
heard_at (const GstFourierScheduler *self, GstClockTime running_time)
{
  const RateChange *change = &self->rate_change;
  const double time = (double) change->sink
      + (double) GST_CLOCK_DIFF (change->ours, running_time) / change->rate;

  return (GstClockTime) CLAMP (time, 0, 0x1p62) + self->latency;
}

/* These return TRUE if the head of the queue is due. Otherwise they have
 * waited, and all must be looked at again. */

static gboolean
wait_until_locked (GstFourierScheduler *self, gint64 monotonic_time)
{
  if (g_get_monotonic_time () >= monotonic_time)
    return TRUE;
  g_cond_wait_until (&self->changed, &self->lock, monotonic_time);
  return FALSE;
}

static gboolean
wait_for_clock_locked (
    GstFourierScheduler *self, GstClock *clock, GstClockTime due)
{
  const guint changes = self->changes;
  GstClockID alarm = gst_clock_new_single_shot_id (clock, due);

  self->alarm = alarm;
  g_mutex_unlock (&self->lock);
  gst_clock_id_wait (alarm, NULL);
  g_mutex_lock (&self->lock);
  self->alarm = NULL;
  gst_clock_id_unref (alarm);
  return changes == self->changes;
}

/* The clock's own wait would never return from a wild reading. With one,
 * messages keep their distance from each other in monotonic time. */
static gboolean
wait_for_audio_clock_locked (GstFourierScheduler *self, GstClock *clock,
    GstClockTime due, GstClockTime running_time)
{
  const guint changes = self->changes;

  if (!wait_until_locked (self, self->started_at + AUDIO_CLOCK_SETTLING))
    return FALSE;
  /* A reading takes the sink's locks. */
  g_mutex_unlock (&self->lock);
  const GstClockTime now = gst_clock_get_time (clock);
  g_mutex_lock (&self->lock);
  if (changes != self->changes)
    return FALSE;
  if (due == G_MAXINT64 || now > due + WILDLY_LATE)
    return !self->posted_at
        || wait_until_locked (self,
            self->posted_at
                + GST_CLOCK_DIFF (self->posted_running_time, running_time)
                    / (gint64) GST_USECOND);
  if (now < due)
    wait_until_locked (self,
        g_get_monotonic_time ()
            + MAX ((gint64) ((due - now) / GST_USECOND), SHORTEST_WAIT));
  return now >= due;
}

/* A flushing seek takes the pipeline out of PLAYING until it has a new base
 * time. No element but a sink is told of either, so this asks again shortly. */
static gboolean
wait_for_head_locked (GstFourierScheduler *self)
{
  const Pending *head = self->pending.head->data;
  g_autoptr (GstClock) clock = gst_element_get_clock (self->element);

  if (clock && self->base_time_is_stale) {
    self->started_at = g_get_monotonic_time ();
    if (!pipeline_is_playing (self->element)) {
      wait_until_locked (self, self->started_at + PREROLL_POLL);
      return FALSE;
    }
    self->base_time_is_stale = FALSE;
  }
  if (!clock || !GST_CLOCK_TIME_IS_VALID (head->running_time))
    return TRUE;

  const GstClockTime running_time = heard_at (self, head->running_time);
  const GstClockTime base_time = gst_element_get_base_time (self->element);
  const GstClockTime due =
      MIN (MIN (base_time, G_MAXINT64) + running_time, G_MAXINT64);
  if (!(GST_IS_AUDIO_CLOCK (clock)
              ? wait_for_audio_clock_locked (self, clock, due, running_time)
              : wait_for_clock_locked (self, clock, due)))
    return FALSE;
  self->posted_at = g_get_monotonic_time ();
  self->posted_running_time = running_time;
  return TRUE;
}

static gpointer
run (gpointer data)
{
  GstFourierScheduler *self = data;

  g_mutex_lock (&self->lock);
  while (self->thread == g_thread_self ()) {
    if (!self->playing || self->posting || !self->pending.head)
      g_cond_wait (&self->changed, &self->lock);
    else if (wait_for_head_locked (self))
      post_head_locked (self);
  }
  g_mutex_unlock (&self->lock);
  gst_fourier_scheduler_unref (self);
  return NULL;
}

GstFourierScheduler *
gst_fourier_scheduler_new (GstElement *element)
{
  GstFourierScheduler *self = g_new0 (GstFourierScheduler, 1);

  self->references = 1;
  self->element = element;
  self->rate_change.rate = 1;
  g_mutex_init (&self->lock);
  g_cond_init (&self->changed);
  return self;
}

void
gst_fourier_scheduler_unref (GstFourierScheduler *self)
{
  if (!g_atomic_int_dec_and_test (&self->references))
    return;
  g_mutex_clear (&self->lock);
  g_cond_clear (&self->changed);
  g_free (self);
}

static gboolean
has_thread_locked (GstFourierScheduler *self)
{
  if (!self->thread) {
    self->thread = g_thread_try_new ("fft-messages", run, self, NULL);
    if (self->thread)
      g_atomic_int_inc (&self->references);
  }
  return self->thread != NULL;
}

/* A full queue drops the newest. Dropping the oldest would leave nothing to
 * post for as long as the audio is read that far ahead. */
gboolean
gst_fourier_scheduler_add (GstFourierScheduler *self, GstMessage *message,
    GstClockTime running_time, gsize bytes)
{
  g_mutex_lock (&self->lock);
  const gboolean started = has_thread_locked (self);
  const gboolean full = self->pending.length >= MAX_PENDING
      || self->pending_bytes >= MAX_PENDING_BYTES;
  const gboolean warn = full && !self->warned;
  if (started && !full) {
    Pending *entry = g_new (Pending, 1);

    *entry = (Pending){ g_steal_pointer (&message), running_time, bytes };
    g_queue_push_tail (&self->pending, entry);
    self->pending_bytes += bytes;
    if (self->pending.length == 1)
      wake_locked (self);
  }
  self->warned |= full;
  g_mutex_unlock (&self->lock);

  if (message) {
    GST_FOURIER_DEBUG (self->element,
        "dropping the message for %" GST_TIME_FORMAT ": it cannot wait",
        GST_TIME_ARGS (running_time));
    gst_message_unref (message);
  }
  if (warn)
    GST_ELEMENT_WARNING (self->element, CORE, CLOCK,
        ("The audio is read so far ahead of playback that messages are being "
         "dropped."),
        ("At most %d messages or 64 MiB wait for the clock. Is the sink's sync "
         "property off?",
            MAX_PENDING));
  if (!started)
    GST_ELEMENT_ERROR (self->element, CORE, THREAD,
        ("sync-messages needs a thread, and none could be started."), (NULL));
  return started;
}

void
gst_fourier_scheduler_set_playing (GstFourierScheduler *self, gboolean playing)
{
  g_mutex_lock (&self->lock);
  self->playing = playing;
  self->base_time_is_stale = FALSE;
  self->started_at = g_get_monotonic_time ();
  self->posted_at = 0;
  wake_locked (self);
  g_mutex_unlock (&self->lock);
}

void
gst_fourier_scheduler_observe (GstFourierScheduler *self, GstEvent *event)
{
  const GstEventType type = GST_EVENT_TYPE (event);
  RateChange *change = &self->rate_change;

  if (type != GST_EVENT_LATENCY && type != GST_EVENT_INSTANT_RATE_SYNC_TIME)
    return;
  g_mutex_lock (&self->lock);
  if (type == GST_EVENT_LATENCY)
    gst_event_parse_latency (event, &self->latency);
  else
    gst_event_parse_instant_rate_sync_time (
        event, &change->rate, &change->sink, &change->ours);
  wake_locked (self);
  g_mutex_unlock (&self->lock);
}

/* One thread posts at a time, which keeps the order. The other may be in a
 * handler that seeks or stops and so waits for this one, but then we flush. */
void
gst_fourier_scheduler_release (GstFourierScheduler *self)
{
  g_mutex_lock (&self->lock);
  while (!self->flushing && (self->pending.head || self->posting)) {
    if (self->posting)
      g_cond_wait (&self->changed, &self->lock);
    else
      post_head_locked (self);
  }
  g_mutex_unlock (&self->lock);
}

void
gst_fourier_scheduler_drop (GstFourierScheduler *self)
{
  g_mutex_lock (&self->lock);
  GQueue taken = self->pending;
  g_queue_init (&self->pending);
  self->pending_bytes = 0;
  self->warned = FALSE;
  wake_locked (self);
  g_mutex_unlock (&self->lock);
  if (taken.length > 0)
    GST_FOURIER_DEBUG (
        self->element, "dropping %u waiting messages", taken.length);

  while (taken.head) {
    g_autofree Pending *head = g_queue_pop_head (&taken);

    gst_message_unref (head->message);
  }
}

void
gst_fourier_scheduler_set_flushing (
    GstFourierScheduler *self, gboolean flushing)
{
  g_mutex_lock (&self->lock);
  self->flushing = flushing;
  self->base_time_is_stale = TRUE;
  self->rate_change = (RateChange){ .rate = 1 };
  self->posted_at = 0;
  g_mutex_unlock (&self->lock);
  gst_fourier_scheduler_drop (self);
}

void
gst_fourier_scheduler_stop (GstFourierScheduler *self)
{
  g_mutex_lock (&self->lock);
  GThread *thread = g_steal_pointer (&self->thread);
  wake_locked (self);
  g_mutex_unlock (&self->lock);

  gst_fourier_scheduler_set_flushing (self, FALSE);
  if (thread == g_thread_self ())
    g_thread_unref (thread);
  else if (thread)
    g_thread_join (thread);
}
