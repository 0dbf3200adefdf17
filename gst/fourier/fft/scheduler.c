#include "fft/scheduler.h"

#define PREROLL_POLL (5 * GST_MSECOND)
#define MAX_PENDING 4096
#define MAX_PENDING_BYTES ((gsize) 64 << 20)

typedef struct
{
  GstMessage *message;
  GstClockTime running_time;
  gsize bytes;
} Pending;

/* The clock may keep a cancelled alarm for a while, so it must not keep the
 * element alive. */
typedef struct
{
  GWeakRef element;
  GstFourierScheduler *scheduler;
} AlarmTarget;

static void dispatch (GstFourierScheduler *scheduler, gboolean may_post);

static gboolean
on_alarm (G_GNUC_UNUSED GstClock *clock, G_GNUC_UNUSED GstClockTime time,
    GstClockID id, gpointer data)
{
  AlarmTarget *target = data;
  GstFourierScheduler *scheduler = target->scheduler;
  g_autoptr (GstElement) element = g_weak_ref_get (&target->element);

  if (element) {
    g_mutex_lock (&scheduler->lock);
    if (scheduler->alarm == id)
      g_clear_pointer (&scheduler->alarm, gst_clock_id_unref);
    g_mutex_unlock (&scheduler->lock);
    dispatch (scheduler, TRUE);
  }
  return TRUE;
}

static void
alarm_target_free (gpointer data)
{
  g_weak_ref_clear (&((AlarmTarget *) data)->element);
  g_free (data);
}

static void
cancel_alarm_locked (GstFourierScheduler *scheduler)
{
  if (scheduler->alarm)
    gst_clock_id_unschedule (scheduler->alarm);
  g_clear_pointer (&scheduler->alarm, gst_clock_id_unref);
}

static void
set_alarm_locked (
    GstFourierScheduler *scheduler, GstClock *clock, GstClockTime time)
{
  if (scheduler->alarm && gst_clock_id_get_time (scheduler->alarm) == time)
    return;

  AlarmTarget *target = g_new0 (AlarmTarget, 1);
  g_weak_ref_init (&target->element, scheduler->element);
  target->scheduler = scheduler;
  cancel_alarm_locked (scheduler);
  scheduler->alarm = gst_clock_new_single_shot_id (clock, time);
  gst_clock_id_wait_async (
      scheduler->alarm, on_alarm, target, alarm_target_free);
}

