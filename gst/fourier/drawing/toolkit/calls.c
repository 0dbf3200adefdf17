/* Finds Cairo and Pango at run time, or takes those that were linked in. */
#include "drawing/toolkit/calls.h"

#ifdef PANGOCAIRO_FOLDER

#include <dlfcn.h>

#define LIBRARY "libpangocairo-1.0.so.0"

GstFourierToolkit gst_fourier_toolkit;

/* Never closed, since its types stay registered. The bare name comes first, to
 * find a copy that the application has already. */
static gboolean
find_calls (void)
{
  void *library = dlopen (LIBRARY, RTLD_LAZY);

  if (!library)
    library = dlopen (PANGOCAIRO_FOLDER "/" LIBRARY, RTLD_LAZY);
#define FIND(name) &&(gst_fourier_toolkit.name = dlsym (library, #name))
  return library GST_FOURIER_TOOLKIT_CALLS (FIND);
}

gboolean
gst_fourier_toolkit_open (fftcore_error *error)
{
  static GMutex lock;
  static gboolean is_open;
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&lock);

  is_open = is_open || find_calls ();
  return is_open
      || fftcore_refuse (error,
          "Axes and titles need Pango. Install it, or set axes=false and no "
          "title: %s",
          dlerror ());
}

#else

#define LINKED(name) name,
GstFourierToolkit gst_fourier_toolkit = { GST_FOURIER_TOOLKIT_CALLS (LINKED) };

gboolean
gst_fourier_toolkit_open (G_GNUC_UNUSED fftcore_error *error)
{
  return TRUE;
}

#endif
