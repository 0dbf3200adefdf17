/* The transforms that the kernel benchmark times, behind one interface. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct
{
  size_t n;
  bool is_real, is_double, inverse;
} Problem;

typedef struct Contender Contender;

struct Contender
{
  const char *name;
  /* NULL if the problem or the placement (in == out) is not on offer. */
  void *(*create) (
      const Contender *self, const Problem *problem, void *in, void *out);
  void (*run) (void *state, void *in, void *out);
  void (*destroy) (void *state);
  void *(*peer_new) (size_t n, bool is_real, bool is_double, bool inverse);
};

extern const Contender contender_fftcore, contender_fftw, contender_gstfft;
extern const Contender contender_iterative, contender_table,
    contender_recursive;

/* Another library's transform, from a shared object that exports
 *     const char *peer_name (void);
 *     void *peer_new (size_t n, bool is_real, bool is_double, bool inverse);
 *     void peer_run (void *state, void *in, void *out);
 *     void peer_free (void *state); */
bool contender_load (Contender *contender, const char *path);