static GstMessage *
pop_locked (GstFourierScheduler *scheduler)
{
  g_autofree Pending *head = g_queue_pop_head (&scheduler->pending);

  scheduler->pending_bytes -= head->bytes;
  return head->message;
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

/* A flushing seek takes the pipeline out of PLAYING until it has a new base
 * time. No element but a sink is told of either, so this asks again shortly. */
static GstClockTime
due_time_locked (GstFourierScheduler *scheduler, GstClockTime now)
{
  const Pending *head = scheduler->pending.head->data;

  if (scheduler->base_time_is_stale
      && !pipeline_is_playing (scheduler->element))
    return now + PREROLL_POLL;
  scheduler->base_time_is_stale = FALSE;
  if (!GST_CLOCK_TIME_IS_VALID (head->running_time))
    return now;
  return gst_element_get_base_time (scheduler->element) + head->running_time
      + scheduler->latency;
}

/* Posts what is due and sets the alarm for the rest. Without a clock all is
 * due. A caller that holds a state lock leaves even due messages to the alarm.
 */
static void
dispatch (GstFourierScheduler *scheduler, gboolean may_post)
{
  g_autoptr (GstClock) clock = gst_element_get_clock (scheduler->element);
  const GstClockTime now = clock ? gst_clock_get_time (clock) : 0;

  g_mutex_lock (&scheduler->lock);
  while (scheduler->playing && !scheduler->posting && scheduler->pending.head) {
    const GstClockTime due = due_time_locked (scheduler, now);

    if (clock && (due > now || !may_post)) {
      set_alarm_locked (scheduler, clock, MIN (due, G_MAXINT64));
      break;
    }

    GstMessage *message = pop_locked (scheduler);
    scheduler->posting = TRUE;
    g_mutex_unlock (&scheduler->lock);
    gst_element_post_message (scheduler->element, message);
    g_mutex_lock (&scheduler->lock);
    scheduler->posting = FALSE;
  }
  g_mutex_unlock (&scheduler->lock);
}

void
gst_fourier_scheduler_init (GstFourierScheduler *scheduler, GstElement *element)
{
  *scheduler = (GstFourierScheduler){ .element = element };
  g_mutex_init (&scheduler->lock);
}

void
gst_fourier_scheduler_clear (GstFourierScheduler *scheduler)
{
  gst_fourier_scheduler_flush (scheduler, FALSE);
  g_mutex_clear (&scheduler->lock);
}

/* A full queue drops the newest. Dropping the oldest would leave nothing to
 * post for as long as the audio is read that far ahead. */
void
gst_fourier_scheduler_add (GstFourierScheduler *scheduler, GstMessage *message,
    GstClockTime running_time, gsize bytes)
{
  g_mutex_lock (&scheduler->lock);
  const gboolean full = scheduler->pending.length >= MAX_PENDING
      || scheduler->pending_bytes >= MAX_PENDING_BYTES;
  const gboolean warn = full && !scheduler->warned;
  if (!full) {
    g_queue_push_tail (&scheduler->pending,
        g_memdup2 (
            &(Pending){ message, running_time, bytes }, sizeof (Pending)));
    scheduler->pending_bytes += bytes;
  }
  scheduler->warned |= full;
  g_mutex_unlock (&scheduler->lock);

  if (full)
    gst_message_unref (message);
  if (warn)
    GST_ELEMENT_WARNING (scheduler->element, CORE, CLOCK,
        ("The audio is read so far ahead of playback that messages are being "
         "dropped."),
        ("At most %d messages or 64 MiB wait for the clock. Is the sink's sync "
         "property off?",
            MAX_PENDING));
  dispatch (scheduler, TRUE);
}

void
gst_fourier_scheduler_set_playing (
    GstFourierScheduler *scheduler, gboolean playing)
{
  g_mutex_lock (&scheduler->lock);
  scheduler->playing = playing;
  scheduler->base_time_is_stale = FALSE;
  cancel_alarm_locked (scheduler);
  g_mutex_unlock (&scheduler->lock);
  if (playing)
    dispatch (scheduler, FALSE);
}

void
gst_fourier_scheduler_set_latency (
    GstFourierScheduler *scheduler, GstClockTime latency)
{
  g_mutex_lock (&scheduler->lock);
  scheduler->latency = latency;
  g_mutex_unlock (&scheduler->lock);
  dispatch (scheduler, FALSE);
}

void
gst_fourier_scheduler_flush (GstFourierScheduler *scheduler, gboolean post)
{
  g_mutex_lock (&scheduler->lock);
  GQueue taken = scheduler->pending;
  g_queue_init (&scheduler->pending);
  scheduler->pending_bytes = 0;
  scheduler->warned = FALSE;
  cancel_alarm_locked (scheduler);
  g_mutex_unlock (&scheduler->lock);

  while (taken.head) {
    g_autofree Pending *head = g_queue_pop_head (&taken);

    if (post)
      gst_element_post_message (scheduler->element, head->message);
    else
      gst_message_unref (head->message);
  }
}

void
gst_fourier_scheduler_restart (GstFourierScheduler *scheduler)
{
  gst_fourier_scheduler_flush (scheduler, FALSE);
  g_mutex_lock (&scheduler->lock);
  scheduler->base_time_is_stale = TRUE;
  g_mutex_unlock (&scheduler->lock);
}
