# An application that has this as a subproject gets these only if it asks.
wanted = {}
foreach name : ['examples', 'tests', 'benchmarks']
  wanted += {name : get_option(name).disable_auto_if(meson.is_subproject())}
endforeach

gst_app = dependency('gstreamer-app-1.0', required : wanted['examples'])
has_examples = has_plugin and gst_app.found()
if has_examples
  subdir('examples')
endif

if not wanted['tests'].disabled()
  subdir('fftcore')
endif

gst_check = dependency('gstreamer-check-1.0', required : wanted['tests'].disable_auto_if(not has_plugin))
if has_plugin and gst_check.found()
  subdir('check')
endif

if has_plugin and gst_check.found() and has_examples and pangocairo.found()
  subdir('pipelines')
endif

bench_dependencies = []
foreach name : ['fftw3', 'fftw3f', 'gstreamer-fft-1.0', 'gstreamer-check-1.0', 'gmodule-2.0']
  dep = dependency(name, required : wanted['benchmarks'])
  bench_dependencies += dep.found() and has_plugin ? dep : disabler()
endforeach
subdir('benchmarks')
