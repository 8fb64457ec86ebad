# SPDX-License-Identifier: MIT
llvm_module_sources = files(
  'ink_llvm.c',
  'ink_lower_procedures.c',
  'ink_lower_values.c',
  'ink_wide_masks.c',
)
