# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_cuts.c',
  'ink_fission.c',
  'ink_fold.c',
  'ink_handover.c',
  'ink_kernels.c',
  'ink_module.c',
  'ink_order.c',
  'ink_print.c',
  'ink_rewrite.c',
  'ink_schedule.c',
  'ink_simplify.c',
  'ink_survey.c',
  'ink_writes.c',
)
