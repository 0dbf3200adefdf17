command_sources = []
foreach folder, names : {
  '.' : ['job', 'main', 'output', 'pipeline', 'presets'],
  'common' : ['options', 'text'],
  'input' : ['devices', 'excerpt', 'source'],
  'show' : ['report', 'screen', 'terminal'],
}
  foreach name : names
    command_sources += files(folder / name + '.c')
  endforeach
endforeach

command = executable('gst-fourier', command_sources,
  c_args : '-DVERSION="@0@"'.format(meson.project_version()),
  dependencies : [gstfourier_dep, libm],
  install : true,
  install_rpath : get_option('prefix') / plugins_dir,
)
install_man('gst-fourier.1')
