# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_bin.c',
  'ink_emit.c',
  'ink_mark_dirty.c',
  'ink_stipple_counter.c',
)
