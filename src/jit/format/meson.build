# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_format.c',
  'ink_half.c',
)
