# SPDX-License-Identifier: MIT
project(
  'inkpipe',
  ['c', 'cpp'],
  version : '0.1.0',
  license : 'MIT',
  meson_version : '>= 1.1.0',
  default_options : [
    'buildtype=release', 'optimization=2', 'b_ndebug=if-release', 'c_std=c11', 'cpp_std=c++17',
  ],
)

# For Mesa too: a fused multiply-add in a matrix would give another picture on AArch64.
add_global_arguments('-ffp-contract=off', language : ['c', 'cpp'])

cc = meson.get_compiler('c')
ink_args = ['-DINK_VERSION="@0@"'.format(meson.project_version()), '-Wall', '-Wvla']
if get_option('strict')
  ink_args += '-Werror'
endif
log_args = ['-DMESA_LOG_TAG="inkpipe"']
sanitizer_args = []
if get_option('sanitize') != 'none'
  sanitizer_args = ['-fsanitize=' + get_option('sanitize'), '-fno-sanitize-recover=all', '-g1']
endif
# Other kinds of build keep their own level, and get line numbers for backtraces.
optimization_args = get_option('buildtype') == 'release' ? ['-O3'] : ['-g1']
inc_public = include_directories('include')
inc_private = include_directories('src')

with_x11 = get_option('x11')
with_wayland = true
foreach name, version : {
  'wayland-client' : '>= 1.18', 'wayland-server' : '>= 1.18', 'wayland-egl-backend' : '>= 3',
  'wayland-protocols' : '>= 1.24',
}
  found = dependency(name, version : version, required : get_option('wayland')).found()
  with_wayland = with_wayland and found
endforeach

dep_llvm = dependency('llvm', method : 'config-tool', version : ['>= 19.0.0', '< 20.0.0'],
  modules : ['analysis', 'core', 'native', 'object', 'passes'], static : get_option('wheel'),
  include_type : 'system')
ink_args_llvm = '-DINK_LLVM_VERSION="@0@"'.format(dep_llvm.version())

subdir('src')
subdir('src/windows')
subdir('src/peers')

# The driver opens its modules by name. In a build tree, they lie six levels above Mesa's libraries.
# A RUNPATH would yield to LD_LIBRARY_PATH.
module_path_args = ['-Wl,--disable-new-dtags', '-Wl,-rpath,$ORIGIN/../../../../../..']
# Mesa uses a few functions of these two, and loading them would take a millisecond.
static_runtime_args = meson.get_compiler('cpp').get_supported_link_arguments(
  '-static-libstdc++', '-static-libgcc')

# Gallium has no plug-in interface: Mesa's build picks these up and links them in.
meson.override_dependency('inkpipe-headers', declare_dependency(
  include_directories : inc_public,
  link_args : [sanitizer_args, module_path_args, static_runtime_args],
  dependencies : dep_gallivm_stubs,
))
meson.override_dependency('inkpipe-sources', declare_dependency(
  sources : driver_sources,
  include_directories : [inc_public, inc_private],
  compile_args : ink_args + log_args + sanitizer_args + optimization_args +
    [ink_args_llvm, '-fno-math-errno'],
))
meson.override_dependency('inkpipe-windows', dep_window_libraries)
meson.override_dependency('inkpipe-gallivm', dep_gallivm_stubs)

platforms = (with_x11 ? ['x11'] : []) + (with_wayland ? ['wayland'] : [])
mesa = subproject('mesa', default_options : [
  'gallium-drivers=inkpipe' + (get_option('peers') ? ',llvmpipe,softpipe' : ''),
  'platforms=' + ','.join(platforms),
  'glx=' + (with_x11 ? 'dri' : 'disabled'),
  'xlib-lease=disabled',
  'osmesa=@0@'.format(get_option('osmesa')),
  'egl=enabled', 'gbm=enabled', 'gles1=enabled', 'gles2=enabled', 'glvnd=enabled',
  'llvm=' + (get_option('peers') ? 'enabled' : 'disabled'),
  'shared-llvm=' + (get_option('wheel') ? 'disabled' : 'enabled'),
  'vulkan-drivers=', 'video-codecs=', 'gallium-va=disabled', 'gallium-vdpau=disabled',
  'gallium-xa=disabled', 'libunwind=disabled', 'lmsensors=disabled', 'valgrind=disabled',
  'build-tests=false',
])

