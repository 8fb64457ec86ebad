# SPDX-License-Identifier: MIT
swept_groups += files(
  'sampling.c',
  'textures.c',
)

single_groups += files(
  'compressed.c',
  'large_textures.c',
  'mipmaps.c',
  'special_texels.c',
  'stencil_textures.c',
  'texture_queries.c',
)
