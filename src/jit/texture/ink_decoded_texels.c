/* SPDX-License-Identifier: MIT
 * Checks a decoded copy's flags, and calls its decoder.
 */
#include "jit/texture/ink_decoded_texels.h"

#include "jit/ir/ink_call.h"
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"
#include "util/detect_arch.h"

static ink_value
decoder_of(struct ink_builder *b, const struct ink_lookup *lookup)
{
   return ink_member(b, lookup->texture, struct ink_texture, decoder);
}

#define DECODER(b, lookup, member) ink_member(b, decoder_of(b, lookup), struct ink_decoder, member)

static ink_value
all_flags_are_set(struct ink_builder *b, const struct ink_lookup *lookup, ink_value offsets)
{
   ink_value indices = ink_ushr(b, offsets, INK_READY_SHIFT);
   ink_value addresses[INK_MAX_LANES];
   ink_lane_addresses(b, DECODER(b, lookup, ready), indices, 1, addresses);

   ink_value all = ink_load(b, b->i8, addresses[0]);
   for (unsigned lane = 1; lane < b->lanes; lane++)
      all = ink_and(b, all, ink_load(b, b->i8, addresses[lane]));
   return ink_ne(b, all, 0);
}

ink_value
ink_are_decoded(struct ink_builder *b, const struct ink_lookup *lookup, ink_value offsets)
{
   assert(lookup->key.unit.is_compressed);
   ink_value ready_from = ink_load(
      b, b->i64, ink_offset(b, decoder_of(b, lookup), offsetof(struct ink_decoder, ready_from)));
   ready_from = ink_convert(b, ready_from, ink_element_type(offsets));
   ink_value ready = ink_variable(b, ink_bool(b, true));
   INK_IF(b, ink_any(b, ink_lt(b, offsets, ready_from)))
      ink_set(b, ready, all_flags_are_set(b, lookup, offsets));

   /* Another thread may only just have stored the texels. x86 keeps loads in order by itself. */
   if (!DETECT_ARCH_X86_64)
      ink_fence(b);
   return ink_get(b, ready);
}

void
ink_call_decoder(struct ink_builder *b, const struct ink_lookup *lookup, ink_value offsets,
                 ink_value result)
{
   ink_value list = ink_stack_words(b, 2 * b->lanes);
   ink_store(b, list, ink_zero_extend(b, offsets, b->i64));
   const ink_value arguments[] = {DECODER(b, lookup, copy), list, ink_int(b, b->lanes), result};
   ink_call_c(b, DECODER(b, lookup, read), arguments, ARRAY_SIZE(arguments));
}
