# SPDX-License-Identifier: MIT
# One case:  meson test -C build points-8x0 -v --test-args 'smooth_points --seed 7 --target fbo'
test_args = ink_args + sanitizer_args + ['-D_GNU_SOURCE', '-DGL_GLEXT_PROTOTYPES', '-DEGL_NO_X11']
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
gl_environment = {
  'LD_LIBRARY_PATH' : ':'.join(mesa_folders),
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

# Each lane count runs with one thread count and a seed of its own; the sameness group ties the
# other pairs to these. `meson test --suite thorough` runs those pairs against the reference too.
# Small draws get quick code, so some pairs ask for the optimised kind.
add_test_setup('usual', exclude_suites : ['thorough', 'slow-apps'], is_default : true)
foreach lanes, usual_threads : {'4' : '3', '8' : '0', '16' : '3'}
  foreach threads : ['0', '3']
    foreach source : swept_groups
      group = fs.stem(source)
      test('@0@-@1@x@2@'.format(group, lanes, threads), gl_tests,
        args : ['--group', group, '--seed', lanes],
        suite : threads == usual_threads ? 'gl' : 'thorough',
        env : gl_environment + {'INKPIPE_LANES' : lanes, 'INKPIPE_THREADS' : threads,
          'INKPIPE_DEBUG' : lanes == '8' or threads == '0' ? 'noquick' : ''},
        depends : mesa_libraries,
        timeout : 300,
      )
    endforeach
  endforeach
endforeach

subdir('bench')
subdir('fuzz')
subdir('guest')
subdir('unit')
