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

# Lanes, tier, first seed and count. Each eight seeds cover the stages once.
foreach name, mix : {
  '4-interpreted' : ['4', 'tier1,interpret', '1', '80'],
  '8-tier1' : ['8', 'tier1', '81', '160'],
  '16-tier1' : ['16', 'tier1', '241', '160'],
  '8-tier2' : ['8', 'tier2', '401', '24'],
}
  test('shader-fuzz-' + name, shader_fuzz, args : ['--seed', mix[2], '--count', mix[3]],
    suite : 'gl', depends : mesa_libraries, timeout : 300,
    env : gl_environment +
      {'INKPIPE_LANES' : mix[0], 'INKPIPE_DEBUG' : mix[1], 'MESA_SHADER_CACHE_DISABLE' : 'true'},
  )
endforeach

foreach lanes, seed : {'4' : '425', '8' : '433', '16' : '441'}
  test('shader-fuzz-@0@-cached'.format(lanes), shader_fuzz,
    args : ['--seed', seed, '--count', '8', '--twice'],
    suite : 'gl', depends : mesa_libraries, timeout : 300,
    env : gl_environment + {'INKPIPE_LANES' : lanes, 'INKPIPE_DEBUG' : 'tier2'},
  )
endforeach
