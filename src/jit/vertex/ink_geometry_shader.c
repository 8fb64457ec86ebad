/* SPDX-License-Identifier: MIT
 * The geometry shader's function (OpenGL 4.6, section 11.3), an invocation in each lane. It writes
 * the vertices that it emits as rows, which the vertex function then reads in place of attributes.
 */
#include "jit/vertex/ink_geometry_shader.h"

#include "gallivm/lp_bld_tgsi.h"
#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/shader/ink_invoke.h"
#include "jit/shader/ink_shader.h"

#define CALL(member) ink_member(b, ink_fn(b)->call, struct ink_geometry_call, member)

struct stage {
   struct lp_build_gs_iface base;
   struct ink_builder *b;
   struct ink_invocation invocation;
   ink_value inputs[INK_MAX_FACE_CORNERS][INK_MAX_VARYING_WORDS];
   ink_value first_row;
   ink_value emitted;      /* a variable: the vertices of all streams */
   ink_value strip_starts; /* a variable: INK_STARTS_STRIP until the strip has a vertex */
};

static ink_value
fetch_input(const struct lp_build_gs_iface *base, struct lp_build_context *context,
            bool corner_varies, ink_value corner_index, bool slot_varies, ink_value slot_index,
            ink_value component_index)
{
   const struct stage *stage = (const struct stage *)base;
   const unsigned slot = ink_constant_int(slot_index);
   const unsigned component = ink_constant_int(component_index);
   if (slot < INK_INPUT_SLOTS)
      return stage->invocation.inputs[slot][component];

   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(stage->b)->varyings, list);
   const unsigned corner = (slot - INK_INPUT_SLOTS) / INK_OUTPUT_SLOTS;
   const uint8_t *place =
      memchr(list, (int)((slot - INK_INPUT_SLOTS) % INK_OUTPUT_SLOTS * 4 + component), count);
   ink_value word =
      place && corner < INK_MAX_FACE_CORNERS ? stage->inputs[corner][place - list] : NULL;
   return word ? ink_as_float(stage->b, word) : context->zero;
}

/* Idle lanes write to a spare row. */
static void
emit_vertex(const struct lp_build_gs_iface *base, struct lp_build_context *context,
            ink_value (*outputs)[4], ink_value in_stream, ink_value mask, ink_value stream)
{
   const struct stage *stage = (const struct stage *)base;
   struct ink_builder *b = stage->b;
   const struct ink_components *written = &stage->invocation.shader->outputs;
   const unsigned stride = ink_emitted_stride(written);

   uint8_t list[256];
   ink_value words[INK_MAX_ROW_WORDS] = {0}, addresses[INK_MAX_LANES];
   const unsigned count = ink_list_components(written, list);
   for (unsigned i = 0; i < count; i++)
      words[i] = ink_get(b, outputs[list[i] / 4][list[i] % 4]);
   ink_value starts = ink_get(b, stage->strip_starts), emitted = ink_get(b, stage->emitted);
   words[stride - 1] = ink_mad(b, stream, 2 * INK_STARTS_STRIP, starts);

   const unsigned most = stage->invocation.shader->nir->info.gs.vertices_out;
   ink_value live = ink_and(b, ink_lt(b, mask, 0), ink_lt(b, emitted, most));
   ink_value row = ink_select(b, live, ink_add(b, stage->first_row, emitted), INK_MAX_EMITTED);
   ink_lane_addresses(b, CALL(rows), ink_mul(b, row, stride), 4, addresses);
   ink_scatter_rows(b, addresses, words, stride);
   ink_set(b, stage->strip_starts, ink_select(b, live, 0, starts));
   ink_set(b, stage->emitted, ink_add(b, emitted, ink_select(b, live, 1, 0)));
}

static void
end_primitive(const struct lp_build_gs_iface *base, struct lp_build_context *context,
              ink_value emitted, ink_value in_strip, ink_value strips, ink_value mask,
              unsigned stream)
{
   const struct stage *stage = (const struct stage *)base;
   struct ink_builder *b = stage->b;
   ink_set(b, stage->strip_starts,
           ink_select(b, ink_lt(b, mask, 0), INK_STARTS_STRIP, ink_get(b, stage->strip_starts)));
}

/* gallivm's counts are by stream, and ours is for all of them. */
static void
ignore_counts(const struct lp_build_gs_iface *base, ink_value emitted, ink_value strips,
              unsigned stream)
{
}

static void
gather_corners(struct ink_builder *b, struct stage *stage, ink_value faces)
{
   const unsigned corners = stage->invocation.shader->nir->info.gs.vertices_in;
   const unsigned stride = ink_varying_stride(&ink_key(b)->varyings);

   for (unsigned corner = 0; corner < corners; corner++) {
      ink_value addresses[INK_MAX_LANES];
      ink_lane_addresses(b, CALL(corners), ink_mad(b, faces, corners, corner), 4, addresses);
      ink_lane_addresses(b, CALL(inputs), ink_mul(b, ink_gather(b, addresses), stride), 4,
                         addresses);
      ink_gather_rows(b, addresses, stage->inputs[corner], stride);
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
         .base = {fetch_input, emit_vertex, end_primitive, ignore_counts},
         .b = b,
         .invocation = {ink_fn(b)->vertex_shader, bindings, ink_fn(b)->vertex_textures,
                        ink_key(b)->textures},
         .first_row = ink_mul(b, places, info->gs.vertices_out),
         .emitted = ink_variable(b, ink_splat(b, ink_int(b, 0))),
         .strip_starts = ink_variable(b, ink_splat(b, ink_int(b, INK_STARTS_STRIP))),
      };
      stage.invocation.geometry = &stage.base;
      ink_lane_addresses(b, CALL(ids), faces, 4, addresses);
      stage.invocation.inputs[INK_INPUT_PRIMITIVE_ID][0] = ink_gather(b, addresses);
      stage.invocation.inputs[INK_INPUT_INVOCATION][0] =
         ink_sub(b, numbers, ink_mul(b, faces, invocations));
      gather_corners(b, &stage, faces);
      ink_invoke(b, &stage.invocation, live);
      ink_store(b, ink_address(b, CALL(emitted), i, 4), ink_get(b, stage.emitted));
   }
}
