# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_copy_input.c',
  'ink_draw.c',
  'ink_run_batch.c',
  'ink_small_draws.c',
)

subdir('batch')
subdir('bin')
subdir('input')
subdir('primitive')
subdir('tessellation')
subdir('vertex')
