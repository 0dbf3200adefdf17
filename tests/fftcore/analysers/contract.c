/* What fftcore promises besides right answers: errors, memory, threads and the
 * floating-point mode. The linker sends its allocations through this file. */
#include "analysers/analyser.h"
#include "analysers/stock_spectrum.h"
#include "check.h"
#include "frames/overlap_add.h"

#include <errno.h>
#include <float.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* Windows does not let a thread run on a stack of ours. */
#if defined(__OPTIMIZE__) && !defined(SANITIZED) && !defined(_WIN32)
#define MEASURES_STACK
#endif
#define STACK_BYTES (1 << 20)
#define STACK_PAINT 0xa5

/* Allocations still allowed, or -1 for any number. */
static long allowance = -1;

void *__real_malloc (size_t size);
void *__wrap_malloc (size_t size);

void *
__wrap_malloc (size_t size)
{
  CHECK (allowance >= -1, "an allocation while streaming");
  if (allowance == 0)
    return NULL;
  allowance -= allowance > 0;
  return __real_malloc (size);
}

static const fftcore_settings everything_on = {
  .format.rate = 48000,
  .format.channels = 2,
  .framing = { .size = 500, .center = true, .window = 16 },
  .power.zero_pad = 2,
  .levels.output = FFTCORE_OUTPUT_PSD,
  .levels.threshold = -120,
  .power.banding = { .count = 20, .min_frequency = 20, .max_frequency = 20000 },
  .power.response.weighting = FFTCORE_WEIGHTING_A,
  .power.ladder = { FFTCORE_RESOLUTION_MULTI, 0, 50000000, true },
  .levels.release = 1000,
  .summary.peak_hold = 1000,
  .summary.enabled = true,
  .summary.descriptors = true,
  .summary.peaks = 3,
};

static const fftcore_settings kaldi = {
  .format = { .rate = 16000, .channels = 2 },
  .mel = { .enabled = true, .model = FFTCORE_MODEL_KALDI },
};

static void
bad_lengths_give_einval (void)
{
  static const size_t lengths[] = { 0, 3, 1000, FFTCORE_MAX_LENGTH * 2,
    (size_t) -1 };

  for (size_t k = 0; k < COUNT (lengths); k++) {
    errno = 0;
    CHECK (
        !fftcore_plan_f32_new (lengths[k], FFTCORE_COMPLEX) && errno == EINVAL,
        "n = %zu", lengths[k]);
    errno = 0;
    CHECK (!fftcore_plan_f64_new (lengths[k], FFTCORE_REAL) && errno == EINVAL,
        "n = %zu", lengths[k]);
  }
  CHECK (!fftcore_plan_f32_new (1, FFTCORE_REAL)
          && !fftcore_plan_f32_new (8, (fftcore_kind) 2),
      "kinds");
  CHECK (!fftcore_anylength_f32_new (0, FFTCORE_REAL)
          && !fftcore_anylength_f64_new (
              FFTCORE_ANYLENGTH_MAX + 1, FFTCORE_REAL),
      "any length");
}

/* Makes and frees one object, and returns whether it could. */
static bool
try_to_make (int which, fftcore_error *error)
{
  void *made = NULL;

  error->out_of_memory = which < 2 || which == 5;
  if (which == 0)
    fftcore_plan_f32_free (made = fftcore_plan_f32_new (8192, FFTCORE_REAL));
  else if (which == 1)
    fftcore_anylength_f64_free (
        made = fftcore_anylength_f64_new (254, FFTCORE_REAL));
  else if (which == 5)
    fftcore_anylength_f32_free (
        made = fftcore_anylength_f32_new (400, FFTCORE_REAL));
  else if (which == 6)
    fftcore_analyser_free (made = fftcore_analyser_new (&kaldi, NULL, error));
  else if (which == 2)
    fftcore_analyser_free (
        made = fftcore_analyser_new (&everything_on, NULL, error));
  else if (which == 3)
    fftcore_stock_free (
        made = fftcore_stock_new (128, 2, false, 1, FFTCORE_SINGLE, error));
  else
    fftcore_overlap_add_free (made = fftcore_overlap_add_new (
                                  &(fftcore_framing){ 256, 64, true, 1, 0, 0 },
                                  256, 2, FFTCORE_SINGLE, NULL, error));
  return made != NULL;
}

static void
each_failed_allocation_is_reported (void)
{
  for (int which = 0; which < 7; which++) {
    fftcore_error error;
    long allowed = 0;

    for (; allowance = allowed, errno = 0, !try_to_make (which, &error);
         allowed++)
      CHECK (errno == ENOMEM && error.out_of_memory,
          "object %d, allocation %ld", which, allowed);
    CHECK (allowed > 2, "object %d never failed", which);
  }
  allowance = -1;
}

/* In the usual mode, half of the smallest normal number is not zero. */
static bool
denormals_exist (void)
{
  volatile float smallest = FLT_MIN;

  return smallest / 2 != 0;
}

