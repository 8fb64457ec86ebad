# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_edges.c',
  'ink_hiz_test.c',
  'ink_planes.c',
  'ink_polygon_area.c',
  'ink_test_block.c',
  'ink_triangle_cells.c',
  'ink_triangle_setup.c',
)
