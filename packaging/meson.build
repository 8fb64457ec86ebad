# SPDX-License-Identifier: MIT
# What gets installed: one folder that holds the command and every library, and can be moved.
for_wheel = get_option('wheel')

staged_libraries = vendor_libraries
foreach name : ['libgallium_dri', 'libegl', 'libgbm']
  staged_libraries += mesa.get_variable(name)
endforeach
stage_args = [
  '--program', inkpipe_command, '--program', inkpipe_gl,
  '--module', 'dri_gbm.so', mesa.get_variable('dri_gbm'),
  '--module', 'redirect.so', redirect_library,
  '--file', '50_inkpipe.json', vendor_file,
  # Version 0.1.0 installed these two names.
  '--file', '50_mesa.json', vendor_file,
  '--alias', 'libgallium-@0@.so'.format(cli_mesa_version), 'libgallium-inkpipe.so',
  '--notice', 'inkpipe', files('../LICENSE'),
  '--notice', 'mesa', meson.project_source_root() / 'subprojects' / 'mesa-' + cli_mesa_version / 'docs/license.rst',
  # Stands in for symbolic links, which a wheel cannot hold.
  '--empty-library', shared_module('empty', 'empty.c'),
]
foreach module : driver_modules
  stage_args += ['--module', import('fs').name(module.full_path()), module]
endforeach
if get_option('x11')
  staged_libraries += mesa.get_variable('libgl')
  stage_args += ['--module', 'swrast_dri.so', mesa.get_variable('dril_dri')]
endif
if get_option('osmesa')
  staged_libraries += mesa.get_variable('libosmesa')
endif
if for_wheel
  stage_args += ['--glvnd', dependency('egl').get_variable('libdir')]
  if get_option('notices') != ''
    stage_args += ['--notices', get_option('notices')]
  else
    packages = {'llvm' : 'llvm-19-dev', 'glvnd' : 'libglvnd0', 'libpng' : 'libpng-dev'}
    foreach name, package : packages + (with_wayland ? {'wayland' : 'libwayland-dev'} : {})
      stage_args += ['--system-notice', name, '/usr/share/doc' / package / 'copyright']
    endforeach
  endif

  python = import('python').find_installation(pure : false)
  python.install_sources(
    '../python/inkpipe/__init__.py',
    '../python/inkpipe/__main__.py',
    '../python/inkpipe/_native.py',
    '../python/inkpipe/py.typed',
    '../python/inkpipe/pytest_plugin.py',
    subdir : 'inkpipe',
  )

  # With Mesa's tarball in it, the sdist builds offline.
  meson.add_dist_script('sh', '-c', 'cp -rL "$0" "$MESON_PROJECT_DIST_ROOT/subprojects"',
    meson.project_source_root() / 'subprojects/packagecache')
endif

installed_folder = custom_target(
  'installed-folder',
  input : staged_libraries,
  output : for_wheel ? 'native' : 'inkpipe',
  command : [
    find_program('stage.py'), '--patchelf', find_program('patchelf'),
    '--strip', find_program('strip'), stage_args, '@OUTPUT@', '@INPUT@',
  ],
  install : true,
  install_dir : for_wheel ? python.get_install_dir() / 'inkpipe' : get_option('libdir'),
)

if not for_wheel
  way_to_prefix = ''
  foreach level : get_option('bindir').split('/')
    way_to_prefix = way_to_prefix / '..'
  endforeach
  if import('fs').is_absolute(get_option('bindir'))
    way_to_prefix = get_option('prefix')
  endif
  install_symlink('inkpipe', install_dir : get_option('bindir'),
    pointing_to : way_to_prefix / get_option('libdir') / 'inkpipe' / 'inkpipe')

  install_man('inkpipe.1')
  install_headers('../include/inkpipe/ink_public.h', subdir : 'inkpipe')
  import('pkgconfig').generate(
    name : 'inkpipe',
    description : 'An OpenGL driver for the CPU, made for points and lines',
    variables : {'driverdir' : '${prefix}' / get_option('libdir') / 'inkpipe'},
  )
endif
