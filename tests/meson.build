# SPDX-License-Identifier: MIT
# One case:  meson test -C build points-8x0-tier2 -v --test-args 'smooth_points --seed 7 --target fbo'
gl_defines = ['-D_GNU_SOURCE', '-DGL_GLEXT_PROTOTYPES', '-DEGL_NO_X11']
test_args = ink_args + sanitizer_args + gl_defines
inc_tests = include_directories('.')
dep_math = cc.find_library('m', required : false)
# libglvnd's libraries, which load the built driver as they would for any program.
deps_gl = [dependency('egl'), dependency('opengl'), dependency('threads'), dep_math]

lib_reference = static_library('reference',
  files(
    'reference/area.c',
    'reference/assembly.c',
    'reference/blend.c',
    'reference/canvas.c',
    'reference/clip.c',
    'reference/fragment.c',
    'reference/line.c',
    'reference/line_aliased.c',
    'reference/line_rectangle.c',
    'reference/point_shape.c',
    'reference/point_size.c',
    'reference/polygon.c',
    'reference/stipple.c',
    'reference/texture.c',
    'reference/triangle.c',
    'reference/window.c',
  ),
  c_args : test_args,
  include_directories : inc_tests,
  dependencies : dep_math,
)

# Contexts, pictures and random numbers, for any program that drives GL. It has no main().
dep_gl_support = declare_dependency(
  link_with : static_library('gl-support',
    files(
      'support/capture.c',
      'support/check.c',
      'support/child.c',
      'support/immediate.c',
      'support/picture.c',
      'support/process.c',
      'support/program.c',
      'support/random.c',
      'support/storage.c',
      'support/target.c',
    ),
    c_args : test_args,
    include_directories : inc_tests,
    dependencies : deps_gl,
  ),
  compile_args : test_args,
  link_args : sanitizer_args,
  include_directories : inc_tests,
  dependencies : deps_gl,
)

subdir('gl')
gl_test_sources = files(
  'scene/scene.c',
  'scene/scene_fragments.c',
  'scene/scene_shapes.c',
  'scene/scene_state.c',
  'scene/scene_submit.c',
  'scene/scene_verify.c',
  'support/lookups.c',
  'support/random_texture.c',
  'support/test.c',
)
gl_tests = executable('gl-tests', gl_test_sources, swept_groups, single_groups,
  include_directories : inc_private,
  link_with : [lib_options, lib_reference],
  dependencies : dep_gl_support,
)

fs = import('fs')
mesa_libraries = [
  mesa.get_variable('libegl'), mesa.get_variable('libgallium_dri'), mesa.get_variable('libgbm'),
]
mesa_folders = []
foreach library : mesa_libraries
  mesa_folders += fs.parent(library.full_path())
endforeach
# A sanitizer stands in for dlopen(), which then misses the RPATH that leads to the driver's modules.
module_folder = meson.project_build_root()
gl_environment = {
  'LD_LIBRARY_PATH' : ':'.join(mesa_folders + [module_folder]),
  '__EGL_VENDOR_LIBRARY_FILENAMES' : mesa_folders[0] / '50_mesa.json',
  'LIBGL_ALWAYS_SOFTWARE' : '1',
  'GALLIUM_DRIVER' : 'inkpipe',
  'MESA_SHADER_CACHE_DIR' : meson.current_build_dir() / 'shader-cache',
}

foreach source : single_groups
  group = fs.stem(source)
  test(group, gl_tests, args : ['--group', group], suite : 'gl', env : gl_environment,
    depends : mesa_libraries, timeout : 600, priority : 2)
endforeach

# Each tier runs with its own lanes, threads and seed; the sameness group ties the other mixes to
# these. `meson test --suite thorough` runs more of those against the reference too.
add_test_setup('usual', exclude_suites : ['memcheck', 'slow-apps', 'thorough'],
  is_default : true)
foreach name, mix : {
  '4x3-interpreted' : ['4', '3', 'tier1,interpret', ['gl', 'mixes']],
  '8x3-tier1' : ['8', '3', 'tier1', 'gl'],
  '8x0-tier2' : ['8', '0', 'tier2', ['gl', 'mixes']],
  '16x3-tier1' : ['16', '3', 'tier1', ['gl', 'mixes']],
  '4x0-tier1' : ['4', '0', 'tier1', 'thorough'],
  '4x0-tier2' : ['4', '0', 'tier2', 'thorough'],
  '16x3-tier2' : ['16', '3', 'tier2', 'thorough'],
}
  foreach source : swept_groups
    group = fs.stem(source)
    test(group + '-' + name, gl_tests,
      args : ['--group', group, '--seed', mix[0]],
      suite : mix[3],
      env : gl_environment +
        {'INKPIPE_LANES' : mix[0], 'INKPIPE_THREADS' : mix[1], 'INKPIPE_DEBUG' : mix[2]},
      depends : mesa_libraries,
      timeout : 300,
    )
  endforeach
endforeach

subdir('bench')
subdir('fuzz')
subdir('guest')
subdir('spirv')
subdir('unit')
