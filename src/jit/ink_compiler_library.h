/* SPDX-License-Identifier: MIT
 * The LLVM back end, which is loaded when it is first needed.
 */
#ifndef INK_COMPILER_LIBRARY_H
#define INK_COMPILER_LIBRARY_H

#include "jit/llvm/ink_llvm.h"

bool ink_has_called_compiler(void);

/* Gives no object if the process is exiting or lacks memory, and says why in any other case. */
struct ink_object ink_call_compiler(struct ink_llvm_request *request);

void ink_reset_compiler_after_fork(void);

#endif
