# SPDX-License-Identifier: MIT
driver_sources += files(
  'ink_query.c',
  'ink_shader_stack.c',
  'ink_shader_state.c',
  'ink_state.c',
  'ink_storage_state.c',
  'ink_stream_output.c',
  'ink_views.c',
)
