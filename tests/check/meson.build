# The plugin is linked in, since GStreamer's scanner cannot load a sanitized one.
check_dependencies = [gst_check, gstfourier_dep, libm, dependency('dl')]
check_environment = {
  'CK_DEFAULT_TIMEOUT' : '120',
  'G_DEBUG' : 'fatal-warnings',
  'GST_PLUGIN_PATH_1_0' : '',
  'GST_REGISTRY_1_0' : meson.current_build_dir() / 'registry.bin',
}
rig = static_library('rig', 'rig.c', 'fuzz.c', 'tone.c', dependencies : check_dependencies)
annotations = get_option('b_sanitize') == 'thread' ? ['tsan.c'] : []

# `threads` is what runs under ThreadSanitizer, and `long` is too slow for that.
foreach path, suites : {
  'fft/levels' : ['check'],
  'fft/timing' : ['check'],
  'common/consumers' : ['check'],
  'common/hostile' : ['check'],
  'common/recycling' : ['check'],
  'common/released' : ['check'],
  'common/space' : ['check'],
  'mel/streaming' : ['check'],
  'spectrum/stock' : ['check'],
  'common/stopping' : ['check'],
  'common/changes' : ['check', 'threads'],
  'fft/sync' : ['check', 'threads'],
  'common/stress' : ['check', 'threads'],
  'fft/long' : ['long'],
}
  name = path.split('/')[1]
  test(name,
    executable(name, path + '.c', annotations, link_with : rig, dependencies : check_dependencies),
    env : check_environment,
    suite : suites,
    timeout : 180,
  )
endforeach

test('numbers',
  executable('numbers', 'enc/numbers.c', '../../gst/fourier/files/numbers.c',
    include_directories : '../../gst/fourier',
    dependencies : [gst, libm]),
  suite : 'check',
)

if get_option('fuzzer').enabled()
  executable('fuzz', 'fuzz.c',
    c_args : '-DFUZZER',
    include_directories : ['../../gst/fourier', fftcore_include],
    link_args : '-fsanitize=fuzzer',
    dependencies : [gst_check, gstfourier_dep],
  )
endif
