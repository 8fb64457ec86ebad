# SPDX-License-Identifier: MIT
# The parts of the `inkpipe` command and of its helpers. The top meson.build links them, to put them
# in build/.
cli_sources = files(
  'ink_delegate.c',
  'ink_env.c',
  'ink_environment.c',
  'ink_layout.c',
  'ink_main.c',
  'ink_message.c',
  'ink_other_osmesa.c',
  'ink_rpath.c',
  'ink_run.c',
  'ink_vendor_file.c',
)

# The libraries that lead other programs' loaders to the driver.
cli_vendor_sources = {'EGL' : files('ink_layout.c', 'ink_vendor.c', 'ink_vendor_egl.c')}
if get_option('x11')
  cli_vendor_sources += {'GLX' : files('ink_layout.c', 'ink_vendor.c', 'ink_vendor_glx.c')}
endif
cli_redirect_sources = files('ink_layout.c', 'ink_redirect.c')

cli_gl_sources = files(
  'ink_canvas.c',
  'ink_egl.c',
  'ink_font.c',
  'ink_gallery.c',
  'ink_gl_main.c',
  'ink_info.c',
  'ink_message.c',
  'ink_panels_comparison.c',
  'ink_panels_lines.c',
  'ink_panels_points.c',
  'ink_picture.c',
  'ink_ramp.c',
  'ink_sheet.c',
)

cli_mesa_version = '25.0.7' # as in subprojects/mesa.wrap, which names the folder of its build
cli_args = ink_args + [
  '-D_GNU_SOURCE',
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
