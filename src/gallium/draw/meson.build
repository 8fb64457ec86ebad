# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_bindings.c',
  'ink_constants.c',
  'ink_draw_call.c',
  'ink_launch_grid.c',
)
