# SPDX-License-Identifier: MIT
swept_groups += files(
  'compute.c',
  'images.c',
  'memory_order.c',
  'pixel_order.c',
  'sample_shading.c',
  'shader_features.c',
  'storage.c',
  'wide_atomics.c',
)

single_groups += files(
  'compiler.c',
  'hard_shaders.c',
  'random_shaders.c',
  'shader_arrays.c',
  'shader_flow.c',
  'shader_math.c',
  'shading.c',
)
