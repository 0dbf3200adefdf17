/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Works out what a key or the mouse asks of fftscope. It changes nothing. */
#pragma once

#include "drawing/view.h"

typedef enum
{
  GST_FOURIER_NO_ACTION,
  GST_FOURIER_RESET,
  GST_FOURIER_STORE_REFERENCE,
  GST_FOURIER_TOGGLE_KEYS
} GstFourierAction;

/* Start it zeroed. It follows the mouse from one event to the next. */
typedef struct
{
  gboolean is_dragging;
  double last_position;
} GstFourierPointer;

typedef struct
{
  /* The picture that the user sees, and the properties as they are now, which
   * may be a few gestures ahead of that. */
  const GstFourierView *view;
  const GstFourierStyle *style;
  GstFourierPointer *pointer;

  /* The answer: properties to set, a signal, and a few words on it. */
  GstStructure *changes;
  GstFourierAction action;
  char notice[80];
} GstFourierGesture;

/* A line for each, with a tab before what it does. */
extern const char gst_fourier_keys[];

/* Returns whether the navigation event is one that fftscope uses. */
gboolean gst_fourier_gesture_read (GstFourierGesture *gesture, GstEvent *event);
