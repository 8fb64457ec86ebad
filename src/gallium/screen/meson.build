# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_caps.c',
  'ink_fence.c',
  'ink_formats.c',
  'ink_import.c',
  'ink_process.c',
  'ink_resource.c',
)
