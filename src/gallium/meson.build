# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_create_context.c',
  'ink_create_screen.c',
)

subdir('context')
subdir('draw')
subdir('program')
subdir('screen')
subdir('state')
subdir('transfer')
