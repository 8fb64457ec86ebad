# SPDX-License-Identifier: MIT
# The program behind ci/bench.
gl_bench = executable('gl-bench',
  files(
    'audit.c',
    'buffers.c',
    'catalog.c',
    'frame.c',
    'generator.c',
    'gl4.c',
    'jobs.c',
    'main.c',
    'measure.c',
    'model.c',
    'props.c',
    'screens.c',
    'shaders.c',
    'solids.c',
    'state.c',
    'trails.c',
    'twins.c',
    'workloads.c',
  ),
  link_with : lib_reference,
  dependencies : dep_gl_support,
)

# One untimed frame of each workload. It fails on a GL error, or an empty or wrong picture.
test('bench-workloads', gl_bench,
  args : ['--scale', '0.005', '--size', '192x108', '--frames', '0', '--audit'],
  suite : 'gl',
  env : gl_environment,
  depends : mesa_libraries,
  timeout : 300,
)
