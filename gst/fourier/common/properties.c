/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads and writes properties by their offset in a struct. */
#include "common/properties.h"

#include "common/log.h"

#include <stdbool.h>

static GQuark
offset_quark (void)
{
  return g_quark_from_static_string ("gst-fourier-field-offset");
}

static gpointer
field_of (const GstFourierSettings *settings, GParamSpec *spec)
{
  return G_STRUCT_MEMBER_P (settings->requested,
      GPOINTER_TO_SIZE (g_param_spec_get_qdata (spec, offset_quark ())));
}

#define STORE(type, new_value) \
  (changed = *(type *) field != (new_value), *(type *) field = (new_value))

static gboolean
store_string (char **field, const char *text)
{
  const gboolean changed = g_strcmp0 (*field, text) != 0;

  g_free (*field);
  *field = g_strdup (text);
  return changed;
}

void
gst_fourier_property_set (GObject *object, G_GNUC_UNUSED guint id,
    const GValue *value, GParamSpec *spec)
{
  GstFourierSettings *settings = gst_fourier_settings_of (object);
  gpointer field = field_of (settings, spec);
  gboolean changed;

  GST_OBJECT_LOCK (object);
  if (G_VALUE_HOLDS_BOOLEAN (value))
    STORE (bool, g_value_get_boolean (value));
  else if (G_VALUE_HOLDS_INT (value))
    STORE (gint, g_value_get_int (value));
  else if (G_VALUE_HOLDS_UINT (value))
    STORE (guint, g_value_get_uint (value));
  else if (G_VALUE_HOLDS_ENUM (value))
    STORE (gint, g_value_get_enum (value));
  else if (G_VALUE_HOLDS_UINT64 (value))
    STORE (guint64, g_value_get_uint64 (value));
  else if (G_VALUE_HOLDS_STRING (value))
    changed = store_string (field, g_value_get_string (value));
  else
    STORE (gdouble, g_value_get_double (value));
  settings->is_edited |= changed;
  GST_OBJECT_UNLOCK (object);
}

static void
get_property (
    GObject *object, G_GNUC_UNUSED guint id, GValue *value, GParamSpec *spec)
{
  gconstpointer field = field_of (gst_fourier_settings_of (object), spec);

  GST_OBJECT_LOCK (object);
  if (G_VALUE_HOLDS_BOOLEAN (value))
    g_value_set_boolean (value, *(const bool *) field);
  else if (G_VALUE_HOLDS_INT (value))
    g_value_set_int (value, *(const gint *) field);
  else if (G_VALUE_HOLDS_UINT (value))
    g_value_set_uint (value, *(const guint *) field);
  else if (G_VALUE_HOLDS_ENUM (value))
    g_value_set_enum (value, *(const gint *) field);
  else if (G_VALUE_HOLDS_UINT64 (value))
    g_value_set_uint64 (value, *(const guint64 *) field);
  else if (G_VALUE_HOLDS_STRING (value))
    g_value_set_string (value, *(char *const *) field);
  else
    g_value_set_double (value, *(const gdouble *) field);
  GST_OBJECT_UNLOCK (object);
}

/* GObject calls this once a whole g_object_set () is over. */
static void
dispatch_properties_changed (GObject *object, guint count, GParamSpec **specs)
{
  GObjectClass *base = g_type_class_peek (GST_TYPE_ELEMENT);

  for (guint k = 0; k < count; k++)
    GST_FOURIER_DEBUG (object, "%s was set", specs[k]->name);
  gst_fourier_settings_publish (gst_fourier_settings_of (object));
  base->dispatch_properties_changed (object, count, specs);
}

void
gst_fourier_properties_install (
    GObjectClass *klass, const GstFourierProperty *properties, gsize count)
{
  klass->set_property = gst_fourier_property_set;
  klass->get_property = get_property;
  klass->dispatch_properties_changed = dispatch_properties_changed;
  for (guint k = 0; k < count; k++) {
    GParamSpec *spec = properties[k].spec;

    g_param_spec_set_qdata (
        spec, offset_quark (), GSIZE_TO_POINTER (properties[k].offset));
    g_object_class_install_property (klass, k + 1, spec);
    if (G_IS_PARAM_SPEC_ENUM (spec))
      gst_type_mark_as_plugin_api (spec->value_type, 0);
  }
}

void
gst_fourier_properties_set_defaults (gpointer object)
{
  GObjectClass *klass = G_OBJECT_GET_CLASS (object);
  guint count;
  g_autofree GParamSpec **specs =
      g_object_class_list_properties (klass, &count);

  for (guint k = 0; k < count; k++)
    if (specs[k]->owner_type == G_OBJECT_CLASS_TYPE (klass))
      gst_fourier_property_set (
          object, 0, g_param_spec_get_default_value (specs[k]), specs[k]);
  gst_fourier_settings_publish (gst_fourier_settings_of (object));
}

const char *
gst_fourier_enum_nick (GType type, gint value)
{
  g_autoptr (GEnumClass) values = g_type_class_ref (type);

  return g_enum_get_value (values, value)->value_nick;
}

gint
gst_fourier_enum_from_nick (GType type, const char *nick)
{
  g_autoptr (GEnumClass) values = g_type_class_ref (type);
  const GEnumValue *found =
      nick ? g_enum_get_value_by_nick (values, nick) : NULL;

  return found ? found->value : -1;
}
