/* SPDX-License-Identifier: MIT
 * The emitted values that stand for a shader's NIR values while it is translated.
 */
#ifndef INK_VALUES_H
#define INK_VALUES_H

#include "jit/nir/ink_translate.h"

/* A component is a float, an integer or a truth value, whichever its instruction gave. One of 8 or
 * 16 bits lies in a 32-bit integer, with zeros above it. A component is a scalar wherever all lanes
 * are known to agree, and always so unless it is divergent.
 */
struct ink_def {
   ink_value components[4];
   union {
      ink_value phi;                /* a variable */
      const nir_block *repeated_in; /* for a neighbour's value: where it may be used */
   };
   bool divergent;
};

struct ink_values {
   struct ink_builder *b;
   const struct ink_shader_io *io;
   const nir_shader *nir;
   ink_value (*inputs)[4];
   struct ink_def *defs;          /* by index */
   struct ink_values *neighbours; /* NULL, or the values at the next pixel along x and y */
};

/* Whether its value is known everywhere, and takes no code: a constant or an input. */
bool ink_is_given(const nir_instr *instr);

/* Moves and vectors need no definition: ink_component() looks through them. */
static inline void
ink_define(struct ink_values *values, const nir_def *def, unsigned component, ink_value value)
{
   assert(component < 4);
   values->defs[def->index].components[component] = value;
}

ink_value ink_component(const struct ink_values *values, nir_def *def, unsigned component);

static inline bool
ink_is_divergent(const struct ink_values *values, const nir_def *def)
{
   return values->defs[def->index].divergent;
}

/* Each keeps the size. NIR's true has all bits set. */
ink_value ink_read_int(struct ink_builder *b, ink_value value);
ink_value ink_read_float(struct ink_builder *b, ink_value value);
ink_value ink_read_truth(struct ink_builder *b, ink_value value);

static inline bool
ink_is_truth(const struct ink_builder *b, ink_value value)
{
   return ink_element_type(value) == b->i1;
}

/* The scalar that holds these bits of a NIR value. */
static inline ink_value
ink_bits(struct ink_builder *b, unsigned bit_size, uint64_t bits)
{
   return bit_size == 64 ? ink_int64(b, (int64_t)bits) : ink_int(b, (int32_t)bits);
}

#endif
