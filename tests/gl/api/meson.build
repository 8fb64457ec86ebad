# SPDX-License-Identifier: MIT
swept_groups += files(
  'bad_input.c',
  'imports.c',
  'queries.c',
)

single_groups += files(
  'color_material.c',
  'display_lists.c',
  'extremes.c',
  'feedback.c',
  'limits.c',
  'raster_position.c',
  'sharing.c',
  'whole_primitives.c',
)
