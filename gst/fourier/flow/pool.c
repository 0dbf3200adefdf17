/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A buffer pool on fftcore's allocator. */
#include "flow/pool.h"

#include "base/memory.h"
#include "common/errors.h"

#include <stdatomic.h>

G_DECLARE_FINAL_TYPE (
    GstFourierPool, gst_fourier_pool, GST_FOURIER, POOL, GstBufferPool)

struct _GstFourierPool
{
  GstBufferPool parent;
  gsize size;
  /* The last buffer to come back, which skips the base class's queue and locks.
   */
  _Atomic (GstBuffer *) spare;
};

G_DEFINE_TYPE (GstFourierPool, gst_fourier_pool, GST_TYPE_BUFFER_POOL);
#define PARENT_CLASS GST_BUFFER_POOL_CLASS (gst_fourier_pool_parent_class)

static GstFlowReturn
alloc_buffer (GstBufferPool *pool, GstBuffer **buffer,
    G_GNUC_UNUSED GstBufferPoolAcquireParams *params)
{
  const gsize size = GST_FOURIER_POOL (pool)->size;
  gpointer data = fftcore_allocate (size, 1);

  if (!data)
    return GST_FLOW_ERROR;
  *buffer =
      gst_buffer_new_wrapped_full (0, data, size, 0, size, data, fftcore_free);
  return GST_FLOW_OK;
}

static GstFlowReturn
acquire_buffer (
    GstBufferPool *pool, GstBuffer **buffer, GstBufferPoolAcquireParams *params)
{
  *buffer = atomic_exchange (&((GstFourierPool *) pool)->spare, NULL);
  return *buffer ? GST_FLOW_OK
                 : PARENT_CLASS->acquire_buffer (pool, buffer, params);
}

static gboolean
has_its_memory (GstBufferPool *pool, GstBuffer *buffer)
{
  return !GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_TAG_MEMORY)
      && gst_buffer_get_size (buffer) == ((GstFourierPool *) pool)->size;
}

/* Most buffers come back with nothing changed but their stamps. */
static void
reset_buffer (GstBufferPool *pool, GstBuffer *buffer)
{
  gpointer state = NULL;

  if (!has_its_memory (pool, buffer)
      || gst_buffer_iterate_meta (buffer, &state)) {
    PARENT_CLASS->reset_buffer (pool, buffer);
    return;
  }
  GST_BUFFER_FLAGS (buffer) = 0;
  buffer->pts = buffer->dts = buffer->duration = GST_CLOCK_TIME_NONE;
  buffer->offset = buffer->offset_end = GST_BUFFER_OFFSET_NONE;
}

static void
release_buffer (GstBufferPool *pool, GstBuffer *buffer)
{
  if (has_its_memory (pool, buffer)
      && gst_buffer_is_all_memory_writable (buffer))
    buffer = atomic_exchange (&((GstFourierPool *) pool)->spare, buffer);
  if (buffer)
    PARENT_CLASS->release_buffer (pool, buffer);
}

static gboolean
stop (GstBufferPool *pool)
{
  GstBuffer *spare = atomic_exchange (&GST_FOURIER_POOL (pool)->spare, NULL);

  if (spare)
    PARENT_CLASS->release_buffer (pool, spare);
  return PARENT_CLASS->stop (pool);
}

static void
gst_fourier_pool_class_init (GstFourierPoolClass *klass)
{
  GstBufferPoolClass *pool_class = GST_BUFFER_POOL_CLASS (klass);

  pool_class->alloc_buffer = alloc_buffer;
  pool_class->acquire_buffer = acquire_buffer;
  pool_class->reset_buffer = reset_buffer;
  pool_class->release_buffer = release_buffer;
  pool_class->stop = stop;
}

static void
gst_fourier_pool_init (G_GNUC_UNUSED GstFourierPool *self)
{
}

static GstBufferPool *
pool_new (gsize size)
{
  GstBufferPool *pool =
      gst_object_ref_sink (g_object_new (gst_fourier_pool_get_type (), NULL));
  GstStructure *config = gst_buffer_pool_get_config (pool);

  GST_FOURIER_POOL (pool)->size = size;
  gst_buffer_pool_config_set_params (config, NULL, size, 0, 0);
  gst_buffer_pool_set_config (pool, config);
  gst_buffer_pool_set_active (pool, TRUE);
  return pool;
}

GstFlowReturn
gst_fourier_buffers_acquire (GstFourierBuffers *buffers, gpointer element,
    gsize size, GstBuffer **buffer, GstMapInfo *map)
{
  if (buffers->size != size) {
    gst_fourier_buffers_clear (buffers);
    *buffers = (GstFourierBuffers){ pool_new (size), size };
  }
  if (gst_buffer_pool_acquire_buffer (buffers->pool, buffer, NULL)
      == GST_FLOW_OK) {
    GstMemory *memory = gst_buffer_peek_memory (*buffer, 0);

    /* An element may have marked it so, to find its contents unchanged. */
    GST_MINI_OBJECT_FLAG_UNSET (memory, GST_MEMORY_FLAG_READONLY);
    if (gst_memory_map (memory, map, GST_MAP_WRITE))
      return GST_FLOW_OK;
    gst_clear_buffer (buffer);
  }
  return gst_fourier_out_of_memory (element, "a buffer", size);
}

void
gst_fourier_buffers_ask_downstream (
    GstFourierBuffers *buffers, GstPad *srcpad, GstCaps *caps, gsize size)
{
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, TRUE);
  g_autoptr (GstBufferPool) pool = NULL;
  guint offered, least, most;

  gst_fourier_buffers_clear (buffers);
  if (gst_pad_peer_query (srcpad, query)
      && gst_query_get_n_allocation_pools (query) > 0)
    gst_query_parse_nth_allocation_pool (
        query, 0, &pool, &offered, &least, &most);
  /* With a limit, we could wait for a buffer that a paused sink holds. */
  if (!pool || offered != size || most > 0)
    return;

  GstStructure *config = gst_buffer_pool_get_config (pool);
  gst_buffer_pool_config_set_params (config, caps, offered, least, 0);
  if (gst_buffer_pool_set_config (pool, config)
      && gst_buffer_pool_set_active (pool, TRUE))
    *buffers = (GstFourierBuffers){ g_steal_pointer (&pool), size };
}

void
gst_fourier_buffers_clear (GstFourierBuffers *buffers)
{
  if (buffers->pool)
    gst_buffer_pool_set_active (buffers->pool, FALSE);
  gst_clear_object (&buffers->pool);
  buffers->size = 0;
}
