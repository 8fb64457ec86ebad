# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_alpha.c',
  'ink_blend.c',
  'ink_blend_bytes.c',
  'ink_block.c',
  'ink_cell_grid.c',
  'ink_cells.c',
  'ink_color_write.c',
  'ink_depth_stencil.c',
  'ink_fields.c',
  'ink_fragment_queue.c',
  'ink_packing.c',
  'ink_pixels.c',
  'ink_retire.c',
  'ink_samples.c',
  'ink_shade.c',
  'ink_shade_queue.c',
)
