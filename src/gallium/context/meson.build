# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_flush.c',
  'ink_hazards.c',
  'ink_names.c',
  'ink_queue.c',
  'ink_report.c',
  'ink_timeline.c',
  'ink_uses.c',
)
