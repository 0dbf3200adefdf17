examples = [
  executable('fourier-analyser',
    'analyser/main.c', 'analyser/picture.c', 'analyser/source.c', 'analyser/terminal.c',
    dependencies : gst),
  executable('messages', 'messages.c', dependencies : gst),
  executable('appsink', 'appsink.c', dependencies : [gst, gst_app]),
  executable('dehum', 'dehum.c', dependencies : [gst, libm]),
]
