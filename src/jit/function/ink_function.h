/* SPDX-License-Identifier: MIT
 * The function that is being generated: its variant and its arguments.
 */
#ifndef INK_FUNCTION_H
#define INK_FUNCTION_H

#include "abi/ink_key.h"
#include "abi/ink_record.h"
#include "jit/ir/ink_memory.h"

struct ink_shader;

/* Only the shaders that the key names need be set. */
struct ink_variant {
   struct ink_key key;
   const struct ink_shader *vertex_shader, *fragment_shader;
};

struct ink_function_builder {
   const struct ink_key *key;
   const struct ink_shader *vertex_shader, *fragment_shader;
   struct ink_record_layout layout;

   ink_value call, constants, vertex_textures, fragment_textures, watch;
   ink_value result; /* a variable, returned at the end */
   ink_value sample; /* the one that is being drawn, where the shader runs for each */
};

/* Opens a function of type ink_function in an empty module. Closing it fails if emitting has. */
struct ink_builder *ink_function_begin(struct ink_module *module, const struct ink_variant *variant,
                                       unsigned inlining_budget);
bool ink_function_end(struct ink_builder *b);

static inline struct ink_function_builder *
ink_fn(const struct ink_builder *b)
{
   return ink_owner(b);
}

static inline const struct ink_key *
ink_key(const struct ink_builder *b)
{
   return ink_fn(b)->key;
}

static inline const struct ink_record_layout *
ink_layout(const struct ink_builder *b)
{
   return &ink_fn(b)->layout;
}

#define ink_constant(b, member) ink_member(b, ink_fn(b)->constants, struct ink_constants, member)

#endif
