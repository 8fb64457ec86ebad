/* SPDX-License-Identifier: MIT
 * Hands inputs, uniforms and textures to a translator, ours or gallivm's, and collects the outputs.
 */
#include "jit/shader/ink_invoke.h"

#include "gallivm/lp_bld_flow.h"
#include "gallivm/lp_bld_nir.h"
#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/nir/ink_escapes.h"
#include "jit/nir/ink_translate.h"
#include "jit/nir/ink_values.h"
#include "jit/shader/ink_gallivm_sampler.h"
#include "jit/shader/ink_loop_watch.h"
#include "jit/shader/ink_nir.h"
#include "jit/storage/ink_gallivm_access.h"
#include "jit/texture/ink_sampler.h"
#include "util/u_cpu_detect.h"

static void
load_uniforms(struct ink_builder *b, struct ink_invocation *invocation)
{
   const struct ink_shader *shader = invocation->shader;
   ink_label resume = ink_hoist_begin(b);
   for (unsigned i = 0; i < shader->uniform_count; i++) {
      ink_value buffer = ink_member(b, invocation->bindings, struct ink_bindings,
                                    buffers[shader->uniforms[i].buffer].u);
      invocation->inputs[INK_INPUT_UNIFORMS + i / 4][i % 4] =
         ink_load_fixed(b, b->f32, ink_offset(b, buffer, sizeof(float) * shader->uniforms[i].word));
   }
   ink_hoist_end(b, resume);
}

static void
find_memories(struct ink_builder *b, struct ink_invocation *invocation, ink_value mask)
{
   const bool is_fragment = invocation->shader->nir->info.stage == MESA_SHADER_FRAGMENT;
   struct ink_memories *memories = &invocation->memories;
   memories->use = &invocation->shader->storage;
   memories->image_formats =
      is_fragment ? ink_key(b)->fragment.image_formats : ink_key(b)->vertex.image_formats;
   memories->bindings = invocation->bindings;
   memories->writers = mask;
}

static void
prepare_arrays(struct ink_builder *b, struct ink_invocation *invocation)
{
   ink_value zero = ink_splat(b, ink_float(b, 0));
   for (unsigned c = 0; c < 4; c++) {
      for (unsigned slot = 0; slot < ARRAY_SIZE(invocation->inputs); slot++) {
         ink_value *input = &invocation->inputs[slot][c];
         *input = *input ? ink_splat(b, ink_as_float(b, *input)) : zero;
      }
      u_foreach_bit64(slot, invocation->shader->outputs.slots[c])
         invocation->outputs[slot][c] = ink_variable(b, zero);
   }
}

/* The translator changes the NIR in place, so it gets a copy. NULL when memory runs out. */
static nir_shader *
copy_nir(const struct ink_builder *b, const struct ink_invocation *invocation)
{
   nir_shader *nir = nir_shader_clone(NULL, invocation->shader->nir);
   if (!nir)
      return NULL;

   /* A variable that was never set would hold whatever a register did. */
   NIR_PASS(_, nir, nir_lower_undef_to_zero);
   if (invocation->shader->needs_gallivm &&
       !(ink_is_native_x86(b) && util_get_cpu_caps()->has_sse4_1))
      ink_nir_exact_rounding(nir);
   if (!invocation->has_neighbours)
      return nir;

   uint32_t units = 0;
   for (unsigned unit = 0; unit < invocation->shader->textures; unit++)
      units |= (uint32_t)ink_unit_needs_lod(&invocation->texture_keys[unit]) << unit;
   if (ink_nir_use_neighbours(nir, units))
      return nir;
   ralloc_free(nir);
   return NULL;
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
translate_with_gallivm(struct ink_builder *b, struct ink_invocation *invocation, nir_shader *nir,
                       struct ink_sampler *sampler, ink_value running)
{
   struct ink_gallivm_access accesses;
   ink_hook_accesses(&accesses, b, &invocation->memories, nir);
   if (b->emission->failed)
      return running;
   ink_move_escapes_to_registers(nir);
   prepare_arrays(b, invocation);

   struct lp_build_mask_context alive;
   lp_build_mask_begin(&alive, b->gallivm, ink_float_type(b->lanes),
                       ink_convert(b, running, b->i32));

   const struct ink_gallivm_sampler lookups = ink_hook_sampler(b, sampler);
   const struct lp_build_tgsi_params params = {
      .type = ink_float_type(b->lanes),
      .mask = &alive,
      .consts_ptr = invocation->bindings,
      .inputs = (const ink_value(*)[4])invocation->inputs,
      .sampler = &lookups.base,
      .image = &accesses.base,
      .gs_iface = invocation->geometry,
      .gs_vertex_streams = PIPE_MAX_VERTEX_STREAMS,
   };
   lp_build_nir_soa(b->gallivm, nir, &params, invocation->outputs);
   ink_value kept = lp_build_mask_end(&alive);

   for (unsigned c = 0; c < 4; c++) {
      u_foreach_bit64(slot, invocation->shader->outputs.slots[c])
         invocation->outputs[slot][c] = ink_get(b, invocation->outputs[slot][c]);
   }
   return ink_lt(b, kept, 0);
}

static ink_value
translate(struct ink_builder *b, struct ink_invocation *invocation, nir_shader *nir,
          struct ink_sampler *sampler, ink_value running)
{
   if (invocation->shader->needs_gallivm)
      return translate_with_gallivm(b, invocation, nir, sampler, running);

   const struct ink_shader_io io = {
      .inputs = invocation->inputs,
      .outputs = invocation->outputs,
      .buffers = invocation->bindings,
      .sampler = sampler,
      .has_quads = invocation->has_quads,
      .memories = &invocation->memories,
   };
   return ink_translate(b, nir, &io, running);
}

/* Helper invocations are left out, so that the count does not depend on the shape of a cell. */
static void
count_invocations(struct ink_builder *b, ink_value mask)
{
   ink_value count = ink_zero_extend(b, ink_count(b, ink_splat(b, mask)), b->i64);
   LLVMBuildAtomicRMW(b->ir, LLVMAtomicRMWBinOpAdd, ink_constant(b, invocation_counter), count,
                      LLVMAtomicOrderingMonotonic, false);
}

ink_value
ink_invoke(struct ink_builder *b, struct ink_invocation *invocation, ink_value mask)
{
   const struct ink_shader *shader = invocation->shader;
   struct ink_sampler sampler = {shader->textures, invocation->texture_keys, invocation->textures,
                                 invocation->has_quads, ink_key(b)->fragment.texel_pairs};
   nir_shader *nir = copy_nir(b, invocation);
   if (!nir) {
      ink_fail(b);
      return mask;
   }

   load_uniforms(b, invocation);
   find_memories(b, invocation, mask);
   if (shader->nir->info.stage == MESA_SHADER_FRAGMENT && ink_key(b)->fragment.counts_invocations)
      count_invocations(b, mask);

   ink_value running = running_lanes(b, invocation, ink_splat(b, mask));
   const struct ink_loop_watch watch = ink_loop_watch_begin(b);
   ink_value kept = translate(b, invocation, nir, &sampler, running);
   if (shader->has_loops)
      ink_loop_watch_end(b, &watch);

   ralloc_free(nir);
   return shader->discards ? ink_and(b, mask, kept) : mask;
}
