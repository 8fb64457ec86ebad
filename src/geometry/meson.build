# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_draw.c',
  'ink_merge_draws.c',
  'ink_run_batch.c',
)

subdir('batch')
subdir('bin')
subdir('input')
subdir('primitive')
subdir('tessellation')
subdir('vertex')
