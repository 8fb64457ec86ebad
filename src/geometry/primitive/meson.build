# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_assemble.c',
  'ink_capture.c',
  'ink_clip.c',
  'ink_face_sink.c',
  'ink_outline.c',
  'ink_smooth_polygon.c',
  'ink_viewports.c',
)
