/* SPDX-License-Identifier: MIT
 * Blending in floating point (OpenGL 4.6, section 17.3.6).
 */
#include "jit/merger/ink_merger_private.h"

#include "jit/format/ink_format.h"

struct operands {
   ink_value source[4], second[4], constant[4];
   const ink_value *destination;
};

static ink_value
factor(struct ink_builder *b, const struct operands *o, enum pipe_blendfactor kind, unsigned c)
{
   if (util_blendfactor_is_inverted(kind))
      return ink_sub(b, 1, factor(b, o, util_blendfactor_without_invert(kind), c));

   switch (kind) {
   case PIPE_BLENDFACTOR_SRC_COLOR:
      return o->source[c];
   case PIPE_BLENDFACTOR_SRC_ALPHA:
      return o->source[3];
   case PIPE_BLENDFACTOR_DST_COLOR:
      return o->destination[c];
   case PIPE_BLENDFACTOR_DST_ALPHA:
      return o->destination[3];
   case PIPE_BLENDFACTOR_CONST_COLOR:
      return o->constant[c];
   case PIPE_BLENDFACTOR_CONST_ALPHA:
      return o->constant[3];
   case PIPE_BLENDFACTOR_SRC1_COLOR:
      return o->second[c];
   case PIPE_BLENDFACTOR_SRC1_ALPHA:
      return o->second[3];
   case PIPE_BLENDFACTOR_SRC_ALPHA_SATURATE:
      return c == 3 ? ink_float(b, 1) : ink_min(b, o->source[3], ink_sub(b, 1, o->destination[3]));
   default:
      return ink_float(b, 1);
   }
}

/* A factor of zero drops its term, even an infinite one. */
static ink_value
term(struct ink_builder *b, const struct operands *o, ink_value value, enum pipe_blendfactor kind,
     unsigned c)
{
   return kind == PIPE_BLENDFACTOR_ZERO ? ink_float(b, 0)
                                        : ink_mul(b, value, factor(b, o, kind, c));
}

static ink_value
blend_channel(struct ink_builder *b, const struct pipe_rt_blend_state *state,
              const struct operands *o, unsigned c)
{
   ink_value source =
      term(b, o, o->source[c], c == 3 ? state->alpha_src_factor : state->rgb_src_factor, c);
   ink_value destination =
      term(b, o, o->destination[c], c == 3 ? state->alpha_dst_factor : state->rgb_dst_factor, c);

   switch (c == 3 ? state->alpha_func : state->rgb_func) {
   case PIPE_BLEND_SUBTRACT:
      return ink_sub(b, source, destination);
   case PIPE_BLEND_REVERSE_SUBTRACT:
      return ink_sub(b, destination, source);
   case PIPE_BLEND_MIN:
      return ink_min(b, o->source[c], o->destination[c]);
   case PIPE_BLEND_MAX:
      return ink_max(b, o->source[c], o->destination[c]);
   default:
      return ink_add(b, source, destination);
   }
}

static void
load_blend_color(struct ink_builder *b, ink_value color[4])
{
   for (unsigned c = 0; c < 4; c++) {
      color[c] = ink_load_fixed(
         b, b->f32,
         ink_entry(b, ink_fn(b)->constants, struct ink_constants, blend_color, ink_int(b, c)));
   }
}

ink_value
ink_blend_color_bytes(struct ink_builder *b, enum pipe_format format)
{
   ink_value color[4];
   load_blend_color(b, color);
   return ink_pack_bytes(b, format, color);
}

void
ink_blend(struct ink_builder *b, unsigned target, const ink_value source[4],
          const ink_value second_source[4], const ink_value destination[4], ink_value result[4])
{
   const enum pipe_format format = ink_key(b)->color.formats[target];
   struct operands o = {.destination = destination};
   if (ink_is_byte_color(format))
      ink_unpack_bytes(b, format, ink_blend_color_bytes(b, format), o.constant);
   else
      load_blend_color(b, o.constant);

   for (unsigned c = 0; c < 4; c++) {
      o.source[c] = ink_clamp_for(b, format, source[c]);
      o.constant[c] = ink_clamp_for(b, format, o.constant[c]);
      if (ink_key(b)->color.dual_source)
         o.second[c] = ink_clamp_for(b, format, second_source[c]);
   }
   for (unsigned c = 0; c < 4; c++)
      result[c] = blend_channel(b, &ink_key(b)->target.blend[target], &o, c);
}
