/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Properties that are plain fields of a settings struct, so that each is
 * declared in one place. */
#pragma once

#include "common/settings.h"

#define GST_FOURIER_PARAM_FLAGS \
  (G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING)

/* The field is a bool, int, unsigned, enum, guint64, double or string, as the
 * spec is. The kind of settings must own and clear the strings. */
typedef struct
{
  gsize offset;
  GParamSpec *spec;
} GstFourierProperty;

/* Also sets the class's accessors, which work on the requested settings. */
void gst_fourier_properties_install (
    GObjectClass *klass, const GstFourierProperty *properties, gsize count);

/* For the end of the instance's init function. */
void gst_fourier_properties_set_defaults (gpointer object);

/* The setter, for a class that wraps it. */
void gst_fourier_property_set (
    GObject *object, guint id, const GValue *value, GParamSpec *spec);

/* Defines `GType function (void)` for an enum from GEnumValue rows. */
#define GST_FOURIER_DEFINE_ENUM(function, name, ...) \
  GType function (void) \
  { \
    static const GEnumValue values[] = { __VA_ARGS__, { 0, NULL, NULL } }; \
    static gsize type; \
    if (g_once_init_enter (&type)) \
      g_once_init_leave (&type, g_enum_register_static (name, values)); \
    return type; \
  }

const char *gst_fourier_enum_nick (GType type, gint value);
/* -1 if there is none. */
gint gst_fourier_enum_from_nick (GType type, const char *nick);
