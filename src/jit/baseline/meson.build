# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_baseline.c',
  'ink_frame.c',
  'ink_interpreter.c',
  'ink_x86_assemble.c',
  'ink_x86_convert.c',
  'ink_x86_edges.c',
  'ink_x86_encode.c',
  'ink_x86_invariants.c',
  'ink_x86_memory.c',
  'ink_x86_registers.c',
  'ink_x86_select.c',
  'ink_x86_shuffle.c',
  'ink_x86_vectors.c',
  'ink_x86_words.c',
)
