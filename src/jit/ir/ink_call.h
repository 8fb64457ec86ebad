/* SPDX-License-Identifier: MIT
 * Calls from generated code: to C, and to subroutines that are emitted once and used often.
 */
#ifndef INK_CALL_H
#define INK_CALL_H

#include "jit/ir/ink_builder.h"

#define INK_MOST_C_ARGUMENTS 4

/* Calls a `uint32_t function(...)` of pointers and scalar integers. The function's address must
 * come from memory, since code is cached. It is meant for rare paths: it saves every register.
 */
ink_value ink_call_c(struct ink_builder *b, ink_value function, const ink_value *arguments,
                     unsigned count);

#define INK_MOST_SUBROUTINE_VALUES 32

struct ink_subroutine {
   /* With the lanes and the types of the operands, this decides all that `emit` emits. */
   const void *key;
   size_t key_size;

   /* It may use its parameters and constants, but no other value of the caller's. */
   void (*emit)(struct ink_builder *b, const void *data, ink_value *parameters, ink_value *results);
   const void *data;
   unsigned operands, results;
};

/* An operand or a result may be NULL, and stays so. */
void ink_call_subroutine(struct ink_builder *b, const struct ink_subroutine *subroutine,
                         const ink_value *operands, ink_value *results);

#endif
