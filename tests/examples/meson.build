examples = [
  executable('messages', 'messages.c', dependencies : gst),
  executable('appsink', 'appsink.c', dependencies : [gst, gst_app]),
  executable('dehum', 'dehum.c', dependencies : [gst, libm]),
]
