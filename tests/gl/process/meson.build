# SPDX-License-Identifier: MIT
single_groups += files(
  'memory.c',
  'optimizer.c',
  'options.c',
  'process.c',
  'sameness.c',
  'stacks.c',
)
