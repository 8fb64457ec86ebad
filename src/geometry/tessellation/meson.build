# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_evaluate.c',
  'ink_patches.c',
  'ink_pattern.c',
)
