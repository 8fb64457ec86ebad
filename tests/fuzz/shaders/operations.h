/* SPDX-License-Identifier: MIT
 * The operations of random shaders: their GLSL, their operands and their values.
 */
#ifndef FUZZ_OPERATIONS_H
#define FUZZ_OPERATIONS_H

#include "fuzz/shaders/tree.h"

struct operation {
   /* $0 to $3 stand for the operands, and $T for the result's type. */
   const char *pattern;
   unsigned bases, widths; /* of the result, as sets of bits */
   /* A letter for each operand, which make_operand() explains. */
   const char *operands;
   const char *vector_pattern; /* if vectors need another */
};

extern const struct operation operations[OPS];

/* For any operation from OP_SWIZZLE on. False if GLSL leaves the result undefined. */
bool apply_operation(const struct expression *e, const struct value *operands,
                     struct value *result);

union scalar apply_atomic(enum atomic atomic, enum base base, union scalar old,
                          const struct value *operands);

/* Cuts an integer to its type's width, and extends it again. */
union scalar wrap_integer(enum base base, uint64_t bits);

#endif
