# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_faces.c',
  'ink_shade_vertices.c',
)
