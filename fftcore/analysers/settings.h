/* What an analysis is asked to do, and the shape that follows from it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FFTCORE_MAX_CHANNELS 256
#define FFTCORE_MAX_SIZE (1 << 20)
#define FFTCORE_MAX_ZERO_PAD 16
#define FFTCORE_MAX_BANDS 8192
#define FFTCORE_MAX_PEAKS 256
/* Channels times transform length. */
#define FFTCORE_MAX_POINTS ((uint64_t) 1 << 26)

typedef enum
{
  FFTCORE_SINGLE,
  FFTCORE_DOUBLE
} fftcore_precision;

typedef enum
{
  FFTCORE_OUTPUT_DB,
  FFTCORE_OUTPUT_MAGNITUDE,
  FFTCORE_OUTPUT_POWER,
  FFTCORE_OUTPUT_PSD,
  FFTCORE_OUTPUT_PHASE,
  FFTCORE_OUTPUT_COMPLEX
} fftcore_output;

typedef enum
{
  FFTCORE_CHANNELS_SEPARATE,
  FFTCORE_CHANNELS_MIX,
  FFTCORE_CHANNELS_POWER_MEAN
} fftcore_channel_mode;

typedef enum
{
  FFTCORE_FAST,
  FFTCORE_ITERATIVE,
  FFTCORE_TABLE,
  FFTCORE_RECURSIVE
} fftcore_algorithm;

typedef enum
{
  FFTCORE_SCALE_LOG,
  FFTCORE_SCALE_LINEAR,
  FFTCORE_SCALE_MEL,
  FFTCORE_SCALE_BARK
} fftcore_scale;

typedef enum
{
  FFTCORE_WEIGHTING_NONE,
  FFTCORE_WEIGHTING_A,
  FFTCORE_WEIGHTING_B,
  FFTCORE_WEIGHTING_C,
  FFTCORE_WEIGHTING_D,
  FFTCORE_WEIGHTING_ITU_468
} fftcore_weighting;

/* How a stream is cut into frames: all that it takes to undo the cutting. */
typedef struct
{
  unsigned size, hop;
  bool center;
  /* An index into fftcore_windows. */
  unsigned window;
  double window_param;
} fftcore_framing;

typedef struct
{
  unsigned count, per_octave;
  fftcore_scale scale;
  double min_frequency, max_frequency;
} fftcore_banding;

/* The fields are the properties of the fft element: docs/fft.md. */
typedef struct
{
  unsigned rate, channels;
  fftcore_framing framing;
  unsigned zero_pad;
  fftcore_output output;
  double threshold, offset;
  fftcore_precision precision;
  fftcore_channel_mode channel_mode;
  fftcore_algorithm algorithm;
  fftcore_banding banding;
  fftcore_weighting weighting;
  uint64_t attack, release, peak_hold;
  bool summarise, descriptors;
  unsigned peaks;
} fftcore_config;

/* One sentence for the user. */
typedef struct
{
  char text[240];
  bool out_of_memory;
} fftcore_error;

/* MinGW's printf is C99's, although GCC checks for Microsoft's. */
#if defined(__MINGW32__) && !defined(__clang__)
#define FFTCORE_PRINTF(n) __attribute__ ((format (gnu_printf, n, n + 1)))
#else
#define FFTCORE_PRINTF(n) __attribute__ ((format (printf, n, n + 1)))
#endif

/* These fill in the error and return false. */
bool fftcore_refuse (fftcore_error *error, const char *format, ...)
    FFTCORE_PRINTF (2);
bool fftcore_out_of_memory (
    fftcore_error *error, size_t channels, size_t length);

bool fftcore_check_points (
    size_t channels, size_t length, fftcore_error *error);

/* Refuses settings that pass a limit or make no sense together, and replaces
 * hop and window_param by the values that take effect. */
bool fftcore_config_resolve (fftcore_config *config, fftcore_error *error);

unsigned fftcore_effective_hop (const fftcore_framing *framing);
size_t fftcore_transform_length (const fftcore_config *config);

static inline size_t
fftcore_real_size (fftcore_precision precision)
{
  return precision == FFTCORE_DOUBLE ? sizeof (double) : sizeof (float);
}

static inline size_t
fftcore_frame_bytes (size_t channels, size_t bins, fftcore_output output,
    fftcore_precision precision)
{
  return channels * bins * (output == FFTCORE_OUTPUT_COMPLEX ? 2 : 1)
      * fftcore_real_size (precision);
}

static inline bool
fftcore_is_level (fftcore_output output)
{
  return output != FFTCORE_OUTPUT_PHASE && output != FFTCORE_OUTPUT_COMPLEX;
}

static inline bool
fftcore_has_bands (const fftcore_banding *banding)
{
  return banding->count > 0 || banding->per_octave > 0;
}

static inline unsigned
fftcore_output_channels (const fftcore_config *config)
{
  return config->channel_mode == FFTCORE_CHANNELS_SEPARATE ? config->channels
                                                           : 1;
}

/* Samples of a frame that come before its position. */
static inline size_t
fftcore_framing_lead (const fftcore_framing *framing)
{
  return framing->center ? framing->size / 2 : 0;
}

/* Samples from its position that a frame waits for: the rest of its window, and
 * its whole hop, since the end of the stream would cut that short. */
size_t fftcore_framing_reach (const fftcore_framing *framing);
