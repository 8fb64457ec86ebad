# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_blocks.c',
  'ink_edges.c',
  'ink_hidden.c',
  'ink_planes.c',
  'ink_polygon_area.c',
  'ink_triangle_cells.c',
  'ink_triangle_setup.c',
)
