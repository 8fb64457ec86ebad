# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_point_blocks.c',
  'ink_point_coverage.c',
  'ink_point_place.c',
  'ink_point_setup.c',
  'ink_point_size.c',
  'ink_smooth_points.c',
)
