/* SPDX-License-Identifier: MIT
 * The tessellation shaders (OpenGL 4.6, section 11.2). A control shader has a patch in each lane,
 * and runs its invocations one after another, so even their races end alike at any lane count. An
 * evaluation shader has a vertex in each lane, of whichever patch.
 */
#include "jit/vertex/ink_tessellation_shaders.h"

#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"

#define CONTROL(member) ink_member(b, ink_fn(b)->call, struct ink_control_call, member)
#define DOMAIN(member)  ink_member(b, ink_fn(b)->call, struct ink_vertex_call, domain.member)

static void
provide_record(struct ink_builder *b, struct ink_invocation *shader, ink_value base, ink_value word,
               ink_value vertices)
{
   shader->memories.shared = base;
   shader->memories.shared_offsets = ink_shl(b, word, 2);
   shader->inputs[INK_INPUT_PATCH_VERTICES][0] = vertices;

   ink_value addresses[INK_MAX_LANES];
   ink_lane_addresses(b, ink_offset(b, base, sizeof(uint32_t) * INK_PATCH_ID), word, 4, addresses);
   shader->inputs[INK_INPUT_PRIMITIVE_ID][0] = ink_gather(b, addresses);
}

static void
run_invocations(struct ink_builder *b, struct ink_invocation *shader, ink_value live)
{
   INK_FOR(b, invocation, 0, shader->shader->patch.invocations, 1) {
      shader->inputs[INK_INPUT_INVOCATION][0] = invocation;
      ink_invoke(b, shader, live);
   }
}

/* Each pass takes every invocation to its next barrier. */
static void
run_in_passes(struct ink_builder *b, struct ink_invocation *shader, ink_value live)
{
   const unsigned invocations = shader->shader->patch.invocations;
   const unsigned frame_bytes = shader->shader->storage.frame_bytes;
   struct ink_activation activation = {ink_fn(b)->watch, frame_bytes / 4 * invocations,
                                       invocations};
   ink_activation_begin(b, &activation);
   shader->activation = &activation;
   ink_value waits = ink_variable(b, ink_bool(b, false));

   ink_label pass = ink_do(b);
   ink_set(b, waits, ink_bool(b, false));
   INK_FOR(b, invocation, 0, invocations, 1) {
      ink_value offset =
         ink_mul(b, ink_convert(b, invocation, b->i64), (double)frame_bytes * b->lanes);
      shader->frame = ink_address(b, activation.memory, offset, 1);
      shader->inputs[INK_INPUT_INVOCATION][0] = invocation;
      ink_invoke(b, shader, live);

      ink_value stopped = ink_ne(b, ink_as_int(b, shader->outputs[INK_COMPUTE_WAITS][0]), 0);
      ink_set(b, waits, ink_or(b, ink_get(b, waits), ink_any(b, ink_and(b, live, stopped))));
   }
   ink_count_turn(b, &activation);
   ink_while(b, pass, ink_get(b, waits));

   shader->activation = NULL;
   ink_activation_end(b, &activation);
}

void
ink_emit_control_function(struct ink_builder *b)
{
   ink_label resume = ink_hoist_begin(b);
   struct ink_invocation shader = {ink_fn(b)->vertex_shader, CONTROL(bindings),
                                   ink_fn(b)->vertex_textures, ink_key(b)->textures};
   ink_value count = CONTROL(count);
   ink_hoist_end(b, resume);

   INK_FOR(b, i, 0, count, b->lanes) {
      ink_value patches = ink_add(b, i, ink_lane_index(b)), live = ink_lt(b, patches, count);
      provide_record(b, &shader, CONTROL(records),
                     ink_mul(b, ink_select(b, live, patches, 0), CONTROL(record_words)),
                     CONTROL(input_vertices));

      if (shader.shader->storage.frame_bytes)
         run_in_passes(b, &shader, live);
      else
         run_invocations(b, &shader, live);
   }
}

/* A vertex that the patch does not have reads as its last. */
static ink_value
word_in_record(struct ink_builder *b, const struct ink_patch_layout *layout,
               struct ink_gathered_slot slot)
{
   if (slot.vertex < 0)
      return ink_int(b, slot.word);
   ink_value vertex = ink_umin(b, ink_sub(b, DOMAIN(patch_vertices), 1), slot.vertex);
   return ink_mad(b, vertex, ink_patch_row_words(layout), ink_patch_row(layout, 0) + slot.word);
}

void
ink_provide_domain_points(struct ink_builder *b, struct ink_invocation *shader, ink_value records,
                          ink_value first)
{
   const struct ink_shader *evaluation = shader->shader;
   provide_record(b, shader, DOMAIN(records), records, DOMAIN(patch_vertices));
   shader->inputs[INK_INPUT_TESS_COORD][0] =
      ink_load_floats(b, ink_address(b, DOMAIN(u), first, 4));
   shader->inputs[INK_INPUT_TESS_COORD][1] =
      ink_load_floats(b, ink_address(b, DOMAIN(v), first, 4));

   ink_value starts[INK_MAX_LANES], addresses[INK_MAX_LANES];
   ink_lane_addresses(b, DOMAIN(records), records, 4, starts);
   for (unsigned i = 0; i < evaluation->gathered_count; i++) {
      ink_value word = word_in_record(b, &evaluation->patch.inputs, evaluation->gathered[i]);
      for (unsigned lane = 0; lane < b->lanes; lane++)
         addresses[lane] = ink_address(b, starts[lane], word, 4);
      ink_gather_rows(b, addresses, shader->inputs[i], 4);
   }
}
