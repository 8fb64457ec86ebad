/* SPDX-License-Identifier: MIT
 * The second tier's compiler. It is a library of its own, so that only a process that needs LLVM
 * loads it, and it uses nothing of the driver's or Mesa's but headers.
 */
#ifndef INK_LLVM_H
#define INK_LLVM_H

#include "jit/ssa/ink_ssa.h"

#define INK_LLVM_LIBRARY "libinkpipe-llvm.so"

/* An ELF object file whose one global symbol is the main function. */
struct ink_object {
   void *bytes; /* from malloc; NULL on failure */
   size_t size;
};

struct ink_llvm_request {
   const struct ink_module *module; /* simplified */
   FILE *ir, *assembly;             /* where to print each, or NULL */
   char complaint[256];             /* why it failed, unless for want of memory */
};

/* Safe to call from several threads at once. */
__attribute__((visibility("default"))) struct ink_object
ink_llvm_compile(struct ink_llvm_request *request);

#endif
