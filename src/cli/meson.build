# SPDX-License-Identifier: MIT
# The parts of the `inkpipe` command and of its helpers. The top meson.build links them, to put them
# in build/.
cli_sources = files(
  'common/ink_layout.c',
  'common/ink_message.c',
  'ink_main.c',
  'launcher/ink_delegate.c',
  'launcher/ink_env.c',
  'launcher/ink_environment.c',
  'launcher/ink_other_osmesa.c',
  'launcher/ink_print_profile.c',
  'launcher/ink_rpath.c',
  'launcher/ink_run.c',
  'launcher/ink_run_monitored.c',
  'launcher/ink_vendor_file.c',
)

# The libraries that lead other programs' loaders to the driver.
cli_vendor_common = files('common/ink_layout.c', 'shims/ink_vendor.c')
cli_vendor_sources = {'EGL' : cli_vendor_common + files('shims/ink_vendor_egl.c')}
if get_option('x11')
  cli_vendor_sources += {'GLX' : cli_vendor_common + files('shims/ink_vendor_glx.c')}
endif
cli_redirect_sources = files('common/ink_layout.c', 'shims/ink_guard.c', 'shims/ink_redirect.c')

cli_gl_sources = files(
  'common/ink_message.c',
  'gallery/ink_canvas.c',
  'gallery/ink_font.c',
  'gallery/ink_gallery.c',
  'gallery/ink_panels_comparison.c',
  'gallery/ink_panels_lines.c',
  'gallery/ink_panels_points.c',
  'gallery/ink_picture.c',
  'gallery/ink_ramp.c',
  'gallery/ink_sheet.c',
  'gl/ink_egl.c',
  'gl/ink_info.c',
  'ink_gl_main.c',
)

cli_mesa_version = '25.0.7' # as in subprojects/mesa.wrap, which names the folder of its build
cli_args = ink_args + [
  '-D_GNU_SOURCE',
  '-DINK_COMPARED_DRIVER="llvmpipe"', # what `gallery --compare` draws beside
  '-DINK_MESA_VERSION="@0@"'.format(cli_mesa_version),
  '-DINK_WITH_PEERS=@0@'.format(get_option('peers').to_int()),
  '-DINK_WITH_X11=@0@'.format(get_option('x11').to_int()),
  '-DINK_WITH_OSMESA=@0@'.format(get_option('osmesa').to_int()),
]

# EGL and OpenGL are glvnd's, which load the driver as they do for any other program.
cli_gl_dependencies = [
  declare_dependency(link_with : lib_options),
  dependency('egl'),
  dependency('opengl'),
  dependency('libpng', static : get_option('wheel')),
  dependency('dl'),
  cc.find_library('m'),
]
