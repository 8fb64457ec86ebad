# SPDX-License-Identifier: MIT
shader_fuzz = executable('shader-fuzz',
  files(
    'expressions.c',
    'frames.c',
    'glsl.c',
    'main.c',
    'model.c',
    'operations.c',
    'primitives.c',
    'reduce.c',
    'statements.c',
    'textures.c',
    'tree.c',
    'trial.c',
    'variables.c',
  ),
  dependencies : dep_gl_support,
)