# Meson hands a subproject its options only once, so a later change would not reach Mesa.
foreach option, in_mesa : {
  'peers' : mesa.get_variable('with_gallium_llvmpipe'),
  'x11' : mesa.get_variable('with_platform_x11'),
  'osmesa' : mesa.get_variable('with_osmesa'),
  'wheel' : not mesa.get_variable('_shared_llvm'),
}
  if get_option(option) != in_mesa
    error('This option needs an empty build folder: ci/build --wipe -D@0@=@1@'.format(
      option, get_option(option)))
  endif
endforeach
with_wayland = mesa.get_variable('with_platform_wayland')
if not get_option('wayland').auto() and get_option('wayland').enabled() != with_wayland
  error('This option needs an empty build folder: ci/build --wipe -Dwayland=' +
    (with_wayland ? 'disabled' : 'enabled'))
endif

lib_options = static_library('options', options_sources,
  # Mesa's defines are project arguments, which do not reach beyond its own targets.
  c_args : ink_args + log_args + mesa.get_variable('pre_args'),
  include_directories : [inc_private, mesa.get_variable('inc_include'), mesa.get_variable('inc_src')],
  dependencies : mesa.get_variable('idep_mesautil'),
)

# What the driver loads only once it needs LLVM.
inkpipe_llvm = shared_module(
  'inkpipe-llvm',
  llvm_module_sources,
  c_args : [ink_args, sanitizer_args, '-D_GNU_SOURCE'],
  link_args : [sanitizer_args, '-Wl,--build-id', '-Wl,--gc-sections', '-Wl,--exclude-libs,ALL',
    '-Wl,--no-undefined'],
  include_directories : inc_private,
  dependencies : [dep_llvm, dependency('threads')],
  gnu_symbol_visibility : 'hidden',
)
driver_modules = [inkpipe_llvm]
if gallivm_on_demand
  driver_modules += shared_module(
    'inkpipe-gallivm',
    [gallivm_module_sources, mesa.get_variable('files_gallivm_cpp')],
    c_args : mesa.get_variable('pre_args'),
    cpp_args : mesa.get_variable('pre_args'),
    link_args : ['-Wl,--gc-sections', '-Wl,--no-undefined'],
    include_directories : [
      mesa.get_variable('inc_include'), mesa.get_variable('inc_src'),
      mesa.get_variable('inc_gallium'), mesa.get_variable('inc_gallium_aux'),
    ],
    link_with : mesa.get_variable('libgallium'),
    dependencies : [dep_llvm, mesa.get_variable('idep_mesautil')],
  )
endif

subdir('src/cli')
inkpipe_command = executable(
  'inkpipe',
  cli_sources,
  c_args : cli_args,
  include_directories : inc_private,
  dependencies : dependency('dl'),
)
inkpipe_gl = executable(
  'inkpipe-gl',
  cli_gl_sources,
  c_args : cli_args,
  include_directories : inc_private,
  dependencies : cli_gl_dependencies,
)
loader_options = {
  'c_args' : cli_args,
  'include_directories' : inc_private,
  'dependencies' : [dependency('dl'), dependency('libglvnd')],
  'gnu_symbol_visibility' : 'hidden',
}
vendor_libraries = []
foreach api, sources : cli_vendor_sources
  vendor_libraries += shared_library(api + '_inkpipe', sources, soversion : 0,
    kwargs : loader_options)
endforeach
redirect_library = shared_module('redirect', cli_redirect_sources, name_prefix : '',
  kwargs : loader_options)
vendor_file = configure_file(input : 'packaging/50_inkpipe.json', output : '@PLAINNAME@', copy : true)
subdir('packaging')

if get_option('tests')
  subdir('tests/cli')
  subdir('tests/apps')
  subdir('tests')
endif
