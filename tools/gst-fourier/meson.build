command_sources = []
foreach folder, names : {
  '.' : ['job', 'main', 'output', 'pipeline', 'presets', 'signals', 'tracks'],
  'common' : ['bundles', 'options', 'text'],
  'input' : ['excerpt', 'failure', 'source', 'start', 'timeline'],
  'input/decoding' : ['bytes', 'codec', 'decoders', 'mpegts', 'wav'],
  'input/devices' : ['devices', 'microphone', 'pulse'],
  'live' : ['console', 'keyboard', 'live', 'saving', 'tuner', 'window'],
  'show' : ['report', 'screen', 'terminal'],
}
  foreach name : names
    command_sources += files(folder / name + '.c')
  endforeach
endforeach

libpulse = dependency('libpulse', required : get_option('pulse'))
# It has its own copy of the plugin, and so runs wherever it is installed.
command = executable('gst-fourier', command_sources,
  objects : plugin.extract_all_objects(recursive : false),
  c_args : ['-DVERSION="@0@"'.format(meson.project_version())]
    + (libpulse.found() ? ['-DHAVE_LIBPULSE'] : []),
  dependencies : [plugin_dependencies, analysis_dep, dependency('gstreamer-pbutils-1.0'), libpulse, libm],
  install : true,
)
install_man('gst-fourier.1')
