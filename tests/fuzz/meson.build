# SPDX-License-Identifier: MIT
lib_fuzz = static_library('fuzz',
  files('draw.c', 'frame.c', 'program.c', 'sequence.c', 'state.c', 'texture.c'),
  dependencies : dep_gl_support,
)
gl_fuzz = executable('gl-fuzz', 'main.c', link_with : lib_fuzz, dependencies : dep_gl_support)

test('fuzz', gl_fuzz,
  args : ['--odd', '--count', '60'],
  suite : 'gl',
  env : gl_environment,
  depends : mesa_libraries,
  timeout : 300,
)

subdir('shaders')
