# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_codecs.c',
  'ink_decoded.c',
  'ink_etc.c',
)
