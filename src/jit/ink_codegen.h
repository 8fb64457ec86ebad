/* SPDX-License-Identifier: MIT
 * From a key to an object file.
 */
#ifndef INK_CODEGEN_H
#define INK_CODEGEN_H

#include "jit/function/ink_function.h"

/* Both give the same pixels. */
enum ink_effort {
   INK_EFFORT_QUICK,
   INK_EFFORT_FULL,
};

struct ink_object {
   void *bytes; /* from malloc; NULL on failure */
   size_t size;
   bool holds_addresses; /* of this process, so it must not go to disk */
};

/* The CPU's features for LLVM, less those that Mesa's variables mask. The caller frees it. */
char *ink_cpu_features(void);

struct ink_object ink_generate_object(const struct ink_variant *variant, const char *name,
                                      enum ink_effort effort, uint32_t debug);

#endif
