# SPDX-License-Identifier: MIT
swept_groups += files(
  'sampling.c',
  'textures.c',
)

single_groups += files(
  'compressed.c',
  'stencil_textures.c',
)
