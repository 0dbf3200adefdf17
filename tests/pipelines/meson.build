# The first python3 on the path is not always the one with the system's packages.
python = disabler()
foreach name : ['python3', '/usr/bin/python3']
  candidate = find_program(name, required : false)
  if candidate.found() and run_command(candidate, '-c', 'import gi, pytest, scipy', check : false).returncode() == 0
    python = candidate
    break
  endif
endforeach
if is_disabler(python) and wanted['tests'].enabled()
  error('The pipeline tests need a python3 with PyGObject, pytest and SciPy.')
endif

foreach name, suite : {
  'bands' : 'pipelines',
  'fftenc' : 'pipelines',
  'fftscope' : 'pipelines',
  'fftspectrum' : 'pipelines',
  'ifft' : 'pipelines',
  'live' : 'pipelines',
  'negotiation' : 'pipelines',
  'peaks' : 'pipelines',
  'playback' : 'pipelines',
  'preroll' : 'pipelines',
  'reverse' : 'pipelines',
  'scipy' : 'pipelines',
  'sinks' : 'pipelines',
  'docs' : 'product',
  'examples' : 'product',
  'install' : 'product',
  'interface' : 'product',
  'limits' : 'product',
}
  test(name, python,
    args : ['-B', '-m', 'pytest', '-q', '-rfEs', '-p', 'no:cacheprovider', files('test_@0@.py'.format(name))],
    depends : [plugin, examples, fftcore_shared],
    env : {
      'BUILD_DIR' : meson.project_build_root(),
      'G_DEBUG' : 'fatal-criticals',
      'GST_PLUGIN_PATH_1_0' : plugin_build_dir,
      'GST_REGISTRY_1_0' : meson.current_build_dir() / 'registry.bin',
    },
    suite : suite,
    timeout : 600,
    priority : name == 'install' ? 1 : 0,
  )
endforeach
