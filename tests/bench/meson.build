# SPDX-License-Identifier: MIT
# The program behind ci/bench.
gl_bench = executable('gl-bench',
  files(
    'buffers.c',
    'catalog.c',
    'frame.c',
    'generator.c',
    'gl4.c',
    'main.c',
    'measure.c',
    'model.c',
    'props.c',
    'screens.c',
    'shaders.c',
    'solids.c',
    'state.c',
    'trails.c',
    'workloads.c',
  ),
  dependencies : dep_gl_support,
)

# One untimed frame of each workload. The program fails on a GL error or an empty picture.
test('bench-workloads', gl_bench,
  args : ['--scale', '0.005', '--size', '192x108', '--frames', '0'],
  suite : 'gl',
  env : gl_environment,
  depends : mesa_libraries,
  timeout : 300,
)
