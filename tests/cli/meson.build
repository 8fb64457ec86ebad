# SPDX-License-Identifier: MIT
# Tests of the `inkpipe` command and of ci/piglit, as a user runs them.
cli_test_python = find_program('/usr/bin/python3', 'python3')

cli_test_needs = [inkpipe_command, inkpipe_gl, installed_folder, mesa.get_variable('libegl')]
cli_test_needs += driver_modules
if get_option('x11')
  cli_test_needs += mesa.get_variable('libgl')
endif
if get_option('osmesa')
  cli_test_needs += mesa.get_variable('libosmesa')
endif

cli_test_environment = {
  'INK_TEST_COMMAND' : inkpipe_command.full_path(),
  'INK_TEST_VERSION' : meson.project_version(),
  'INK_TEST_PEERS' : get_option('peers').to_string(),
  'INK_TEST_X11' : get_option('x11').to_string(),
  'INK_TEST_WAYLAND' : with_wayland.to_string(),
  'INK_TEST_OSMESA' : get_option('osmesa').to_string(),
}

foreach name : [
  'usage', 'run', 'env', 'info', 'gallery', 'piglit', 'host', 'cache', 'determinism', 'install',
  'python', 'osmesa', 'select', 'setup', 'bench', 'windows', 'readme', 'mesa', 'loading', 'tiers',
  'reports',
]
  test(
    'cli-' + name,
    cli_test_python,
    args : ['-B', files('test_@0@.py'.format(name)), '--verbose'],
    env : cli_test_environment,
    depends : cli_test_needs,
    suite : 'cli',
    timeout : 900,
    priority : name == 'determinism' ? 3 : 0,
  )
endforeach
