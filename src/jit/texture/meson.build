# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_bytes.c',
  'ink_color.c',
  'ink_cube.c',
  'ink_decoded_texels.c',
  'ink_detail.c',
  'ink_filter.c',
  'ink_gather.c',
  'ink_level.c',
  'ink_probe.c',
  'ink_sampler.c',
  'ink_texel_fetch.c',
  'ink_texels.c',
  'ink_wrap.c',
)
