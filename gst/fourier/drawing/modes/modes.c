/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lists the modes, and makes the property's enum from them. */
#include "drawing/modes/modes.h"

/* A row's place is its public value, so new ones go at the end. */
/* clang-format off */
#define MODES(ROW) \
  ROW (bars) \
  ROW (line) \
  ROW (spectrogram) \
  ROW (overview) \
  ROW (average) \
  ROW (waterfall)
/* clang-format on */

#define DECLARATION(name) extern const GstFourierMode gst_fourier_mode_##name;
#define ADDRESS(name) &gst_fourier_mode_##name,

MODES (DECLARATION)
const GstFourierMode *const gst_fourier_modes[] = { MODES (ADDRESS) NULL };

GType
gst_fourier_mode_get_type (void)
{
  static GEnumValue values[G_N_ELEMENTS (gst_fourier_modes)];
  static gsize type;

  if (g_once_init_enter (&type)) {
    for (gint k = 0; gst_fourier_modes[k]; k++)
      values[k] = (GEnumValue){ k, gst_fourier_modes[k]->description,
        gst_fourier_modes[k]->nick };
    g_once_init_leave (
        &type, g_enum_register_static ("GstFourierScopeMode", values));
  }
  return type;
}
