# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_split.c',
)
