# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_blit.c',
  'ink_blit_direct.c',
  'ink_clear.c',
  'ink_transfer.c',
)
