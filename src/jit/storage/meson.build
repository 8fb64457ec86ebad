# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_access.c',
  'ink_lanes.c',
)
