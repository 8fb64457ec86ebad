# SPDX-License-Identifier: MIT
# The command and the tests link these too.
options_sources = files(
  'ink_cgroup.c',
  'ink_cpu.c',
  'ink_options.c',
)

driver_sources += options_sources + files(
  'ink_arena.c',
  'ink_background.c',
  'ink_pages.c',
  'ink_pool.c',
  'ink_profile.c',
  'ink_reserve.c',
  'ink_stack.c',
  'ink_stats.c',
  'ink_watchdog.c',
)
