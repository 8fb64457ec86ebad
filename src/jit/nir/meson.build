# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_alu.c',
  'ink_arrays.c',
  'ink_divergence.c',
  'ink_escapes.c',
  'ink_lookup.c',
  'ink_mask.c',
  'ink_translatable.c',
  'ink_translate.c',
  'ink_values.c',
)
