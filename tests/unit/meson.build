# SPDX-License-Identifier: MIT
# The parts of the driver that need no context, linked from the library that Mesa links.
dep_driver_parts = declare_dependency(
  # Mesa's defines are project arguments, which do not reach beyond its own targets.
  compile_args : mesa.get_variable('pre_args'),
  include_directories : [
    inc_private,
    mesa.get_variable('inc_include'),
    mesa.get_variable('inc_src'),
    mesa.get_variable('inc_gallium'),
    mesa.get_variable('inc_gallium_aux'),
  ],
  link_with : mesa.get_variable('libinkpipe'),
  dependencies : [
    dependency('threads'),
    mesa.get_variable('idep_mesautil'),
    mesa.get_variable('idep_nir_headers'),
  ],
)

foreach part : [
  'arena', 'cgroup', 'image', 'options', 'pool', 'record', 'scene', 'split', 'stack',
  'tiers',
]
  # dep_gl_support is here for CHECK and the random numbers.
  unit_test = executable('unit-' + part, part + '.c',
    dependencies : [dep_driver_parts, dep_gl_support],
  )
  test('unit-' + part, unit_test, suite : 'unit', env : {'LD_LIBRARY_PATH' : module_folder},
    depends : driver_modules, timeout : 120)
endforeach

# Mesa's own ETC decoder is this one's reference.
test('unit-decoded',
  executable('unit-decoded', 'decoded.c',
    dependencies : [dep_driver_parts, dep_gl_support],
    c_args : '-UGL_GLEXT_PROTOTYPES',
    include_directories : [mesa.get_variable('inc_mesa'), mesa.get_variable('inc_mapi')],
    link_with : mesa.get_variable('libmesa'),
  ),
  suite : 'unit',
)
