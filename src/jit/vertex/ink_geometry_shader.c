/* SPDX-License-Identifier: MIT
 * The geometry shader's function (OpenGL 4.6, section 11.3), an invocation in each lane. It writes
 * the vertices that it emits as rows, which the vertex function then reads in place of attributes.
 */
#include "jit/vertex/ink_geometry_shader.h"

#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/shader/ink_invoke.h"
#include "jit/shader/ink_shader.h"

#define CALL(member) ink_member(b, ink_fn(b)->call, struct ink_geometry_call, member)

struct stage {
   struct ink_vertex_sink base;
   struct ink_builder *b;
   struct ink_invocation invocation;
   ink_value first_row;
   ink_value emitted;      /* a variable: the vertices of all streams */
   ink_value strip_starts; /* a variable: INK_STARTS_STRIP until the strip has a vertex */
};

/* Idle lanes write to a spare row. */
static void
emit_vertex(struct ink_vertex_sink *base, ink_value mask, unsigned stream)
{
   const struct stage *stage = (const struct stage *)base;
   struct ink_builder *b = stage->b;
   const struct ink_components *written = &stage->invocation.shader->outputs;
   const unsigned stride = ink_emitted_stride(written);

   uint8_t list[256];
   ink_value words[INK_MAX_ROW_WORDS] = {0}, addresses[INK_MAX_LANES];
   const unsigned count = ink_list_components(written, list);
   for (unsigned i = 0; i < count; i++)
      words[i] = stage->invocation.outputs[list[i] / 4][list[i] % 4];
   ink_value starts = ink_get(b, stage->strip_starts), emitted = ink_get(b, stage->emitted);
   words[stride - 1] = ink_add(b, starts, stream * 2 * INK_STARTS_STRIP);

   const unsigned most = stage->invocation.shader->nir->info.gs.vertices_out;
   ink_value live = ink_and(b, mask, ink_lt(b, emitted, most));
   ink_value row = ink_select(b, live, ink_add(b, stage->first_row, emitted), INK_MAX_EMITTED);
   ink_lane_addresses(b, CALL(rows), ink_mul(b, row, stride), 4, addresses);
   ink_scatter_rows(b, addresses, words, stride);
   ink_set(b, stage->strip_starts, ink_select(b, live, 0, starts));
   ink_set(b, stage->emitted, ink_add(b, emitted, ink_select(b, live, 1, 0)));
}

static void
end_primitive(struct ink_vertex_sink *base, ink_value mask)
{
   const struct stage *stage = (const struct stage *)base;
   struct ink_builder *b = stage->b;
   ink_set(b, stage->strip_starts,
           ink_select(b, mask, INK_STARTS_STRIP, ink_get(b, stage->strip_starts)));
}

static void
gather_corners(struct ink_builder *b, struct stage *stage, ink_value faces)
{
   const unsigned corners = stage->invocation.shader->nir->info.gs.vertices_in;
   const unsigned stride = ink_varying_stride(&ink_key(b)->varyings);
   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);

   for (unsigned corner = 0; corner < corners; corner++) {
      ink_value addresses[INK_MAX_LANES], words[INK_MAX_VARYING_WORDS];
      ink_lane_addresses(b, CALL(corners), ink_mad(b, faces, corners, corner), 4, addresses);
      ink_lane_addresses(b, CALL(inputs), ink_mul(b, ink_gather(b, addresses), stride), 4,
                         addresses);
      ink_gather_rows(b, addresses, words, stride);
      for (unsigned i = 0; i < count; i++)
         stage->invocation.inputs[INK_CORNER_SLOTS(corner) + list[i] / 4][list[i] % 4] = words[i];
   }
}

void
ink_emit_geometry_function(struct ink_builder *b)
{
   ink_value count = CALL(count), bindings;
   ink_label resume = ink_hoist_begin(b);
   bindings = CALL(bindings);
   ink_hoist_end(b, resume);

   const shader_info *info = &ink_fn(b)->vertex_shader->nir->info;
   const unsigned invocations = MAX2(info->gs.invocations, 1);

   INK_FOR(b, i, 0, count, b->lanes) {
      ink_value places = ink_add(b, i, ink_lane_index(b)), live = ink_lt(b, places, count);
      ink_value numbers = ink_add(b, ink_select(b, live, places, 0), CALL(first));
      ink_value faces = ink_div(b, numbers, invocations), addresses[INK_MAX_LANES];
      struct stage stage = {
         .base = {emit_vertex, end_primitive},
         .b = b,
         .invocation = {ink_fn(b)->vertex_shader, bindings, ink_fn(b)->vertex_textures,
                        ink_key(b)->textures},
         .first_row = ink_mul(b, places, info->gs.vertices_out),
         .emitted = ink_variable(b, ink_splat(b, ink_int(b, 0))),
         .strip_starts = ink_variable(b, ink_splat(b, ink_int(b, INK_STARTS_STRIP))),
      };
      stage.invocation.sink = &stage.base;
      ink_lane_addresses(b, CALL(ids), faces, 4, addresses);
      stage.invocation.inputs[INK_INPUT_PRIMITIVE_ID][0] = ink_gather(b, addresses);
      stage.invocation.inputs[INK_INPUT_INVOCATION][0] =
         ink_sub(b, numbers, ink_mul(b, faces, invocations));
      gather_corners(b, &stage, faces);
      ink_invoke(b, &stage.invocation, live);
      ink_store(b, ink_address(b, CALL(emitted), i, 4), ink_get(b, stage.emitted));
   }
}
