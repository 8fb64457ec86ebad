# SPDX-License-Identifier: MIT
swept_groups += files(
  'fragment_ops.c',
  'visibility.c',
)

single_groups += files(
  'copies.c',
  'framebuffers.c',
  'posters.c',
  'scheduling.c',
  'self_reads.c',
  'small_scenes.c',
)
