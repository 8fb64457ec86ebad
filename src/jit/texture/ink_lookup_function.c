/* SPDX-License-Identifier: MIT
 * Emits each kind of lookup once in a function, as a subroutine.
 */
#include "jit/texture/ink_lookup_function.h"

#include "jit/ir/ink_call.h"
#include "jit/texture/ink_filter.h"
#include "jit/texture/ink_texel_fetch.h"

static void
emit_lookup(struct ink_builder *b, const void *data, ink_value *parameters, ink_value *rgba)
{
   struct ink_lookup lookup = *(const struct ink_lookup *)data;
   memcpy(lookup.operands, parameters, sizeof(lookup.operands));
   if (lookup.key.fetches)
      ink_color_to_rgba(b, &lookup, ink_fetch_texel(b, &lookup), rgba);
   else
      ink_filter(b, &lookup, rgba);
}

void
ink_call_lookup(struct ink_builder *b, const struct ink_lookup *lookup, unsigned *inlined,
                ink_value rgba[4])
{
   const struct ink_subroutine subroutine = {&lookup->key, sizeof(lookup->key), emit_lookup,
                                             lookup,       INK_LOOKUP_OPERANDS, 4};
   ink_call_subroutine(b, &subroutine, lookup->operands, rgba);
}
