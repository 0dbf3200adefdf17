#include "analysis/dispatch.h"

#include "base/cpu.h"

#define DECLARE(isa, is_supported) \
  extern const fftcore_decoder fftcore_decoder_f32_##isa, \
      fftcore_decoder_f64_##isa; \
  extern const fftcore_loops fftcore_loops_f32_##isa, fftcore_loops_f64_##isa; \
  extern const fftcore_describer fftcore_describer_f32_##isa;

#define LIST(isa, is_supported) \
  { { &fftcore_decoder_f32_##isa, &fftcore_decoder_f64_##isa }, \
    { &fftcore_loops_f32_##isa, &fftcore_loops_f64_##isa }, \
    &fftcore_describer_f32_##isa },

FFTCORE_EACH_ISA (DECLARE)

static const struct
{
  const fftcore_decoder *decoders[2];
  const fftcore_loops *loops[2];
  const fftcore_describer *describer;
} tables[] = { FFTCORE_EACH_ISA (LIST) };

const fftcore_decoder *
fftcore_decoder_for (fftcore_precision precision)
{
  return tables[fftcore_choose_isa ()].decoders[precision];
}

const fftcore_loops *
fftcore_loops_for (fftcore_precision precision)
{
  return tables[fftcore_choose_isa ()].loops[precision];
}

const fftcore_describer *
fftcore_choose_describer (void)
{
  return tables[fftcore_choose_isa ()].describer;
}
