/* SPDX-License-Identifier: MIT
 * Shows generated code to people and to perf.
 */
#ifndef INK_DUMP_H
#define INK_DUMP_H

#include <llvm-c/TargetMachine.h>
#include <stdint.h>

/* Prints the optimised module to stderr, as the debug flags ask. */
void ink_dump_module(LLVMModuleRef module, LLVMTargetMachineRef machine, uint32_t debug);

/* Of a function in an object file; 0 if it is not there. */
uint64_t ink_symbol_size(const void *object, size_t object_size, const char *name);
void ink_add_to_perf_map(const char *name, const void *address, uint64_t size);

#endif
