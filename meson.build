project('gst-fourier', 'c',
  version : '0.3.0',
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
# GStreamer 1.22 accepts GLib 2.62, so anything newer is a warning, which CI refuses.
add_project_arguments(
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_62',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_62',
  language : 'c',
)
if get_option('fuzzer').enabled()
  add_project_arguments('-fsanitize=fuzzer-no-link', language : 'c')
endif
libm = cc.find_library('m', required : false)
pkgconfig = import('pkgconfig')

subdir('fftcore')

gst_options = {'version' : '>= 1.22', 'required' : get_option('plugin')}
gst = dependency('gstreamer-1.0', kwargs : gst_options)
gst_base = dependency('gstreamer-base-1.0', kwargs : gst_options)
gst_audio = dependency('gstreamer-audio-1.0', kwargs : gst_options)
gst_video = dependency('gstreamer-video-1.0', kwargs : gst_options)
has_plugin = gst_audio.found() and gst_video.found()
if has_plugin
  subdir('gst/fourier')
  if host_machine.system() != 'windows'
    subdir('tools/gst-fourier')
  endif
endif

subdir('tests')
