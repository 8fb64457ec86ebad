/* SPDX-License-Identifier: MIT
 * What the builders of one module share. Only the vocabulary's own files include this.
 */
#ifndef INK_EMISSION_H
#define INK_EMISSION_H

#include "jit/ir/ink_builder.h"

struct ink_emission {
   struct ink_builder builders[INK_MAX_LANES + 1];
   struct ink_module *module;
   void *owner;
   bool failed;

   struct ink_procedure *procedure;
   ink_label block; /* where code is being added */
   uint32_t blocks_begun;
   struct ink_known_subroutine *subroutines;
   int64_t inlining_budget; /* what is left of it */
};

/* Adds an instruction, unless its value is there already. */
ink_value ink_emit(struct ink_builder *b, enum ink_operation operation, ink_type type,
                   const ink_value *operands, unsigned count);

/* Takes picks as INK_SHUFFLE does. A width of 0 gives a scalar. */
ink_value ink_emit_shuffle(struct ink_builder *b, ink_value x, ink_value y, const uint8_t *picks,
                           unsigned width);

/* Leaves a vector as it is, and a scalar if the width is 0. */
ink_value ink_broadcast(struct ink_builder *b, ink_value x, unsigned width);

/* Goes on in a new procedure. */
struct ink_procedure *ink_begin_procedure(struct ink_builder *b, const ink_type *types,
                                          unsigned count);

ink_value ink_add_to_entry(struct ink_builder *b, enum ink_operation operation, ink_type type,
                           int64_t number);

void ink_begin_block(struct ink_builder *b, ink_label block);
ink_value ink_end_block(struct ink_builder *b, enum ink_operation operation,
                        const ink_value *operands, unsigned count, ink_label first,
                        ink_label second);

#endif
