/* Times fftcore beside other transforms and prints Markdown tables.
 *
 * The contenders take turns, and each keeps its best round and the faster of in
 * and out of place. The data is zeros, as repeated transforms would overflow
 * anything else. */
#include "contenders.h"
#include "stopwatch.h"

#include <fftcore/fftcore.h>
#include <fftw3.h>
#include <glib.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define ROUNDS 9
#define ROUND_NS 2e6
#define MAX_CONTENDERS 12
#define MAX_PEERS 6

static int min_bits = 6, max_bits = 16;
static char *only, **peer_paths, *wisdom_prefix;
static size_t lengths[64];
static int length_count;
static Contender contenders[MAX_CONTENDERS];
static int contender_count;

typedef struct
{
  void *state, *out;
  long repeats;
} Entry;

static double
time_round (const Contender *contender, Entry *entry, void *in)
{
  contender->run (entry->state, in, entry->out);
  for (;; entry->repeats *= 2) {
    const double start = now_ns ();

    for (long k = 0; k < entry->repeats; k++)
      contender->run (entry->state, in, entry->out);

    const double elapsed = now_ns () - start;
    if (elapsed >= ROUND_NS)
      return elapsed / (double) entry->repeats;
  }
}

/* Fills `best` with ns per transform, or infinity for those that sit out. */
static void
race (const Problem *problem, double *best)
{
  /* The odd gap keeps the two arrays from sharing cache sets. */
  const size_t bytes = (2 * problem->n * sizeof (double) / 64 + 17) * 64;
  char *in = aligned_alloc (64, 2 * (bytes + 64) / 64 * 64);
  Entry entries[2 * MAX_CONTENDERS];

  for (int k = 0; k < 2 * contender_count; k++) {
    void *out = in + k % 2 * bytes;

    entries[k] = (Entry){
      contenders[k / 2].create (&contenders[k / 2], problem, in, out), out, 1
    };
    best[k / 2] = INFINITY;
  }
  memset (in, 0, 2 * bytes);
  for (int round = 0; round < ROUNDS; round++)
    for (int k = 0; k < 2 * contender_count; k++)
      if (entries[k].state)
        best[k / 2] = fmin (
            best[k / 2], time_round (&contenders[k / 2], &entries[k], in));
  for (int k = 0; k < 2 * contender_count; k++)
    if (entries[k].state)
      contenders[k / 2].destroy (entries[k].state);
  free (in);
}

static void
print_heading (const char *title, const double *best)
{
  printf ("\n%s, %s: ns per transform (and times ours)\n\n| n |", title,
      fftcore_simd_name ());
  for (int k = 0; k < contender_count; k++)
    if (isfinite (best[k]))
      printf (" %s |", contenders[k].name);
  printf ("\n|--:|");
  for (int k = 0; k < contender_count; k++)
    if (isfinite (best[k]))
      printf ("--:|");
  printf ("\n");
}

static void
print_table (const char *title, Problem problem)
{
  double best[MAX_CONTENDERS] = { 0 }, log_ratios[MAX_CONTENDERS] = { 0 };

  for (int row = 0; row < length_count; row++) {
    problem.n = lengths[row];
    race (&problem, best);
    if (row == 0)
      print_heading (title, best);
    printf ("| %zu | %.0f |", problem.n, best[0]);
    for (int k = 1; k < contender_count; k++) {
      log_ratios[k] += log (best[k] / best[0]);
      if (isfinite (best[k]))
        printf (" %.0f (%.2f) |", best[k], best[k] / best[0]);
    }
    printf ("\n");
    fflush (stdout);
  }
  printf ("| geometric mean | |");
  for (int k = 1; k < contender_count; k++)
    if (isfinite (log_ratios[k]))
      printf (" %.2f |", exp (log_ratios[k] / length_count));
  printf ("\n");
}

