/* SPDX-License-Identifier: MIT
 * The stencil and depth tests (OpenGL 2.1, sections 4.1.5 and 4.1.6).
 */
#include "jit/fragment/ink_depth_stencil.h"

/* Depth is in the low bits of the first word. Stencil is above it, or in a word of its own. */
struct layout {
   unsigned depth_plane, stencil_plane;
   unsigned depth_bits, stencil_shift;
};

static struct layout
layout_of(const struct ink_key *key)
{
   const enum pipe_format format = key->target.depth_format;
   const unsigned first = ink_first_plane(&key->color, PIPE_MAX_COLOR_BUFS);
   const unsigned bits = util_format_get_component_bits(format, UTIL_FORMAT_COLORSPACE_ZS, 0);
   return (struct layout){first, first + bits / 32, bits, bits % 32};
}

static ink_value
within_range(struct ink_builder *b, ink_value z)
{
   return ink_clamp(b, z, ink_constant(b, depth_min), ink_constant(b, depth_max));
}

ink_value
ink_clamped_depth(struct ink_builder *b, const struct ink_fragment *f)
{
   ink_value z = f->z_min ? ink_clamp(b, f->z, f->z_min, f->z_max) : f->z;
   if (f->z_offset)
      return within_range(b, ink_add(b, z, f->z_offset));
   return f->z_min ? z : within_range(b, z);
}

void
ink_bound_depth(struct ink_builder *b, struct ink_fragment *f, ink_value least, ink_value most)
{
   f->z_min = f->z_offset ? least : within_range(b, least);
   f->z_max = f->z_offset ? most : within_range(b, most);
}

/* Depths are never negative, so those in floating point also compare as integers. */
static ink_value
stored_depth(struct ink_builder *b, const struct ink_fragment *f, unsigned bits)
{
   if (f->depth)
      return f->depth;

   ink_value z = ink_clamped_depth(b, f);
   return bits == 32 ? ink_as_int(b, z) : ink_round_to_int(b, ink_mul(b, z, BITFIELD_MASK(bits)));
}

void
ink_settle_depth(struct ink_builder *b, struct ink_fragment *f)
{
   const bool tests = ink_key(b)->target.depth_test;
   if (tests && f->dz_dx && ink_key(b)->raster.multisample)
      return;

   f->depth = tests ? stored_depth(b, f, layout_of(ink_key(b)).depth_bits) : NULL;
   f->z = f->z_offset = f->z_min = f->z_max = f->dz_dx = f->dz_dy = NULL;
}

static ink_value
passes_depth(struct ink_builder *b, ink_value depth, ink_value word, unsigned bits)
{
   return ink_compare(b, ink_key(b)->target.depth_func, depth,
                      ink_and(b, word, BITFIELD_MASK(bits)));
}

ink_value
ink_peek_depth(struct ink_builder *b, const struct ink_fragment *f, const struct ink_pixels *pixels)
{
   const struct layout layout = layout_of(ink_key(b));
   ink_value word = ink_pixels_read(b, pixels, layout.depth_plane);
   ink_value depth = stored_depth(b, f, layout.depth_bits);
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

static ink_value
replace_bits(struct ink_builder *b, ink_value word, ink_value bits, uint32_t which)
{
   return ink_or(b, ink_and(b, word, ~which), bits);
}

ink_value
ink_test_depth_stencil(struct ink_builder *b, const struct ink_fragment *f,
                       const struct ink_pixels *pixels)
{
   const struct ink_target_key *key = &ink_key(b)->target;
   if (!key->depth_test && !key->stencil_test)
      return f->mask;

   const struct layout layout = layout_of(ink_key(b));
   ink_value old = ink_pixels_read(b, pixels, layout.depth_plane), word = old;
   ink_value passes = ink_bool(b, true), depth = NULL;
   if (key->depth_test) {
      depth = stored_depth(b, f, layout.depth_bits);
      passes = passes_depth(b, depth, old, layout.depth_bits);
   }

   const bool apart = layout.stencil_plane != layout.depth_plane;
   if (key->stencil_test) {
      ink_value held = apart ? ink_pixels_read(b, pixels, layout.stencil_plane) : old;
      struct stencil_result stencil =
         test_stencil(b, f, ink_and(b, ink_ushr(b, held, layout.stencil_shift), 0xff), passes);
      passes = ink_and(b, passes, stencil.passes);

      if (key->stencil_write && apart) {
         ink_pixels_write(b, pixels, layout.stencil_plane, stencil.value, f->mask, held);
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
      ink_pixels_write(b, pixels, layout.depth_plane, word, changed, old);
   return passes;
}
