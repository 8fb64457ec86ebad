# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_color_keys.c',
  'ink_output_keys.c',
  'ink_program.c',
  'ink_program_cache.c',
  'ink_raster_keys.c',
  'ink_routes.c',
  'ink_texture_keys.c',
)
