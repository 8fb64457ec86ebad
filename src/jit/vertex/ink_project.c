/* SPDX-License-Identifier: MIT
 * Clip codes (OpenGL 4.6, section 13.7) and the viewport (13.8).
 */
#include "jit/vertex/ink_project.h"

#include "jit/function/ink_function.h"
#include "jit/ir/ink_expression.h"

#define CALL(member) ink_member(b, ink_fn(b)->call, struct ink_vertex_call, member)

ink_value
ink_vertex_output(struct ink_builder *b, const struct ink_invocation *shader, unsigned slot,
                  unsigned c)
{
   ink_value value = shader->outputs[slot][c];
   return ink_splat(b, value ? value : ink_float(b, c == 3));
}

static ink_value
clip_distance(struct ink_builder *b, const struct ink_invocation *shader, unsigned plane)
{
   return ink_vertex_output(b, shader, VARYING_SLOT_CLIP_DIST0 + plane / 4, plane % 4);
}

static ink_value
code_unless(struct ink_builder *b, ink_value inside, unsigned code)
{
   return ink_select(b, inside, 0, code);
}

static ink_value
to_window(struct ink_builder *b, ink_value clip, ink_value inverse_w, ink_value scale,
          ink_value shift)
{
   return ink_mad(b, ink_mul(b, clip, inverse_w), ink_mul(b, scale, 1 / INK_W_SCALE), shift);
}

struct ink_clip_masks
ink_project(struct ink_builder *b, const struct ink_invocation *shader, struct ink_vertex *vertex)
{
   const struct ink_vertex_key *key = &ink_key(b)->vertex;
   ink_value z = ink_vertex_output(b, shader, VARYING_SLOT_POS, 2),
             w = ink_vertex_output(b, shader, VARYING_SLOT_POS, 3);
   struct ink_clip_masks codes = {ink_int(b, 0), ink_int(b, 0), ink_bool(b, true)};
   ink_value scale[] = {ink_constant(b, scale[0]), ink_constant(b, scale[1])};
   ink_value shift[] = {ink_constant(b, translate[0]), ink_constant(b, translate[1])};
   ink_value low[] = {ink_constant(b, guard_min[0]), ink_constant(b, guard_min[1])};
   ink_value high[] = {ink_constant(b, guard_max[0]), ink_constant(b, guard_max[1])};

   /* Every test asks for "inside", so that a NaN fails it. */
   ink_value unclipped = ink_gt(b, w, 0), snapped[2];
   vertex->inverse_w = ink_div(b, INK_W_SCALE, w);

   for (unsigned axis = 0; axis < 2; axis++) {
      ink_value clip = ink_vertex_output(b, shader, VARYING_SLOT_POS, axis);
      ink_value window = to_window(b, clip, vertex->inverse_w, scale[axis], shift[axis]);
      ink_value guarded = ink_clamp(b, window, low[axis], high[axis]);
      unclipped = ink_and(b, unclipped, ink_eq(b, window, guarded));
      snapped[axis] = ink_round_to_int(b, ink_mul(b, guarded, INK_ONE));

      ink_value below =
         code_unless(b, ink_ge(b, clip, ink_neg(b, w)), INK_OUTSIDE_LEFT << 2 * axis);
      ink_value above = code_unless(b, ink_le(b, clip, w), INK_OUTSIDE_RIGHT << 2 * axis);
      codes.view = ink_or(b, codes.view, ink_or(b, below, above));
      codes.inside_sides = ink_and(b, codes.inside_sides, ink_le(b, ink_abs(b, clip), w));
   }

   if (key->clip_near) {
      ink_value inside = ink_ge(b, z, key->clip_half_z ? ink_float(b, 0) : ink_neg(b, w));
      codes.view = ink_or(b, codes.view, code_unless(b, inside, INK_OUTSIDE_NEAR));
      unclipped = ink_and(b, unclipped, inside);
   }
   if (key->clip_far) {
      codes.view = ink_or(b, codes.view, code_unless(b, ink_le(b, z, w), INK_OUTSIDE_FAR));
      unclipped = ink_and(b, unclipped, ink_le(b, z, w));
   }
   /* The clipper drops a primitive that is wholly outside any of these, and cuts at a user plane.
    */
   u_foreach_bit(plane, key->user_planes | key->cull_planes) {
      ink_value inside = ink_ge(b, clip_distance(b, shader, plane), 0);
      codes.planes = ink_or(b, codes.planes, code_unless(b, inside, 1 << plane));
      unclipped = ink_and(b, unclipped, inside);
   }

   vertex->x = snapped[0];
   vertex->y = snapped[1];
   vertex->z =
      to_window(b, z, vertex->inverse_w, ink_constant(b, scale[2]), ink_constant(b, translate[2]));
   vertex->unclipped = unclipped;
   vertex->sides = code_unless(b, codes.inside_sides, INK_OUTSIDE_SIDES);
   return codes;
}

