/* SPDX-License-Identifier: MIT
 * Shows generated code to people and to perf.
 */
#ifndef INK_DUMP_H
#define INK_DUMP_H

#include <llvm-c/TargetMachine.h>
#include <stdint.h>

#include "jit/ink_codegen.h"

/* Prints the optimised module to stderr, as the debug flags ask. */
void ink_dump_module(LLVMModuleRef module, LLVMTargetMachineRef machine, uint32_t debug);

uint64_t ink_symbol_size(struct ink_object object, const char *name);
void ink_add_to_perf_map(const char *name, const void *address, uint64_t size);

#endif
