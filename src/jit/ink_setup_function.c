/* SPDX-License-Identifier: MIT
 * The setup function: gathers each primitive's vertices, and hands them to the setup for its shape.
 * Its primitives have been through the clipper already.
 */
#include "jit/ink_setup_function.h"

#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/line/ink_line.h"
#include "jit/point/ink_point.h"
#include "jit/shader/ink_shader.h"
#include "jit/triangle/ink_triangle.h"
#include "jit/vertex/ink_project.h"
#include "jit/vertex/ink_setup.h"

#define CALL(member) ink_member(b, ink_fn(b)->call, struct ink_setup_call, member)

static struct ink_vertex
gather_vertex(struct ink_builder *b, const struct ink_setup *setup, ink_value index)
{
   index = ink_select(b, setup->live, index, 0);
   ink_value addresses[INK_MAX_LANES], words[4];
   ink_lane_addresses(b, ink_offset(b, CALL(vertices), offsetof(struct ink_vertices, window)),
                      ink_mul(b, index, sizeof(struct ink_window_vertex)), 1, addresses);
   ink_gather_rows(b, addresses, words, 4);

   return (struct ink_vertex){
      .index = index,
      .x = ink_shr(b, words[0], INK_CODE_BITS),
      .y = ink_shr(b, words[1], INK_CODE_BITS),
      .z = ink_as_float(b, words[2]),
      .inverse_w = ink_as_float(b, words[3]),
      .sides = ink_and(b, words[0], INK_OUTSIDE_SIDES),
      .unclipped = ink_bool(b, true),
   };
}

static ink_value
gather_word(struct ink_builder *b, size_t offset, ink_value index)
{
   ink_value addresses[INK_MAX_LANES];
   ink_lane_addresses(b, ink_offset(b, CALL(vertices), offset), index, 4, addresses);
   return ink_as_float(b, ink_gather(b, addresses));
}

static void
set_up_line(struct ink_builder *b, struct ink_setup *setup, struct ink_vertex ends[2])
{
   for (unsigned end = 0; ink_key(b)->raster.carries_color && end < 2; end++) {
      ink_value addresses[INK_MAX_LANES];
      ink_lane_addresses(b, ink_offset(b, CALL(vertices), offsetof(struct ink_vertices, color)),
                         ends[end].index, 4 * sizeof(uint16_t), addresses);
      ink_gather_pairs(b, addresses, ends[end].color);
   }
   ink_set_up_line(b, setup, ends);
}

/* A polygon's corner has its own smooth varyings, and the polygon's flat ones. */
static void
set_up_corner(struct ink_builder *b, struct ink_setup *setup, const struct ink_vertex *vertex)
{
   const unsigned stride = ink_varying_stride(&ink_key(b)->varyings);
   ink_value provoking = ink_select(b, setup->live, ink_primitive_words(b, setup, provoking), 0);
   ink_value varyings[INK_MAX_VARYING_WORDS];

   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);
   for (unsigned i = 0; i < count; i++) {
      const bool flat =
         ink_has_component(&ink_fn(b)->fragment_shader->flat, list[i] / 4, list[i] % 4);
      varyings[i] = gather_word(b, offsetof(struct ink_vertices, varyings),
                                ink_mad(b, flat ? provoking : vertex->index, stride, i));
   }

   ink_value size =
      gather_word(b, offsetof(struct ink_vertices, channel[INK_CHANNEL_POINT_SIZE]), vertex->index);
   ink_set_up_point(b, setup, vertex, size, varyings);
}

void
ink_emit_setup_function(struct ink_builder *b)
{
   const enum ink_shape shape = ink_key(b)->raster.shape;
   ink_value count = ink_member(b, CALL(primitives), struct ink_primitives, count);

   INK_FOR(b, i, 0, count, b->lanes) {
      ink_value live = ink_lanes_before(b, i, count);
      struct ink_setup setup = {CALL(primitives),  CALL(results), i, live,
                                CALL(destination), CALL(outlines)};
      struct ink_vertex corners[] = {
         gather_vertex(b, &setup, ink_primitive_words(b, &setup, corner[0])),
         gather_vertex(b, &setup, ink_primitive_words(b, &setup, corner[1])),
         gather_vertex(b, &setup, ink_primitive_words(b, &setup, corner[2])),
      };

      if (ink_is_point(shape))
         set_up_corner(b, &setup, corners);
      else if (ink_is_line(shape))
         set_up_line(b, &setup, corners);
      else
         ink_set_up_triangle(b, &setup, corners);
   }
}
