/* SPDX-License-Identifier: MIT
 * From a key to an object file, and from an object file to a function that can be called.
 */
#ifndef INK_CODEGEN_H
#define INK_CODEGEN_H

#include <llvm-c/Core.h>

#include "jit/ink_compile.h"

struct ink_object {
   void *bytes; /* from malloc; NULL on failure */
   size_t size;
   bool holds_addresses; /* of this process, so it must not go to disk */
};

/* The CPU's features for LLVM, less those that Mesa's variables mask. The caller frees it. */
char *ink_cpu_features(void);

struct ink_object ink_generate_object(const struct ink_variant *variant, const char *name,
                                      enum ink_effort effort, uint32_t debug);

/* Takes the object's bytes. */
struct ink_machine_code ink_load_object(struct ink_object object, const char *name);

#endif
