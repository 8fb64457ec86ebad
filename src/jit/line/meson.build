# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_line.c',
  'ink_line_areas.c',
  'ink_line_rectangle.c',
  'ink_line_samples.c',
  'ink_line_setup.c',
  'ink_line_stipple.c',
  'ink_line_varyings.c',
  'ink_line_walk.c',
)
