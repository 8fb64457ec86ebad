# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_code.c',
  'ink_code_cache.c',
  'ink_compile.c',
  'ink_compiler_library.c',
  'ink_compute_function.c',
  'ink_load.c',
  'ink_setup_function.c',
  'ink_tile_function.c',
  'ink_vertex_function.c',
)

subdir('baseline')
subdir('format')
subdir('fragment')
subdir('function')
subdir('ir')
subdir('line')
subdir('llvm')
subdir('merger')
subdir('nir')
subdir('point')
subdir('raster')
subdir('shader')
subdir('ssa')
subdir('storage')
subdir('texture')
subdir('triangle')
subdir('vertex')
