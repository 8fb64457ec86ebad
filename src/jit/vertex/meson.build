# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_fetch.c',
  'ink_geometry_shader.c',
  'ink_project.c',
  'ink_setup.c',
  'ink_tessellation_shaders.c',
)
