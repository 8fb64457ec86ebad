/* SPDX-License-Identifier: MIT
 * From an object file to a function that can be called.
 */
#ifndef INK_LOAD_H
#define INK_LOAD_H

#include "jit/ink_codegen.h"

struct ink_machine_code {
   ink_function function;  /* NULL on failure */
   enum ink_effort effort; /* at least what was asked for */
   struct gallivm_state *owner;
};

/* Takes the object's bytes. */
struct ink_machine_code ink_load_object(struct ink_object object, const char *name);
void ink_machine_code_free(struct ink_machine_code code);

#endif
