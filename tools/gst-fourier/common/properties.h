/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An element's properties as plain values. */
#pragma once

#include <gst/gst.h>

static inline guint
uint_of (GstElement *element, const char *property)
{
  guint value;

  g_object_get (element, property, &value, NULL);
  return value;
}

static inline double
double_of (GstElement *element, const char *property)
{
  double value;

  g_object_get (element, property, &value, NULL);
  return value;
}

/* For g_free (). */
static inline char *
nick_of (GstElement *element, const char *property)
{
  g_auto (GValue) value = G_VALUE_INIT;

  g_object_get_property (G_OBJECT (element), property, &value);
  return gst_value_serialize (&value);
}