static void
streaming_leaves_heap_and_mode_alone (void)
{
  static float samples[2 * 4096], output[2 * 20];
  const fftcore_audio audio = {
    .encoding = FFTCORE_F32, .stride = 8, .planes = (void *[]){ samples }
  };
  fftcore_plan_f32 *plan = fftcore_plan_f32_new (1024, FFTCORE_REAL);

  for (size_t k = 0; k < COUNT (samples); k++)
    samples[k] = (float) random_sample () * (k < 4096 ? 1 : 1e-40F);
  for (int algorithm = FFTCORE_FAST; algorithm <= FFTCORE_RECURSIVE;
       algorithm++) {
    fftcore_settings config = everything_on;
    fftcore_error error;

    config.power.algorithm = algorithm;
    fftcore_analyser *analyser = fftcore_analyser_new (&config, NULL, &error);
    allowance = -2;
    for (size_t done = 0; done < 4096;) {
      done += fftcore_analyser_feed (analyser, &audio, done, 4096 - done);
      if (fftcore_analyser_progress (analyser).is_ready) {
        fftcore_analyser_take_frame (analyser, output);
        fftcore_analyser_close_summary (analyser, done);
      }
    }
    fftcore_forward_f32 (plan, samples + 4096);
    allowance = -1;
    CHECK (denormals_exist (), "the mode changed");
    fftcore_analyser_free (analyser);
  }
  fftcore_plan_f32_free (plan);
}

typedef struct
{
  const fftcore_plan_f64 *plan;
  const fftcore_plan_f32 *single_plan;
  double *data;
  float *singles;
  unsigned char *stack, *stack_top;
  pthread_t thread;
} Worker;

static void *
work (void *data)
{
  Worker *worker = data;

  worker->stack_top = __builtin_frame_address (0);
  fftcore_forward_f64 (worker->plan, worker->data);
  fftcore_inverse_f64 (worker->plan, worker->data);
  fftcore_forward_f32 (worker->single_plan, worker->singles);
  fftcore_inverse_f32 (worker->single_plan, worker->singles);
  return NULL;
}

static void
start_worker (Worker *worker, size_t n)
{
  pthread_attr_t attributes;

  worker->data = allocate (n + 2, sizeof (double));
  worker->singles = allocate (n + 2, sizeof (float));
  worker->stack = memset (allocate (STACK_BYTES, 1), STACK_PAINT, STACK_BYTES);
  for (size_t k = 0; k < n; k++)
    worker->data[k] = worker->singles[k] = (float) (k % 7);
  pthread_attr_init (&attributes);
#ifdef MEASURES_STACK
  pthread_attr_setstack (&attributes, worker->stack, STACK_BYTES);
#endif
  CHECK (pthread_create (&worker->thread, &attributes, work, worker) == 0,
      "no thread");
  pthread_attr_destroy (&attributes);
}

static void
threads_share_a_plan_on_small_stacks (void)
{
  for (size_t n = 64; n <= 16384; n *= 2) {
    fftcore_plan_f64 *plan = fftcore_plan_f64_new (n, FFTCORE_REAL);
    fftcore_plan_f32 *single_plan = fftcore_plan_f32_new (n, FFTCORE_REAL);
    const Worker idle = { .plan = plan, .single_plan = single_plan };
    Worker workers[3] = { idle, idle, idle };

    for (size_t k = 0; k < COUNT (workers); k++)
      start_worker (&workers[k], n);
    for (Worker *worker = workers; worker < workers + COUNT (workers);
         worker++) {
      pthread_join (worker->thread, NULL);
      for (size_t k = 0; k < n; k++) {
        CHECK_NEAR (worker->data[k] / (double) n, (double) (k % 7), 1e-13);
        CHECK_NEAR (worker->singles[k] / (double) n, (double) (k % 7), 1e-5);
      }
#ifdef MEASURES_STACK
      const unsigned char *deepest = worker->stack;
      while (*deepest == STACK_PAINT)
        deepest++;
      CHECK (worker->stack_top - deepest <= 32768, "%td bytes of stack",
          worker->stack_top - deepest);
#endif
      free (worker->data);
      free (worker->singles);
      free (worker->stack);
    }
    fftcore_plan_f64_free (plan);
    fftcore_plan_f32_free (single_plan);
  }
}

/* EXPECTED_SIMD says what an emulated CPU must get. */
static void
the_variable_only_lowers_the_kernel (void)
{
  const char *widest = fftcore_simd_name (),
             *expected = getenv ("EXPECTED_SIMD");

  CHECK (!expected || strcmp (widest, expected) == 0, "%s was chosen", widest);
  ask_for_kernel ("scalar");
  CHECK (strcmp (fftcore_simd_name (), "scalar") == 0, "not lowered");
  ask_for_kernel ("avx512");
  CHECK (strcmp (fftcore_simd_name (), widest) == 0, "raised");
  ask_for_kernel ("mmx");
  CHECK (strcmp (fftcore_simd_name (), widest) == 0, "an unknown name counted");
}

int
main (void)
{
  RUN (bad_lengths_give_einval);
  RUN (each_failed_allocation_is_reported);
  RUN_PER_KERNEL (streaming_leaves_heap_and_mode_alone);
  RUN_PER_KERNEL (threads_share_a_plan_on_small_stacks);
  RUN (the_variable_only_lowers_the_kernel);
  return EXIT_SUCCESS;
}
