# SPDX-License-Identifier: MIT
# No sanitizer here: the library is also loaded into programs that have none.
as_spirv = shared_library('as-spirv',
  files('../support/check.c', 'module.c', 'preload.c', 'twin.c'),
  c_args : ink_args + gl_defines,
  include_directories : inc_tests,
  gnu_symbol_visibility : 'hidden',
  dependencies : [deps_gl, dependency('dl')],
)

spirv_environment = gl_environment + {'BUILD_DIR' : meson.project_build_root()}
spirv_runner = files('../../ci/spirv')
foreach group : ['compiler', 'compute', 'storage']
  test('spirv-' + group, spirv_runner, args : [gl_tests, '--group', group], suite : 'spirv',
    env : spirv_environment, depends : [as_spirv, mesa_libraries], timeout : 300)
endforeach
test('spirv-shader-fuzz', spirv_runner, args : [shader_fuzz, '--count', '8'], suite : 'spirv',
  env : spirv_environment, depends : [as_spirv, mesa_libraries], timeout : 300)
