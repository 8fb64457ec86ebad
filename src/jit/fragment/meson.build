# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_alpha.c',
  'ink_depth.c',
  'ink_fields.c',
  'ink_fragment.c',
  'ink_history.c',
  'ink_samples.c',
  'ink_shade.c',
)
