# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_blend.c',
  'ink_blend_bytes.c',
  'ink_color_write.c',
  'ink_depth_stencil.c',
  'ink_merger.c',
  'ink_tile_planes.c',
)
