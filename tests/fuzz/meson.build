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

# For `ci/sanitize valgrind`. Valgrind translates Mesa anew in each process, so many random frames
# in one cover far more in their time than the GL tests, which fork for each case.
foreach mode, flags : {'tier1' : 'tier1', 'interpreted' : 'tier1,interpret'}
  test('memcheck-' + mode, gl_fuzz,
    args : ['--odd', '--count', '40'],
    suite : 'memcheck',
    env : gl_environment + {'INKPIPE_DEBUG' : flags, 'INKPIPE_THREADS' : '0'},
    depends : mesa_libraries,
    timeout : 1800,
  )
endforeach
