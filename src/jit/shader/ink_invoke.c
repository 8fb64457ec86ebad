/* SPDX-License-Identifier: MIT
 * Hands a shader's inputs, uniforms, textures and memory to the translator.
 */
#include "jit/shader/ink_invoke.h"

#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/texture/ink_sampler.h"

static void
load_uniforms(struct ink_builder *b, struct ink_invocation *invocation)
{
   const struct ink_shader *shader = invocation->shader;
   ink_label resume = ink_hoist_begin(b);
   ink_value buffers[INK_MAX_UNIFORM_BUFFERS] = {0};
   for (unsigned i = 0; i < shader->uniform_count; i++) {
      const unsigned index = shader->uniforms[i].buffer;
      if (!buffers[index])
         buffers[index] =
            ink_member(b, invocation->bindings, struct ink_bindings, buffers[index].words);
      invocation->inputs[INK_INPUT_UNIFORMS + i / 4][i % 4] = ink_load_fixed(
         b, b->f32, ink_offset(b, buffers[index], sizeof(float) * shader->uniforms[i].word));
   }
   ink_hoist_end(b, resume);
}

static void
find_memories(struct ink_builder *b, struct ink_invocation *invocation, ink_value mask)
{
   const bool is_fragment = invocation->shader->nir->info.stage == MESA_SHADER_FRAGMENT;
   struct ink_memories *memories = &invocation->memories;
   memories->use = &invocation->shader->storage;
   memories->images = is_fragment ? ink_key(b)->fragment.images : ink_key(b)->vertex.images;
   memories->bindings = invocation->bindings;
   memories->watch = ink_fn(b)->watch;
   memories->writers = mask;
   memories->reads_exactly = ink_key(b)->reads_exactly;
}

/* Only the varyings and the position differ at the next pixel. */
static void
connect_neighbours(struct ink_invocation *invocation, struct ink_shader_io *io)
{
   const size_t first = INK_INPUT_FRAG_COORD + 1;
   for (size_t axis = 0; axis < 2; axis++) {
      io->neighbours[axis] = &invocation->inputs[(axis + 1) * INK_INPUT_SLOTS];
      memcpy(&io->neighbours[axis][first], &invocation->inputs[first],
             (INK_INPUT_SLOTS - first) * sizeof(invocation->inputs[0]));
   }
}

/* Idle lanes of a quad must follow its branches, as their neighbours take differences. A wholly
 * idle quad may lie far outside its primitive, where a loop need not end.
 */
static ink_value
running_lanes(struct ink_builder *b, const struct ink_invocation *invocation, ink_value mask)
{
   if (invocation->has_quads && !invocation->shader->has_loops)
      return ink_splat(b, ink_bool(b, true));

   for (int distance = 1; invocation->has_quads && distance <= 2; distance++) {
      int picks[INK_MAX_LANES];
      for (int lane = 0; lane < (int)b->lanes; lane++)
         picks[lane] = lane ^ distance;
      mask = ink_or(b, mask, ink_shuffle(b, mask, NULL, picks, b->lanes));
   }
   return mask;
}

static ink_value
translate(struct ink_builder *b, struct ink_invocation *invocation,
          const struct ink_activation *activation, ink_value mask)
{
   struct ink_sampler sampler = {
      .count = invocation->shader->textures,
      .keys = invocation->texture_keys,
      .descriptors = invocation->textures,
      .has_quads = invocation->has_quads,
      .shortcuts = ink_key(b)->fragment.texel_pairs,
   };
   struct ink_shader_io io = {
      .inputs = invocation->inputs,
      .outputs = invocation->outputs,
      .output_slots = INK_OUTPUT_SLOTS,
      .has_quads = invocation->has_quads,
      .bindings = invocation->bindings,
      .scratch = invocation->shader->storage.frame_bytes ? invocation->frame : activation->memory,
      .sampler = &sampler,
      .memories = &invocation->memories,
      .activation = activation,
      .sink = invocation->sink,
   };
   if (invocation->has_neighbours)
      connect_neighbours(invocation, &io);
   return ink_translate(b, invocation->shader->nir, &io,
                        running_lanes(b, invocation, ink_splat(b, mask)));
}

/* Helper invocations are left out, so that the count does not depend on the shape of a cell. */
static void
count_invocations(struct ink_builder *b, ink_value mask)
{
   ink_value count = ink_zero_extend(b, ink_count(b, ink_splat(b, mask)), b->i64);
   ink_atomic_add(b, ink_constant(b, invocation_counter), count);
}

ink_value
ink_invoke(struct ink_builder *b, struct ink_invocation *invocation, ink_value mask)
{
   const struct ink_shader *shader = invocation->shader;
   load_uniforms(b, invocation);
   if (ink_shader_reads(shader, INK_INPUT_VIEW))
      invocation->inputs[INK_INPUT_VIEW][0] = ink_constant(b, view);
   find_memories(b, invocation, mask);
   if (shader->nir->info.stage == MESA_SHADER_FRAGMENT && ink_key(b)->fragment.counts_invocations)
      count_invocations(b, mask);
   if (invocation->activation) {
      assert(!shader->discards && !shader->own_scratch_words);
      return translate(b, invocation, invocation->activation, mask);
   }

   struct ink_activation activation = {shader->needs_watch ? ink_fn(b)->watch : NULL,
                                       shader->own_scratch_words, .invocations = 1};
   ink_activation_begin(b, &activation);
   ink_value kept = translate(b, invocation, &activation, mask);
   ink_activation_end(b, &activation);
   return shader->discards ? ink_and(b, mask, kept) : mask;
}
