# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_attachments.c',
  'ink_copy.c',
  'ink_cover.c',
  'ink_fill.c',
  'ink_footprint.c',
  'ink_halve.c',
  'ink_hiz.c',
  'ink_image.c',
  'ink_image_memory.c',
  'ink_load_store.c',
  'ink_pixel_history.c',
  'ink_render.c',
  'ink_scene.c',
  'ink_tile.c',
  'ink_visibility.c',
)
