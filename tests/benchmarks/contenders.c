/* Puts each transform behind the benchmark's interface. */
#include "contenders.h"

#include <fftcore/anylength.h>
#include <fftcore/textbook.h>
#include <fftw3.h>
#include <gmodule.h>
#include <gst/fft/gstfftf32.h>

typedef struct
{
  Problem problem;
  void *plan;
} State;

static State *
state_new (const Problem *problem, void *plan)
{
  State *state = g_new (State, 1);

  *state = (State){ *problem, plan };
  return state;
}

/* Its powers of two are plain plans. */
static void *
ours_create (G_GNUC_UNUSED const Contender *self, const Problem *problem,
    void *in, void *out)
{
  const fftcore_kind kind = problem->is_real ? FFTCORE_REAL : FFTCORE_COMPLEX;

  if (in != out)
    return NULL;
  if (problem->is_double)
    return state_new (problem, fftcore_anylength_f64_new (problem->n, kind));
  return state_new (problem, fftcore_anylength_f32_new (problem->n, kind));
}

static void
ours_run (void *data, void *in, G_GNUC_UNUSED void *out)
{
  const State *state = data;

  if (state->problem.is_double)
    (state->problem.inverse ? fftcore_anylength_inverse_f64
                            : fftcore_anylength_forward_f64) (state->plan, in);
  else
    (state->problem.inverse ? fftcore_anylength_inverse_f32
                            : fftcore_anylength_forward_f32) (state->plan, in);
}

static void
ours_destroy (void *data)
{
  State *state = data;

  if (state->problem.is_double)
    fftcore_anylength_f64_free (state->plan);
  else
    fftcore_anylength_f32_free (state->plan);
  g_free (state);
}

#define PLAN_FFTW(prefix) \
  (!problem->is_real ? prefix##_plan_dft_1d ( \
       n, in, out, problem->inverse ? FFTW_BACKWARD : FFTW_FORWARD, flags) \
          : problem->inverse ? prefix##_plan_dft_c2r_1d (n, in, out, flags) \
                             : prefix##_plan_dft_r2c_1d (n, in, out, flags))

static void *
measured_create (G_GNUC_UNUSED const Contender *self, const Problem *problem,
    void *in, void *out)
{
  const unsigned flags = FFTW_MEASURE | FFTW_DESTROY_INPUT;
  const int n = (int) problem->n;

  if (problem->is_double)
    return state_new (problem, PLAN_FFTW (fftw));
  return state_new (problem, PLAN_FFTW (fftwf));
}

static void
measured_run (void *data, G_GNUC_UNUSED void *in, G_GNUC_UNUSED void *out)
{
  const State *state = data;

  if (state->problem.is_double)
    fftw_execute (state->plan);
  else
    fftwf_execute (state->plan);
}

static void
measured_destroy (void *data)
{
  State *state = data;

  if (state->problem.is_double)
    fftw_destroy_plan (state->plan);
  else
    fftwf_destroy_plan (state->plan);
  g_free (state);
}

static void *
gstfft_create (G_GNUC_UNUSED const Contender *self, const Problem *problem,
    void *in, void *out)
{
  if (in == out || !problem->is_real || problem->is_double || problem->inverse)
    return NULL;
  return gst_fft_f32_new ((gint) problem->n, FALSE);
}

static void
gstfft_run (void *state, void *in, void *out)
{
  gst_fft_f32_fft (state, in, out);
}

static void
gstfft_destroy (void *state)
{
  gst_fft_f32_free (state);
}

/* The plan is the twiddle table, which the recursive one uses as scratch. */
static void *
textbook_create (G_GNUC_UNUSED const Contender *self, const Problem *problem,
    void *in, void *out)
{
  if (in != out || problem->is_real || !problem->is_double || problem->inverse
      || problem->n & (problem->n - 1))
    return NULL;

  double *table = g_new (double, problem->n);
  fftcore_textbook_fill_table (table, table + problem->n / 2, problem->n);
  return state_new (problem, table);
}

static void
iterative_run (void *data, void *in, G_GNUC_UNUSED void *out)
{
  const size_t n = ((State *) data)->problem.n;

  fftcore_textbook_iterative (in, (double *) in + n, n);
}

static void
table_run (void *data, void *in, G_GNUC_UNUSED void *out)
{
  const size_t n = ((State *) data)->problem.n;
  const double *table = ((State *) data)->plan;

  fftcore_textbook_table (in, (double *) in + n, n, table, table + n / 2);
}

static void
recursive_run (void *data, void *in, G_GNUC_UNUSED void *out)
{
  const State *state = data;

  fftcore_textbook_recursive (
      in, (double *) in + state->problem.n, state->problem.n, state->plan);
}

static void
textbook_destroy (void *data)
{
  g_free (((State *) data)->plan);
  g_free (data);
}

const Contender contender_fftcore = { "fftcore", ours_create, ours_run,
  ours_destroy, NULL };
const Contender contender_fftw = { "FFTW", measured_create, measured_run,
  measured_destroy, NULL };
const Contender contender_gstfft = { "GstFFT", gstfft_create, gstfft_run,
  gstfft_destroy, NULL };
const Contender contender_iterative = { "iterative", textbook_create,
  iterative_run, textbook_destroy, NULL };
const Contender contender_table = { "table", textbook_create, table_run,
  textbook_destroy, NULL };
const Contender contender_recursive = { "recursive", textbook_create,
  recursive_run, textbook_destroy, NULL };

static void *
peer_create (const Contender *self, const Problem *problem,
    G_GNUC_UNUSED void *in, G_GNUC_UNUSED void *out)
{
  return self->peer_new (
      problem->n, problem->is_real, problem->is_double, problem->inverse);
}

bool
contender_load (Contender *contender, const char *path)
{
  GModule *module = g_module_open (path, G_MODULE_BIND_LOCAL);
  const char *(*peer_name) (void) = NULL;

  if (!module || !g_module_symbol (module, "peer_name", (gpointer *) &peer_name)
      || !g_module_symbol (
          module, "peer_new", (gpointer *) &contender->peer_new)
      || !g_module_symbol (module, "peer_run", (gpointer *) &contender->run)
      || !g_module_symbol (
          module, "peer_free", (gpointer *) &contender->destroy)) {
    g_printerr ("Cannot load the peer: %s\n", g_module_error ());
    return false;
  }
  contender->name = peer_name ();
  contender->create = peer_create;
  return true;
}
