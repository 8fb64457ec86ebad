# SPDX-License-Identifier: MIT
# Programs from Debian, on inkpipe and on llvmpipe. ci/apps runs the slow ones too.
foreach speed, suite : {'quick' : 'apps', 'slow' : 'slow-apps'}
  test('apps-' + speed, cli_test_python,
    args : ['-B', files('test_@0@.py'.format(speed)), '--verbose'],
    env : cli_test_environment + {'PYTHONPATH' : meson.project_source_root() / 'tests/cli'},
    depends : cli_test_needs,
    suite : suite,
    is_parallel : speed == 'quick',
    timeout : 900,
  )
endforeach

game_clock = shared_module('game-clock', 'game_clock.c',
  c_args : ['-D_GNU_SOURCE'],
  dependencies : dependency('dl'),
)
test('apps-frame-times', cli_test_python,
  args : ['-B', files('test_frame_times.py'), '--verbose'],
  env : cli_test_environment + {
    'PYTHONPATH' : meson.project_source_root() / 'tests/cli',
    'GAME_CLOCK' : game_clock.full_path(),
  },
  depends : [cli_test_needs, game_clock],
  suite : 'slow-apps',
  is_parallel : false,
  timeout : 900,
)
