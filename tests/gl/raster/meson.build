# SPDX-License-Identifier: MIT
swept_groups += files(
  'exact_steps.c',
  'faults.c',
  'lines.c',
  'multisample.c',
  'outlines.c',
  'point_size.c',
  'points.c',
  'random_state.c',
  'smooth_polygons.c',
  'sprites.c',
  'stipple.c',
  'triangles.c',
)

single_groups += files(
  'line_colors.c',
)
