# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_dispatch.c',
)
