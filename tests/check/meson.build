check_dependencies = [gst_check, gst_audio, libm]
rig = static_library('rig', 'rig.c', 'fuzz.c', dependencies : check_dependencies)

# `threads` is what runs under ThreadSanitizer, and `long` is too slow for that.
foreach name, suites : {
  'levels' : ['check'],
  'timing' : ['check'],
  'consumers' : ['check'],
  'hostile' : ['check'],
  'sync' : ['check', 'threads'],
  'stress' : ['check', 'threads'],
  'long' : ['long'],
}
  test(name,
    executable(name, name + '.c', link_with : rig, dependencies : check_dependencies),
    depends : plugin,
    env : test_environment,
    suite : suites,
    timeout : 300,
  )
endforeach

if get_option('fuzzer').enabled()
  executable('fuzz', 'fuzz.c',
    c_args : '-DFUZZER',
    link_args : '-fsanitize=fuzzer',
    dependencies : [gst_check, gstfourier_dep],
  )
endif
