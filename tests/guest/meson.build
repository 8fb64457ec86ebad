# SPDX-License-Identifier: MIT
# A program of its own, because it replaces malloc.
guest_tests = executable('guest-tests',
  files('../support/test.c', 'bounds.c', 'driver_code.c', 'faults.c', 'scarcity.c'),
  link_with : lib_fuzz,
  dependencies : [dep_gl_support, dependency('dl')],
  export_dynamic : true,
)

foreach group : ['bounds', 'scarcity']
  test(group, guest_tests, args : ['--group', group, '--seed', '1000'], suite : 'guest',
    env : gl_environment, depends : mesa_libraries, timeout : 600, priority : 2)
endforeach
