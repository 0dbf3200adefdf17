# Widest first: the name, which is also that of its header in base/simd,
# the CPU families that have it, and the CPU features that it needs.
instruction_sets = [
  ['avx512', ['x86_64'], ['avx512f', 'avx512dq', 'avx512bw', 'avx512vl', 'fma']],
  ['avx2', ['x86_64'], ['avx2', 'fma']],
  ['sse2', ['x86_64', 'x86'], ['sse2']],
  ['neon', ['aarch64'], []],
  ['scalar', [host_machine.cpu_family()], []],
]

# Compiler arguments for each build of a template.
precision_variants = {
  'f32' : ['-DFFTCORE_PRECISION=32'],
  'f64' : ['-DFFTCORE_PRECISION=64'],
}
isa_variants = {}
isa_list = []
foreach isa : instruction_sets
  if host_machine.cpu_family() not in isa[1]
    continue
  endif
  args = [
    '-DFFTCORE_ISA=' + isa[0],
    '-DFFTCORE_VECTOR_HEADER="base/simd/@0@.h"'.format(isa[0]),
  ]
  checks = ['1']
  foreach feature : isa[2]
    args += '-m' + feature
    checks += '__builtin_cpu_supports ("@0@")'.format(feature)
  endforeach
  isa_list += 'X (@0@, @1@, name)'.format(isa[0], ' && '.join(checks))
  foreach precision, precision_args : precision_variants
    isa_variants += {isa[0] + '-' + precision : args + precision_args}
  endforeach
endforeach
configure_file(output : 'fftcore-isas.h',
  configuration : {'FFTCORE_EACH_ISA(X, name)' : ' '.join(isa_list)})

fftcore_public_include = include_directories('include')
fftcore_include = [fftcore_public_include, include_directories('.')]

# The kernels count on a multiplication and an addition being fused, and on
# selects and square roots being vectorised. None of this reorders sums.
fftcore_args = cc.get_supported_arguments(
  '-ffp-contract=fast', '-fno-math-errno', '-fno-trapping-math', '-fopenmp-simd')
# With these, GCC copies fewer registers in SSE code. And on ARM it keeps a
# butterfly's order, and so needs a quarter fewer instructions.
if cc.get_id() == 'gcc'
  fftcore_args += ['-frename-registers', '-fno-schedule-insns']
endif
# Clang would warn of each loop that an instruction set cannot vectorise.
if cc.get_id() == 'clang'
  fftcore_args += '-Wno-pass-failed'
  # Or it leaves a radix of 64 in loops, and reorders butterflies into the stack.
  foreach option : ['-pragma-unroll-threshold=1000000', '-enable-misched=false']
    if cc.has_multi_arguments('-mllvm', option)
      fftcore_args += ['-mllvm', option]
    endif
  endforeach
endif
if host_machine.system() == 'windows'
  fftcore_args += '-DFFTCORE_BUILDING'
  # GCC cannot align the stack there for vectors that are wider than 16 bytes.
  fftcore_args += cc.get_supported_arguments('-Wa,-muse-unaligned-vector-move')
endif
# Inlined kernels take minutes to compile under a sanitizer or unoptimised.
sanitized = get_option('b_sanitize') != 'none'
if sanitized or get_option('optimization') == '0'
  fftcore_args += '-DFFTCORE_COMPACT'
endif
fftcore_options = {
  'include_directories' : fftcore_include,
  'gnu_symbol_visibility' : 'hidden',
  'dependencies' : libm,
  'pic' : true,
}

transform_objects = []
foreach name, args : isa_variants
  transform_objects += static_library('kernel-' + name,
    'transform/passes/long_tmpl.c',
    'transform/passes/short_tmpl.c',
    'transform/mixed/passes_tmpl.c',
    c_args : fftcore_args + args,
    kwargs : fftcore_options,
  ).extract_all_objects(recursive : false)
endforeach
foreach name, args : precision_variants
  transform_objects += static_library('plan-' + name,
    'transform/anylength_tmpl.c',
    'transform/execute_tmpl.c',
    'transform/mixed/bluestein_tmpl.c',
    'transform/mixed/stockham_tmpl.c',
    'transform/plan_tmpl.c',
    c_args : fftcore_args + args,
    kwargs : fftcore_options,
  ).extract_all_objects(recursive : false)
endforeach
transform_objects += static_library('transform',
  'base/memory.c',
  'base/cpu.c',
  'transform/tables/roots.c',
  'transform/textbook/steps.c',
  'transform/textbook/radix2.c',
  c_args : fftcore_args,
  kwargs : fftcore_options,
).extract_all_objects(recursive : false)

fftcore_shared = shared_library('fftcore',
  objects : transform_objects,
  dependencies : libm,
  version : meson.project_version(),
  soversion : 0,
  install : true,
)
fftcore_static = static_library('fftcore',
  objects : transform_objects,
  dependencies : libm,
  install : true,
)
install_subdir('include/fftcore', install_dir : get_option('includedir'))
pkgconfig.generate(fftcore_shared,
  description : 'In-place fast Fourier transforms with run-time SIMD dispatch')

fftcore_dep = declare_dependency(
  include_directories : fftcore_public_include,
  link_with : get_option('default_library') == 'static' ? fftcore_static : fftcore_shared,
  dependencies : libm,
)
meson.override_dependency('fftcore', fftcore_dep)

# The analysis stages are not public: they are linked into the plugin.
analysis_objects = []
foreach name, args : isa_variants
  sources = ['base/loops_tmpl.c', 'frames/readers_tmpl.c']
  if name.endswith('f32')
    sources += ['measure/descriptors_tmpl.c', 'transform/passes/long_power_tmpl.c',
      'transform/passes/power_tmpl.c']
  endif
  analysis_objects += static_library('loops-' + name, sources,
    c_args : fftcore_args + args,
    kwargs : fftcore_options,
  ).extract_all_objects(recursive : false)
endforeach
analysis_sources = []
foreach folder, names : {
  'analysers' : ['analyser', 'pitch', 'rhythm', 'settings', 'stock_spectrum'],
  'base' : ['errors', 'precision'],
  'frames' : ['framer', 'overlap_add', 'pyramid', 'resampler', 'windows'],
  'measure' : ['average', 'clipping', 'cut_off', 'level_meter', 'lobes', 'needle', 'notes', 'peaks',
    'summary'],
  'music' : ['beats', 'contour', 'correlation', 'flux', 'onsets', 'periodicity', 'steadiness'],
  'spectrum' : ['bands', 'filterbank', 'ladder', 'levels', 'mel_models', 'multi_window',
    'periodogram', 'response', 'single_window', 'stage', 'weighting'],
  'transform' : ['real_transform'],
}
  foreach name : names
    analysis_sources += files(folder / name + '.c')
  endforeach
endforeach
analysis = static_library('analysis', analysis_sources,
  objects : analysis_objects,
  c_args : fftcore_args,
  kwargs : fftcore_options,
)
analysis_dep = declare_dependency(
  include_directories : fftcore_include,
  link_with : [analysis, fftcore_static],
  dependencies : libm,
)
