# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_block.c',
  'ink_cell_grid.c',
  'ink_cells.c',
  'ink_edge_area.c',
  'ink_fragment_queue.c',
  'ink_large.c',
  'ink_merge_queue.c',
  'ink_packing.c',
  'ink_primitive_table.c',
  'ink_shade_queue.c',
)