void
ink_store_channel(struct ink_builder *b, ink_value at, unsigned channel, ink_value value)
{
   ink_value entry = ink_add(b, at, channel * INK_VERTICES_ROOM);
   ink_store(b, ink_entry(b, CALL(vertices), struct ink_vertices, channel, entry), value);
}

static ink_value
color_channel(struct ink_builder *b, const struct ink_invocation *shader, unsigned byte)
{
   const unsigned output = ink_key(b)->vertex.color_bytes[byte];
   if (!output)
      return ink_int(b, 0);

   ink_value value = ink_vertex_output(b, shader, output / 4, output % 4);
   if (ink_byte_behind(value))
      return ink_shl(b, ink_byte_behind(value), INK_COLOR_FRACTION_BITS);
   return ink_round_to_int(b, ink_mul(b, value, 255 << INK_COLOR_FRACTION_BITS));
}

static void
store_color(struct ink_builder *b, const struct ink_invocation *shader, ink_value at)
{
   ink_value words[2];
   for (unsigned i = 0; i < 2; i++)
      words[i] = ink_splat(b, ink_or(b, color_channel(b, shader, i),
                                     ink_shl(b, color_channel(b, shader, i + 2), 16)));

   int by_turns[2 * INK_MAX_LANES];
   for (int i = 0; i < 2 * (int)b->lanes; i++)
      by_turns[i] = i % 2 * (int)b->lanes + i / 2;
   ink_store(b, ink_entry(b, CALL(vertices), struct ink_vertices, color, ink_mul(b, at, 2)),
             ink_shuffle(b, words[0], words[1], by_turns, 2 * b->lanes));
}

void
ink_store_vertex(struct ink_builder *b, const struct ink_invocation *shader,
                 const struct ink_vertex *vertex, struct ink_clip_masks codes, ink_value at)
{
   const struct ink_vertex_key *key = &ink_key(b)->vertex;
   ink_value view = ink_or(b, codes.view, code_unless(b, vertex->unclipped, INK_NEEDS_CLIPPING));
   ink_value window[] = {
      ink_or(b, ink_shl(b, vertex->x, INK_CODE_BITS), view),
      ink_or(b, ink_shl(b, vertex->y, INK_CODE_BITS), codes.planes),
      vertex->z,
      vertex->inverse_w,
   };
   ink_store_rows(b, ink_entry(b, CALL(vertices), struct ink_vertices, window, ink_mul(b, at, 4)),
                  window, 4);

   for (unsigned c = 0; c < 4; c++)
      ink_store_channel(b, at, INK_CHANNEL_POSITION + c,
                        ink_vertex_output(b, shader, VARYING_SLOT_POS, c));
   u_foreach_bit(plane, key->user_planes)
      ink_store_channel(b, at, INK_CHANNEL_DISTANCE + plane, clip_distance(b, shader, plane));
   if (key->color_bytes[0])
      store_color(b, shader, at);
   if (key->keeps_edge_flag)
      ink_store_channel(b, at, INK_CHANNEL_EDGE_FLAG,
                        ink_vertex_output(b, shader, VARYING_SLOT_EDGE, 0));
   if (key->keeps_point_size)
      ink_store_channel(b, at, INK_CHANNEL_POINT_SIZE,
                        ink_vertex_output(b, shader, VARYING_SLOT_PSIZ, 0));
}
