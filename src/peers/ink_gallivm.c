/* SPDX-License-Identifier: MIT
 * Loads the module that holds gallivm's C++ and depends on LLVM, and has stubs for its functions.
 */
#include <dlfcn.h>
#include <stdio.h>

#include "windows/ink_stub.h"

/* llvmpipe calls this as it makes a screen. It returns a function that lies in LLVM, by which the
 * disk cache tells LLVM's builds apart, or NULL. The module stays loaded: stubs keep its addresses.
 */
void *ink_load_gallivm(void);

void *
ink_load_gallivm(void)
{
   void *module = dlopen(INK_GALLIVM_MODULE, RTLD_LAZY);
   void *function = module ? dlsym(module, "LLVMLinkInMCJIT") : NULL;
   if (!function)
      fprintf(stderr, "inkpipe: llvmpipe does not load: %s\n", dlerror());
   return function;
}

INK_STUB(INK_GALLIVM_MODULE, "gallivm_create_target_library_info");
INK_STUB(INK_GALLIVM_MODULE, "gallivm_dispose_target_library_info");
INK_STUB(INK_GALLIVM_MODULE, "lp_build_create_jit_compiler_for_module");
INK_STUB(INK_GALLIVM_MODULE, "lp_check_alignment");
INK_STUB(INK_GALLIVM_MODULE, "lp_debug_dump_value");
INK_STUB(INK_GALLIVM_MODULE, "lp_disassemble");
INK_STUB(INK_GALLIVM_MODULE, "lp_free_generated_code");
INK_STUB(INK_GALLIVM_MODULE, "lp_free_memory_manager");
INK_STUB(INK_GALLIVM_MODULE, "lp_free_objcache");
INK_STUB(INK_GALLIVM_MODULE, "lp_get_called_value");
INK_STUB(INK_GALLIVM_MODULE, "lp_get_default_memory_manager");
INK_STUB(INK_GALLIVM_MODULE, "lp_is_function");
INK_STUB(INK_GALLIVM_MODULE, "lp_profile");
INK_STUB(INK_GALLIVM_MODULE, "lp_set_module_stack_alignment_override");
INK_STUB(INK_GALLIVM_MODULE, "lp_set_target_options");
