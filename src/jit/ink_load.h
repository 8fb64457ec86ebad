/* SPDX-License-Identifier: MIT
 * From an object file to a function that can be called.
 */
#ifndef INK_LOAD_H
#define INK_LOAD_H

#include "abi/ink_routine.h"
#include "jit/llvm/ink_llvm.h"

/* The function is NULL on failure. */
struct ink_executable ink_load_object(struct ink_object object);

#endif
