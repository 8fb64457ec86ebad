# SPDX-License-Identifier: MIT
# llvmpipe shares a library with inkpipe, and loading LLVM takes longer than many a test. So gallivm
# calls LLVM through stubs, and its few functions in C++ lie in a module that brings LLVM with it.
gallivm_on_demand = get_option('peers') and not get_option('wheel') and with_stubs
dep_gallivm_stubs = dependency('', required : false)
if not gallivm_on_demand
  subdir_done()
endif

gallivm_module_name = 'libinkpipe-gallivm.so'
gallivm_module_sources = files('ink_gallivm_module.c')
llvm_stubs = custom_target(
  output : 'ink_llvm_stubs.c',
  command : [
    list_stubs, find_program('nm'), '--through', gallivm_module_name, '--prefix', 'LLVM',
    dep_llvm.get_variable(configtool : 'libfiles'),
  ],
  capture : true,
)
dep_gallivm_stubs = declare_dependency(
  link_with : static_library(
    'inkpipe-gallivm-stubs',
    ['ink_gallivm.c', llvm_stubs],
    c_args : [ink_args, '-DINK_GALLIVM_MODULE="@0@"'.format(gallivm_module_name)],
    include_directories : inc_private,
    dependencies : [dep_window_libraries, dependency('dl')],
    gnu_symbol_visibility : 'hidden',
  ),
)
