command_sources = []
foreach name : ['devices', 'excerpt', 'job', 'main', 'options', 'output', 'pipeline',
  'presets', 'source', 'show/report', 'show/screen', 'show/terminal', 'show/text']
  command_sources += files(name + '.c')
endforeach

command = executable('gst-fourier', command_sources,
  c_args : '-DVERSION="@0@"'.format(meson.project_version()),
  dependencies : [gstfourier_dep, libm],
  install : true,
  install_rpath : get_option('prefix') / plugins_dir,
)
install_man('gst-fourier.1')
