/* SPDX-License-Identifier: MIT
 * The vertex function: fetch, shader and projection, a vertex in each lane. For points it goes
 * straight on to setup.
 */
#include "jit/ink_vertex_function.h"

#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/point/ink_point.h"
#include "jit/shader/ink_invoke.h"
#include "jit/shader/ink_shader.h"
#include "jit/vertex/ink_fetch.h"
#include "jit/vertex/ink_project.h"
#include "jit/vertex/ink_setup.h"
#include "jit/vertex/ink_tessellation_shaders.h"

#define CALL(member) ink_member(b, ink_fn(b)->call, struct ink_vertex_call, member)

static void
collect_varyings(struct ink_builder *b, const struct ink_invocation *shader, ink_value *varyings)
{
   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_key(b)->varyings, list);
   for (unsigned i = 0; i < count; i++)
      varyings[i] = ink_vertex_output(b, shader, list[i] / 4, list[i] % 4);
}

static void
read_rows(struct ink_builder *b, struct ink_invocation *shader, ink_value rows)
{
   ink_value stride = ink_member(b, CALL(streams), struct ink_vertex_stream, stride);
   ink_value addresses[INK_MAX_LANES], words[INK_MAX_ROW_WORDS];
   ink_lane_addresses(b, ink_member(b, CALL(streams), struct ink_vertex_stream, base),
                      ink_mul(b, rows, stride), 1, addresses);
   ink_gather_rows(b, addresses, words, ink_varying_stride(&ink_fn(b)->vertex_shader->outputs));

   uint8_t list[256];
   const unsigned count = ink_list_components(&ink_fn(b)->vertex_shader->outputs, list);
   for (unsigned i = 0; i < count; i++)
      shader->outputs[list[i] / 4][list[i] % 4] = ink_as_float(b, words[i]);
}

static void
provide_vertices(struct ink_builder *b, struct ink_invocation *shader, ink_value indices)
{
   ink_fetch_attributes(b, indices, shader->inputs);
   shader->inputs[INK_INPUT_VERTEX_ID][0] = indices;
   shader->inputs[INK_INPUT_INSTANCE_ID][0] = CALL(instance);
   shader->inputs[INK_INPUT_DRAW][0] = CALL(base_vertex);
   shader->inputs[INK_INPUT_DRAW][1] = CALL(base_instance);
   shader->inputs[INK_INPUT_DRAW][2] = CALL(draw_id);
}

static void
run_shader(struct ink_builder *b, struct ink_invocation *shader, ink_value first, ink_value indices,
           ink_value live)
{
   ink_label resume = ink_hoist_begin(b);
   *shader = (struct ink_invocation){
      .shader = ink_fn(b)->vertex_shader,
      .bindings = CALL(bindings),
      .textures = ink_fn(b)->vertex_textures,
      .texture_keys = ink_key(b)->textures,
   };
   ink_hoist_end(b, resume);

   if (ink_key(b)->vertex.reads_rows) {
      read_rows(b, shader, indices);
      return;
   }

   if (shader->shader->nir->info.stage == MESA_SHADER_TESS_EVAL)
      ink_provide_domain_points(b, shader, indices, first);
   else
      provide_vertices(b, shader, indices);
   ink_invoke(b, shader, live);
}

/* Idle lanes repeat the first one: the program's own arrays have no end to clamp an index to. */
static ink_value
load_indices(struct ink_builder *b, ink_value first, ink_value live)
{
   ink_value address = ink_address(b, CALL(indices), first, 4);
   return ink_select(b, live, ink_load_ints(b, address), ink_load(b, b->i32, address));
}

void
ink_emit_rows_function(struct ink_builder *b)
{
   const unsigned stride = ink_varying_stride(&ink_key(b)->varyings);
   ink_value count = CALL(count);

   INK_FOR(b, i, 0, count, b->lanes) {
      ink_value live = ink_lanes_before(b, i, count);
      ink_value word = ink_mul(b, ink_add(b, CALL(first), i), stride);

      struct ink_invocation shader;
      ink_value row[INK_MAX_VARYING_WORDS] = {0};
      run_shader(b, &shader, i, load_indices(b, i, live), live);
      collect_varyings(b, &shader, row);
      ink_store_rows(b, ink_entry(b, CALL(vertices), struct ink_vertices, varyings, word), row,
                     stride);
   }
}

void
ink_emit_vertex_function(struct ink_builder *b)
{
   ink_value count = CALL(count);

   INK_FOR_TURNS(b, i, count, b->lanes, ink_key(b)->vertex.interleaves) {
      ink_value live = ink_lanes_before(b, i, count);
      ink_value indices = load_indices(b, i, live);
      ink_value at = ink_add(b, CALL(first), i);

      struct ink_invocation shader;
      struct ink_vertex vertex;
      ink_value varyings[INK_MAX_VARYING_WORDS] = {0};
      run_shader(b, &shader, i, indices, live);
      struct ink_clip_masks codes = ink_project(b, &shader, &vertex);
      collect_varyings(b, &shader, varyings);
      if (ink_key(b)->vertex.layer_is_view)
         ink_store_channel(b, at, INK_CHANNEL_LAYER,
                           ink_splat(b, ink_as_float(b, ink_constant(b, view))));
      else if (ink_key(b)->vertex.keeps_layer)
         ink_store_channel(b, at, INK_CHANNEL_LAYER,
                           ink_vertex_output(b, &shader, VARYING_SLOT_LAYER, 0));

      if (ink_key(b)->kind == INK_FUNCTION_POINTS) {
         struct ink_setup setup = {CALL(primitives), CALL(results), at, live, CALL(destination)};
         ink_set_up_point(b, &setup, &vertex, ink_vertex_output(b, &shader, VARYING_SLOT_PSIZ, 0),
                          varyings);
      } else {
         const unsigned stride = ink_varying_stride(&ink_key(b)->varyings);
         ink_value word = ink_mul(b, at, stride);
         ink_prefetch_rows(b, CALL(destination), at, stride);
         ink_store_vertex(b, &shader, &vertex, codes, at);
         ink_store_rows(b, ink_entry(b, CALL(vertices), struct ink_vertices, varyings, word),
                        varyings, stride);

         ink_value clipped = ink_any(b, ink_and(b, live, ink_not(b, vertex.unclipped)));
         ink_set(b, ink_fn(b)->result, ink_select(b, clipped, 1, ink_get(b, ink_fn(b)->result)));
      }
   }
}
