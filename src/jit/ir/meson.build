# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_across_lanes.c',
  'ink_builder.c',
  'ink_call.c',
  'ink_compress.c',
  'ink_emission.c',
  'ink_expression.c',
  'ink_flow.c',
  'ink_list.c',
  'ink_memory.c',
  'ink_table.c',
  'ink_x86.c',
)
