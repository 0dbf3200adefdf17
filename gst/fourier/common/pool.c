/* A buffer pool on fftcore's allocator. */
#include "common/pool.h"

#include "base/memory.h"
#include "common/errors.h"

G_DECLARE_FINAL_TYPE (
    GstFourierPool, gst_fourier_pool, GST_FOURIER, POOL, GstBufferPool)

struct _GstFourierPool
{
  GstBufferPool parent;
  gsize size;
};

G_DEFINE_TYPE (GstFourierPool, gst_fourier_pool, GST_TYPE_BUFFER_POOL);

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

static void
gst_fourier_pool_class_init (GstFourierPoolClass *klass)
{
  GST_BUFFER_POOL_CLASS (klass)->alloc_buffer = alloc_buffer;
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
gst_fourier_buffers_clear (GstFourierBuffers *buffers)
{
  if (buffers->pool)
    gst_buffer_pool_set_active (buffers->pool, FALSE);
  gst_clear_object (&buffers->pool);
  buffers->size = 0;
}
