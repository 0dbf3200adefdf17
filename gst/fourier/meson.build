plugin_sources = []
foreach folder, names : {
  '.' : ['plugin'],
  'analysis' : ['analyser', 'message', 'mismatch', 'reporter'],
  'classes' : ['audiobase', 'audioinput', 'listener', 'scheduler', 'spectrumbase', 'timeline'],
  'common' : ['enums', 'errors', 'log', 'properties', 'settings', 'spectruminfo', 'values'],
  'drawing' : ['building', 'view'],
  'drawing/modes' : ['average', 'bars', 'line', 'modes', 'overview', 'spectrogram',
    'waterfall'],
  'drawing/overlay' : ['cursor', 'overlay'],
  'drawing/parts' : ['axis', 'colors', 'history', 'layout', 'meter', 'past', 'style'],
  'elements' : ['gstfft', 'gstfftbeat', 'gstfftenc', 'gstfftmel', 'gstfftpitch', 'gstfftscope',
    'gstfftspectrum', 'gstfftvis', 'gstifft'],
  'files' : ['formats', 'numbers'],
  'files/curve' : ['row', 'table', 'text'],
  'flow' : ['objection', 'outlet', 'pool', 'queries', 'relay'],
  'interaction' : ['controls', 'gestures', 'redraw'],
  'workarounds' : ['downstream', 'encoders', 'sink', 'stopping'],
}
  foreach name : names
    plugin_sources += files(folder / name + '.c')
  endforeach
endforeach
plugin_args = [
  '-DPACKAGE="@0@"'.format(meson.project_name()),
  '-DPACKAGE_ORIGIN="@0@"'.format(get_option('package-origin')),
  '-DVERSION="@0@"'.format(meson.project_version()),
]

pangocairo = dependency('pangocairo', version : '>= 1.44', required : get_option('cairo'))
if pangocairo.found()
  plugin_sources += files('drawing/parts/labels.c', 'drawing/overlay/captions.c', 'drawing/parts/pen.c',
    'drawing/parts/ticks.c')
  plugin_args += '-DHAVE_PANGOCAIRO'
endif

plugins_dir = get_option('plugins-dir')
if plugins_dir == ''
  plugins_dir = get_option('libdir') / 'gstreamer-1.0'
endif
plugin_dependencies = [gst, gst_base, gst_audio, gst_video, pangocairo]
plugin = library('gstfourier', plugin_sources,
  c_args : plugin_args,
  # The plugin has its own copy of fftcore, and must not export it.
  link_args : cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  dependencies : [plugin_dependencies, analysis_dep],
  gnu_symbol_visibility : 'hidden',
  install : true,
  install_dir : plugins_dir,
)
plugin_build_dir = meson.current_build_dir()

# For an application that links the plugin in and registers it itself.
gstfourier_dep = declare_dependency(link_with : plugin, dependencies : plugin_dependencies)
meson.override_dependency('gstfourier', gstfourier_dep)
if get_option('default_library') != 'shared'
  pkgconfig.generate(plugin,
    description : 'The fourier GStreamer plugin, for static linking',
    install_dir : plugins_dir / 'pkgconfig',
  )
endif

development = environment()
development.prepend('GST_PLUGIN_PATH', plugin_build_dir)
meson.add_devenv(development)
