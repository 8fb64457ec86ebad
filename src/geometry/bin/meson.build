# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_bin.c',
  'ink_emit.c',
  'ink_stipple_counter.c',
)
