# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_format_kind.c',
  'ink_key.c',
  'ink_record.c',
  'ink_routine.c',
)
