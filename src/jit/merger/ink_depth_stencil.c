/* SPDX-License-Identifier: MIT
 * The stencil and depth tests (OpenGL 2.1, sections 4.1.5 and 4.1.6).
 */
#include "jit/merger/ink_merger_private.h"

/* Depth is in the low bits of the first word. Stencil is above it, or in a word of its own. */
struct layout {
   unsigned depth_plane, stencil_plane;
   unsigned depth_bits, stencil_shift;
};

static struct layout
layout_of(const struct ink_key *key)
{
   const unsigned first = ink_first_plane(&key->color, PIPE_MAX_COLOR_BUFS);
   const unsigned bits = ink_depth_bits(key);
   return (struct layout){first, first + bits / 32, bits, bits % 32};
}

static ink_value
passes_depth(struct ink_builder *b, ink_value depth, ink_value word, unsigned bits)
{
   return ink_compare(b, ink_key(b)->target.depth_func, depth,
                      ink_and(b, word, BITFIELD_MASK(bits)));
}

static ink_value
replace_bits(struct ink_builder *b, ink_value word, ink_value bits, uint32_t which)
{
   return ink_or(b, ink_and(b, word, ~which), bits);
}

ink_value
ink_peek_depth(const struct ink_unit *unit)
{
   struct ink_builder *b = unit->builder;
   const struct ink_fragment *f = &unit->samples;
   assert(ink_key(b)->target.depth_test);
   const struct layout layout = layout_of(ink_key(b));
   ink_value word = ink_read_plane(unit, layout.depth_plane);
   ink_value depth = ink_stored_depth(b, f);
   return ink_and(b, f->mask, passes_depth(b, depth, word, layout.depth_bits));
}

static ink_value
apply_operation(struct ink_builder *b, unsigned operation, ink_value value, ink_value reference)
{
   switch (operation) {
   case PIPE_STENCIL_OP_ZERO:
      return ink_int(b, 0);
   case PIPE_STENCIL_OP_REPLACE:
      return reference;
   case PIPE_STENCIL_OP_INCR:
      return ink_min(b, ink_add(b, value, 1), 0xff);
   case PIPE_STENCIL_OP_DECR:
      return ink_max(b, ink_sub(b, value, 1), 0);
   case PIPE_STENCIL_OP_INCR_WRAP:
      return ink_add(b, value, 1);
   case PIPE_STENCIL_OP_DECR_WRAP:
      return ink_sub(b, value, 1);
   case PIPE_STENCIL_OP_INVERT:
      return ink_not(b, value);
   default:
      return value;
   }
}

struct stencil_result {
   ink_value passes, value;
};

static struct stencil_result
test_face(struct ink_builder *b, const struct ink_fragment *f, unsigned face, ink_value value,
          ink_value depth_passes)
{
   const struct ink_stencil_key *key = &ink_key(b)->target.stencil[face];
   ink_value state = ink_offset(b, ink_fn(b)->constants,
                                offsetof(struct ink_constants, stencil) +
                                   face * sizeof(struct ink_stencil_constants));
   ink_value compared = ink_member(b, state, struct ink_stencil_constants, value_mask);
   ink_value writable = ink_member(b, state, struct ink_stencil_constants, write_mask);
   ink_value reference = f->stencil_reference
                            ? f->stencil_reference
                            : ink_member(b, state, struct ink_stencil_constants, reference);

   ink_value passes =
      ink_compare(b, key->func, ink_and(b, reference, compared), ink_and(b, value, compared));
   ink_value changed = ink_select(b, depth_passes, apply_operation(b, key->pass, value, reference),
                                  apply_operation(b, key->depth_fail, value, reference));
   changed = ink_select(b, passes, changed, apply_operation(b, key->fail, value, reference));
   return (struct stencil_result){
      passes, ink_xor(b, value, ink_and(b, ink_xor(b, value, changed), writable))};
}

static struct stencil_result
test_stencil(struct ink_builder *b, const struct ink_fragment *f, ink_value value,
             ink_value depth_passes)
{
   struct stencil_result front = test_face(b, f, 0, value, depth_passes);
   if (!f->back_face || !ink_key(b)->target.two_sided_stencil)
      return front;

   struct stencil_result back = test_face(b, f, 1, value, depth_passes);
   return (struct stencil_result){ink_select(b, f->back_face, back.passes, front.passes),
                                  ink_select(b, f->back_face, back.value, front.value)};
}

ink_value
ink_test_depth_stencil(const struct ink_unit *unit)
{
   struct ink_builder *b = unit->builder;
   const struct ink_fragment *f = &unit->samples;
   const struct ink_target_key *key = &ink_key(b)->target;
   if (!key->depth_test && !key->stencil_test)
      return f->mask;

   const struct layout layout = layout_of(ink_key(b));
   ink_value old = ink_read_plane(unit, layout.depth_plane), word = old;
   ink_value passes = ink_bool(b, true), depth = NULL;
   if (key->depth_test) {
      depth = ink_stored_depth(b, f);
      /* The word to be written differs from the old one only in its depth, and is needed anyway. */
      passes = key->depth_write && !key->stencil_write
                  ? ink_compare(b, key->depth_func,
                                replace_bits(b, old, depth, BITFIELD_MASK(layout.depth_bits)), old)
                  : passes_depth(b, depth, old, layout.depth_bits);
   }

   const bool apart = layout.stencil_plane != layout.depth_plane;
   if (key->stencil_test) {
      ink_value held = apart ? ink_read_plane(unit, layout.stencil_plane) : old;
      struct stencil_result stencil =
         test_stencil(b, f, ink_and(b, ink_ushr(b, held, layout.stencil_shift), 0xff), passes);
      passes = ink_and(b, passes, stencil.passes);
      ink_note_samples(b, INK_HISTORY_FAILED_STENCIL,
                       ink_and(b, f->mask, ink_not(b, stencil.passes)));

      if (key->stencil_write && apart) {
         ink_write_plane(unit, layout.stencil_plane, stencil.value, f->mask, held);
      } else if (key->stencil_write) {
         word = replace_bits(b, old, ink_shl(b, stencil.value, layout.stencil_shift),
                             0xffu << layout.stencil_shift);
      }
   }

   passes = ink_and(b, f->mask, passes);
   ink_value changed = word == old ? passes : f->mask;
   if (key->depth_write) {
      ink_value deeper = replace_bits(b, word, depth, BITFIELD_MASK(layout.depth_bits));
      word = word == old ? deeper : ink_select(b, passes, deeper, word);
   }
   if (word != old)
      ink_write_plane(unit, layout.depth_plane, word, changed, old);
   return passes;
}
