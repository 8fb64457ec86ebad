# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_flush.c',
  'ink_queue.c',
  'ink_report.c',
)
