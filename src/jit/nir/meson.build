# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_activation.c',
  'ink_alu.c',
  'ink_arrays.c',
  'ink_closed_ssa.c',
  'ink_conversions.c',
  'ink_derivatives.c',
  'ink_divergence.c',
  'ink_lookup.c',
  'ink_mask.c',
  'ink_math.c',
  'ink_powers.c',
  'ink_translate.c',
  'ink_values.c',
)
