# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_coarse_depth.c',
  'ink_copy.c',
  'ink_cover.c',
  'ink_halve.c',
  'ink_image.c',
  'ink_load_store.c',
  'ink_region.c',
  'ink_render.c',
  'ink_scene.c',
  'ink_sketch.c',
  'ink_tile.c',
  'ink_visibility.c',
)
