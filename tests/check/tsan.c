/* GLib's locks are futexes in a library that ThreadSanitizer cannot see into.
 * These stand in front of them and tell it what they order. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <glib.h>
#include <sanitizer/tsan_interface.h>

#define REAL(function) ((__typeof__ (&(function))) find (#function, &real))

static gpointer
find (const char *name, gpointer *cache)
{
  if (!__atomic_load_n (cache, __ATOMIC_RELAXED))
    __atomic_store_n (cache, dlsym (RTLD_NEXT, name), __ATOMIC_RELAXED);
  return __atomic_load_n (cache, __ATOMIC_RELAXED);
}

#define LOCK_PAIR(prefix, Type) \
  void prefix##_lock (Type *lock) \
  { \
    static gpointer real; \
    REAL (prefix##_lock) (lock); \
    __tsan_acquire (lock); \
  } \
  void prefix##_unlock (Type *lock) \
  { \
    static gpointer real; \
    __tsan_release (lock); \
    REAL (prefix##_unlock) (lock); \
  }

LOCK_PAIR (g_mutex, GMutex)
LOCK_PAIR (g_rec_mutex, GRecMutex)

void
g_cond_wait (GCond *cond, GMutex *mutex)
{
  static gpointer real;

  __tsan_release (mutex);
  REAL (g_cond_wait) (cond, mutex);
  __tsan_acquire (mutex);
}

gboolean
g_cond_wait_until (GCond *cond, GMutex *mutex, gint64 end_time)
{
  static gpointer real;

  __tsan_release (mutex);
  const gboolean signalled = REAL (g_cond_wait_until) (cond, mutex, end_time);
  __tsan_acquire (mutex);
  return signalled;
}
