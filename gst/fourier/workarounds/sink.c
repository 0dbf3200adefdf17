/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds out whether the sink seeks, appends or streams. */
#include "workarounds/sink.h"

#include "workarounds/downstream.h"

#ifdef G_OS_UNIX
#include <fcntl.h>
#endif

static gboolean
has_property (GstElement *element, const char *name, GType type)
{
  const GParamSpec *spec =
      g_object_class_find_property (G_OBJECT_GET_CLASS (element), name);

  return spec && spec->value_type == type && spec->flags & G_PARAM_READABLE;
}

static gboolean
appends (GstElement *element)
{
  gboolean append = FALSE;

  if (has_property (element, "append", G_TYPE_BOOLEAN))
    g_object_get (element, "append", &append, NULL);
#ifdef G_OS_UNIX
  if (has_property (element, "fd", G_TYPE_INT)) {
    gint fd;

    g_object_get (element, "fd", &fd, NULL);
    append = (MAX (fcntl (fd, F_GETFL), 0) & O_APPEND) != 0;
  }
#endif
  return append;
}

GstFourierSinkKind
gst_fourier_sink_kind (GstPad *srcpad)
{
  g_autoptr (GstQuery) query = gst_query_new_seeking (GST_FORMAT_BYTES);
  gboolean seekable = FALSE;

  if (gst_pad_peer_query (srcpad, query))
    gst_query_parse_seeking (query, NULL, &seekable, NULL, NULL);
  if (!seekable)
    return gst_fourier_sink_position (srcpad) < 0 ? GST_FOURIER_SINK_OPAQUE
                                                  : GST_FOURIER_SINK_PIPE;

  g_autoptr (GstElement) appender =
      gst_fourier_find_downstream (srcpad, appends);
  return appender ? GST_FOURIER_SINK_APPENDS : GST_FOURIER_SINK_FILE;
}

gint64
gst_fourier_sink_position (GstPad *srcpad)
{
  gint64 position;

  return gst_pad_peer_query_position (srcpad, GST_FORMAT_BYTES, &position)
      ? position
      : -1;
}