static void
print_plan_time (void)
{
  double slowest = 0;

  for (int round = 0; round < ROUNDS; round++) {
    const double start = now_ns ();
    fftcore_plan_f32 *plan = fftcore_plan_f32_new (65536, FFTCORE_COMPLEX);

    slowest = fmax (slowest, now_ns () - start);
    fftcore_plan_f32_free (plan);
  }
  printf ("A plan for 65536 complex points: %.2f ms, the slowest of %d\n",
      slowest / 1e6, ROUNDS);
}

/* FFTW takes minutes to measure its plans, so they are worth keeping. */
static void
transfer_wisdom (int (*single) (const char *), int (*twice) (const char *))
{
  if (wisdom_prefix) {
    g_autofree char *single_path = g_strconcat (wisdom_prefix, ".f32", NULL);
    g_autofree char *double_path = g_strconcat (wisdom_prefix, ".f64", NULL);

    single (single_path);
    twice (double_path);
  }
}

static void
choose_lengths (gboolean audio)
{
  static const size_t of_audio[] = { 320, 400, 480, 960, 1200, 1920, 4410, 4800,
    44100, 48000 };

  for (gsize k = 0; audio && k < G_N_ELEMENTS (of_audio); k++)
    lengths[length_count++] = of_audio[k];
  for (int bits = MAX (min_bits, 1); !audio && bits <= MIN (max_bits, 23);
       bits++)
    lengths[length_count++] = (size_t) 1 << bits;
}

int
main (int argc, char **argv)
{
  gboolean audio = FALSE;
  const GOptionEntry options[] = {
    { "audio", 0, 0, G_OPTION_ARG_NONE, &audio,
        "The lengths of codecs and models, not powers of two", NULL },
    { "min-bits", 0, 0, G_OPTION_ARG_INT, &min_bits, "Start at 2^N points",
        "N" },
    { "max-bits", 0, 0, G_OPTION_ARG_INT, &max_bits, "End at 2^N points", "N" },
    { "only", 0, 0, G_OPTION_ARG_STRING, &only,
        "Only tables whose title matches, such as 'f32*forward'", "GLOB" },
    { "peer", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &peer_paths,
        "Also time this shared object (see contenders.h)", "FILE" },
    { "wisdom", 0, 0, G_OPTION_ARG_FILENAME, &wisdom_prefix,
        "Keep FFTW's measured plans in these files", "PREFIX" },
    { 0 },
  };
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;

  g_option_context_add_main_entries (context, options, NULL);
  if (!g_option_context_parse (context, &argc, &argv, &error)) {
    g_printerr ("%s\n", error->message);
    return EXIT_FAILURE;
  }
  contenders[contender_count++] = contender_fftcore;
  contenders[contender_count++] = contender_fftw;
  for (int k = 0; peer_paths && peer_paths[k] && k < MAX_PEERS; k++)
    if (!contender_load (&contenders[contender_count++], peer_paths[k]))
      return EXIT_FAILURE;
  choose_lengths (audio);
  contenders[contender_count++] = contender_gstfft;
  contenders[contender_count++] = contender_iterative;
  contenders[contender_count++] = contender_table;
  contenders[contender_count++] = contender_recursive;

  print_plan_time ();
  transfer_wisdom (
      fftwf_import_wisdom_from_filename, fftw_import_wisdom_from_filename);
  for (int k = 0; k < 8; k++) {
    const Problem problem = {
      .is_real = !(k & 1), .inverse = k & 2, .is_double = k & 4
    };
    g_autofree char *title = g_strdup_printf ("%s %s %s",
        problem.is_double ? "f64" : "f32", problem.is_real ? "real" : "complex",
        problem.inverse ? "inverse" : "forward");

    if (!only || g_pattern_match_simple (only, title))
      print_table (title, problem);
    transfer_wisdom (
        fftwf_export_wisdom_to_filename, fftw_export_wisdom_to_filename);
  }
  return EXIT_SUCCESS;
}
