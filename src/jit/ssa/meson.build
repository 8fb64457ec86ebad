# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_fold.c',
  'ink_kernels.c',
  'ink_module.c',
  'ink_order.c',
  'ink_print.c',
  'ink_simplify.c',
)
