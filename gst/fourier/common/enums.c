/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Registers fftcore's enums, with their nicks. */
#include "common/enums.h"

#include "common/properties.h"
#include "frames/windows.h"
#include "spectrum/levels.h"

GType
gst_fourier_window_get_type (void)
{
  static gsize type;

  if (g_once_init_enter (&type)) {
    /* The type system keeps this array. */
    GEnumValue *values = g_new0 (GEnumValue, fftcore_window_count + 1);

    for (gsize k = 0; k < fftcore_window_count; k++)
      values[k] = (GEnumValue){ (gint) k, fftcore_windows[k].description,
        fftcore_windows[k].name };
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc) */
    g_once_init_leave (
        &type, g_enum_register_static ("GstFourierWindow", values));
  }
  return type;
}

GST_FOURIER_DEFINE_ENUM (gst_fourier_output_get_type, "GstFourierOutput",
    { FFTCORE_OUTPUT_DB, "Decibels; a full-scale sine reads 0", "db" },
    { FFTCORE_OUTPUT_MAGNITUDE, "Amplitude; a full-scale sine reads 1",
        "magnitude" },
    { FFTCORE_OUTPUT_POWER, "Amplitude squared", "power" },
    { FFTCORE_OUTPUT_PSD, "One-sided power spectral density, per Hz", "psd" },
    { FFTCORE_OUTPUT_PHASE, "Phase in radians", "phase" },
    { FFTCORE_OUTPUT_COMPLEX, "The unscaled transform as (re, im)", "complex" })

GST_FOURIER_DEFINE_ENUM (gst_fourier_precision_get_type, "GstFourierPrecision",
    { FFTCORE_SINGLE, "32-bit floating point", "single" },
    { FFTCORE_DOUBLE, "64-bit floating point", "double" })

GST_FOURIER_DEFINE_ENUM (gst_fourier_channel_mode_get_type,
    "GstFourierChannelMode",
    { FFTCORE_CHANNELS_SEPARATE, "A spectrum per channel", "separate" },
    { FFTCORE_CHANNELS_MIX, "The spectrum of the mean of the samples", "mix" },
    { FFTCORE_CHANNELS_POWER_MEAN, "The mean of the channels' power",
        "power-mean" })

GST_FOURIER_DEFINE_ENUM (gst_fourier_algorithm_get_type, "GstFourierAlgorithm",
    { FFTCORE_FAST, "Vectorised, for real use", "fast" },
    { FFTCORE_ITERATIVE, "Textbook radix 2, in place", "iterative" },
    { FFTCORE_TABLE, "Textbook radix 2 with a twiddle table", "table" },
    { FFTCORE_RECURSIVE, "Textbook radix 2, recursive", "recursive" })

GST_FOURIER_DEFINE_ENUM (gst_fourier_scale_get_type, "GstFourierScale",
    { FFTCORE_SCALE_LOG, "Equal ratios of frequency", "log" },
    { FFTCORE_SCALE_LINEAR, "Equal widths in Hz", "linear" },
    { FFTCORE_SCALE_MEL, "Triangles on the HTK mel scale", "mel" },
    { FFTCORE_SCALE_BARK, "Equal widths in Bark", "bark" },
    { FFTCORE_SCALE_NOTE, "A band per semitone, or bands-per-octave", "note" })

GST_FOURIER_DEFINE_ENUM (gst_fourier_weighting_get_type, "GstFourierWeighting",
    { FFTCORE_WEIGHTING_NONE, "Flat", "none" },
    { FFTCORE_WEIGHTING_A, "A weighting", "a" },
    { FFTCORE_WEIGHTING_B, "B weighting", "b" },
    { FFTCORE_WEIGHTING_C, "C weighting", "c" },
    { FFTCORE_WEIGHTING_D, "D weighting", "d" },
    { FFTCORE_WEIGHTING_ITU_468, "ITU-R 468 noise weighting", "itu-468" })

GST_FOURIER_DEFINE_ENUM (gst_fourier_model_get_type, "GstFourierModel",
    { FFTCORE_MODEL_WHISPER, "Whisper's log_mel_spectrogram", "whisper" },
    { FFTCORE_MODEL_KALDI, "Kaldi's fbank, without dither", "kaldi" },
    { FFTCORE_MODEL_LIBROSA, "librosa's melspectrogram", "librosa" },
    { FFTCORE_MODEL_TORCHAUDIO, "torchaudio's MelSpectrogram", "torchaudio" },
    { FFTCORE_MODEL_SHERPA_ONNX, "sherpa-onnx's default features",
        "sherpa-onnx" },
    { FFTCORE_MODEL_NEMO, "NeMo's preprocessor, before it normalises", "nemo" })
