analyser_program = executable('fourier-analyser',
  'gst-fourier/main.c',
  'gst-fourier/picture.c',
  'gst-fourier/source.c',
  'gst-fourier/terminal.c',
  dependencies : gst,
)
