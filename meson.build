project('gst-fourier', 'c',
  version : '0.1.0',
  license : 'LGPL-2.1-or-later',
  meson_version : '>= 1.0',
  default_options : ['c_std=c11', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_DEFAULT_SOURCE',
  cc.get_supported_arguments('-Wshadow', '-Wmissing-prototypes', '-Wvla'),
  language : 'c',
)
libm = cc.find_library('m', required : false)
pkgconfig = import('pkgconfig')

subdir('fftcore')
