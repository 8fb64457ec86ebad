/* SPDX-License-Identifier: MIT
 * Shows generated code to people and to perf.
 */
#ifndef INK_DUMP_H
#define INK_DUMP_H

#include <llvm-c/TargetMachine.h>
#include <stdint.h>

/* Prints the optimised module to stderr, as the debug flags ask. */
void ink_dump_module(LLVMModuleRef module, LLVMTargetMachineRef machine, uint32_t debug);

/* Names each function of an object file, whose function `name` has been loaded at `address`. */
void ink_add_to_perf_map(const void *object, size_t size, const char *name, const void *address);

#endif
