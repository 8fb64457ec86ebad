# SPDX-License-Identifier: MIT
swept_groups += files(
  'geometry_stages.c',
  'multiview.c',
  'tessellation.c',
  'vertex_streams.c',
  'viewports.c',
)

single_groups += files(
  'far_primitives.c',
  'vertex_arrays.c',
)
