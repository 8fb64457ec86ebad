# SPDX-License-Identifier: MIT
lib_fuzz = static_library('fuzz',
  files('draw.c', 'frame.c', 'program.c', 'sequence.c', 'state.c', 'texture.c'),
  dependencies : dep_gl_support,
)
gl_fuzz = executable('gl-fuzz', 'main.c', link_with : lib_fuzz, dependencies : dep_gl_support)

foreach tier, count : {'tier1' : '60', 'tier2' : '6'}
  test('fuzz-' + tier, gl_fuzz,
    args : ['--odd', '--count', count],
    suite : 'gl',
    env : gl_environment + {'INKPIPE_DEBUG' : tier},
    depends : mesa_libraries,
    timeout : 300,
  )
endforeach

subdir('shaders')
