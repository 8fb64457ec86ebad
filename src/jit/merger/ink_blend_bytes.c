/* SPDX-License-Identifier: MIT
 * Blending of four-byte colours in 16-bit arithmetic. It rounds once, to nearest, and so gives
 * the same pixels as blending those bytes in floating point.
 */
#include "jit/merger/ink_merger_private.h"

/* A colour is two vectors of 16-bit elements: its bytes 0 and 2, and its bytes 1 and 3. Where all
 * four fit one register, they are in the second, and the first is NULL.
 */
struct halves {
   ink_value half[2];
};

struct operands {
   struct halves source, destination, constant;
};

static bool
fits_one_register(const struct ink_builder *b)
{
   return b->lanes == INK_CELL && ink_register_lanes(b) > INK_CELL;
}

static struct halves
split(struct ink_builder *b, ink_value color)
{
   color = ink_splat(b, color);
   if (fits_one_register(b)) {
      ink_value bytes = ink_bitcast(b, color, ink_vector_type(b->i8, 4 * b->lanes));
      return (struct halves){{NULL, ink_zero_extend(b, bytes, b->i16)}};
   }
   ink_value pairs = ink_bitcast(b, color, ink_vector_type(b->i16, 2 * b->lanes));
   return (struct halves){{ink_and(b, pairs, 0xff), ink_ushr(b, pairs, 8)}};
}

static ink_value
unsplit(struct ink_builder *b, struct halves color)
{
   ink_value bytes = color.half[0] ? ink_or(b, color.half[0], ink_shl(b, color.half[1], 8))
                                   : ink_convert(b, ink_clamp(b, color.half[1], 0, 0xff), b->i8);
   return ink_bitcast(b, bytes, ink_vector_type(b->i32, b->lanes));
}

/* The element of the second half that has the alpha for element i. */
static int
alpha_element(const struct ink_builder *b, int i)
{
   return i | (fits_one_register(b) ? 3 : 1);
}

static ink_value
alpha_of(struct ink_builder *b, const struct halves *color)
{
   const int count = (int)ink_width(color->half[1]);
   int picks[2 * INK_MAX_LANES];
   for (int i = 0; i < count; i++)
      picks[i] = alpha_element(b, i);
   return ink_shuffle(b, color->half[1], NULL, picks, count);
}

/* Of the second half: colour from one value and alpha from another. */
static ink_value
with_alpha_from(struct ink_builder *b, ink_value color, ink_value alpha)
{
   const int count = (int)ink_width(color);
   int picks[2 * INK_MAX_LANES];
   for (int i = 0; i < count; i++)
      picks[i] = i + (i == alpha_element(b, i)) * count;
   return ink_shuffle(b, color, alpha, picks, count);
}

static ink_value
factor(struct ink_builder *b, const struct operands *o, enum pipe_blendfactor kind, unsigned half)
{
   if (util_blendfactor_is_inverted(kind))
      return ink_xor(b, factor(b, o, util_blendfactor_without_invert(kind), half), 0xff);

   switch (kind) {
   case PIPE_BLENDFACTOR_SRC_COLOR:
      return o->source.half[half];
   case PIPE_BLENDFACTOR_SRC_ALPHA:
      return alpha_of(b, &o->source);
   case PIPE_BLENDFACTOR_DST_COLOR:
      return o->destination.half[half];
   case PIPE_BLENDFACTOR_DST_ALPHA:
      return alpha_of(b, &o->destination);
   case PIPE_BLENDFACTOR_CONST_COLOR:
      return o->constant.half[half];
   case PIPE_BLENDFACTOR_CONST_ALPHA:
      return alpha_of(b, &o->constant);
   case PIPE_BLENDFACTOR_SRC_ALPHA_SATURATE:
      return ink_min(b, alpha_of(b, &o->source), ink_xor(b, alpha_of(b, &o->destination), 0xff));
   default:
      return split(b, ink_int(b, -1)).half[1];
   }
}

/* The nearest integer to x / 255, for x up to 255 * 255. */
static ink_value
divide_by_255(struct ink_builder *b, ink_value x)
{
   x = ink_add(b, x, 128);
   if (!ink_has_x86_intrinsics(b))
      return ink_ushr(b, ink_add(b, x, ink_ushr(b, x, 8)), 8);
   return ink_high_product(b, x, ink_add(b, ink_zero(b, ink_type_of(x)), 257));
}

struct equation {
   enum pipe_blend_func func;
   enum pipe_blendfactor source, destination;
};

static ink_value
add_terms(struct ink_builder *b, struct equation e, ink_value whole_destination, ink_value source,
          ink_value destination)
{
   if (e.destination == PIPE_BLENDFACTOR_ONE)
      return ink_umin(b, ink_add(b, divide_by_255(b, source), whole_destination), 0xff);

   /* Factors that add up to one cannot overflow. */
   if ((e.source ^ e.destination) == PIPE_BLENDFACTOR_INVERT_BIT)
      return divide_by_255(b, ink_add(b, source, destination));
   return divide_by_255(b, ink_umin(b, ink_add_saturated(b, source, destination), 255 * 255));
}

static ink_value
blend_half(struct ink_builder *b, const struct operands *o, struct equation e, unsigned half)
{
   ink_value s = o->source.half[half], d = o->destination.half[half];
   ink_value source = ink_mul(b, s, factor(b, o, e.source, half));
   ink_value destination = ink_mul(b, d, factor(b, o, e.destination, half));

   switch (e.func) {
   case PIPE_BLEND_SUBTRACT:
      return divide_by_255(b, ink_sub_saturated(b, source, destination));
   case PIPE_BLEND_REVERSE_SUBTRACT:
      return divide_by_255(b, ink_sub_saturated(b, destination, source));
   case PIPE_BLEND_MIN:
      return ink_min(b, s, d);
   case PIPE_BLEND_MAX:
      return ink_max(b, s, d);
   default:
      return add_terms(b, e, d, source, destination);
   }
}

static enum pipe_blendfactor
for_alpha(enum pipe_blendfactor kind)
{
   return kind == PIPE_BLENDFACTOR_SRC_ALPHA_SATURATE ? PIPE_BLENDFACTOR_ONE : kind;
}

ink_value
ink_blend_bytes(struct ink_builder *b, unsigned target, ink_value source, ink_value destination)
{
   const enum pipe_format format = ink_key(b)->color.formats[target];
   const struct pipe_rt_blend_state *state = &ink_key(b)->target.blend[target];
   if (!util_format_has_alpha(format))
      destination = ink_or(b, destination, 0xff000000u);

   const struct operands o = {split(b, source), split(b, destination),
                              split(b, ink_blend_color_bytes(b, format))};
   const struct equation color = {state->rgb_func, state->rgb_src_factor, state->rgb_dst_factor};
   const struct equation alpha = {state->alpha_func, for_alpha(state->alpha_src_factor),
                                  for_alpha(state->alpha_dst_factor)};

   ink_value even = o.source.half[0] ? blend_half(b, &o, color, 0) : NULL;
   ink_value odd = blend_half(b, &o, color, 1);
   if (color.func != alpha.func || color.source != alpha.source ||
       color.destination != alpha.destination)
      odd = with_alpha_from(b, odd, blend_half(b, &o, alpha, 1));

   return unsplit(b, (struct halves){{even, odd}});
}
