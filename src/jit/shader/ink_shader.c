/* SPDX-License-Identifier: MIT
 * Prepares a shader for the translators, and finds its properties.
 */
#include "jit/shader/ink_shader.h"

#include "compiler/nir/nir_builder.h"
#include "compiler/nir/nir_serialize.h"
#include "compiler/nir/nir_xfb_info.h"
#include "gallivm/lp_bld_nir.h"
#include "jit/nir/ink_translatable.h"
#include "jit/shader/ink_nir.h"
#include "runtime/ink_alloc.h"
#include "runtime/ink_options.h"
#include "util/mesa-sha1.h"

/* In arithmetic instructions. */
#define LONG_CHAIN           150
#define LONGEST_DOUBLED      2000
#define MOST_DOUBLED_LOOKUPS 4

/* Whatever gallivm's translator has no case for is lowered. */
const nir_shader_compiler_options ink_nir_options = {
   .lower_to_scalar = true,
   .scalarize_ddx = true,
   .lower_uniforms_to_ubo = true,
   .max_unroll_iterations = 32,
   .force_indirect_unrolling_sampler = true,
   .lower_device_index_to_zero = true,
   .support_indirect_inputs = 1 << MESA_SHADER_TESS_CTRL | 1 << MESA_SHADER_TESS_EVAL,
   .support_indirect_outputs = 1 << MESA_SHADER_TESS_CTRL,

   /* Fusing would make the picture depend on the CPU. */
   .lower_ffma16 = true,
   .lower_ffma32 = true,
   .lower_ffma64 = true,

   .lower_doubles_options = nir_lower_dround_even,
   .lower_int64_options = nir_lower_imul_2x32_64,

   .lower_fdot = true,
   .lower_fdph = true,
   .lower_fisnormal = true,
   .lower_flrp16 = true,
   .lower_flrp32 = true,
   .lower_flrp64 = true,
   .lower_fminmax_signed_zero = true,
   .lower_fmod = true,
   .lower_fquantize2f16 = true,
   .lower_ldexp = true,
   .lower_scmp = true,
   .lower_vector_cmp = true,

   .lower_bitfield_extract = true,
   .lower_bitfield_insert = true,
   .lower_extract_byte = true,
   .lower_extract_word = true,
   .lower_hadd = true,
   .lower_iadd_sat = true,
   .lower_ifind_msb = true,
   .lower_insert_byte = true,
   .lower_insert_word = true,
   .lower_mul_2x32_64 = true,
   .lower_uadd_carry = true,
   .lower_uadd_sat = true,
   .lower_usub_borrow = true,
   .lower_usub_sat = true,

   .lower_pack_split = true,
   .lower_pack_64_4x16 = true,
   .lower_pack_half_2x16 = true,
   .lower_unpack_half_2x16 = true,
   .lower_pack_snorm_2x16 = true,
   .lower_unpack_snorm_2x16 = true,
   .lower_pack_snorm_4x8 = true,
   .lower_unpack_snorm_4x8 = true,
   .lower_pack_unorm_2x16 = true,
   .lower_unpack_unorm_2x16 = true,
   .lower_pack_unorm_4x8 = true,
   .lower_unpack_unorm_4x8 = true,
};

static void
clean_up(nir_shader *nir)
{
   bool progress;
   do {
      progress = false;
      NIR_PASS(progress, nir, nir_copy_prop);
      NIR_PASS(progress, nir, nir_opt_constant_folding);
      NIR_PASS(progress, nir, nir_opt_cse);
      NIR_PASS(progress, nir, nir_opt_dce);
   } while (progress);
}

static void
note_input(struct ink_shader *shader, unsigned slot, unsigned component)
{
   if (slot >= INK_INPUT_SLOTS && shader->reads_slopes)
      return;
   if (slot >= INK_INPUT_SLOTS)
      slot = (slot - INK_INPUT_SLOTS) % INK_OUTPUT_SLOTS;

   if (slot < INK_INPUT_FRAG_COORD)
      shader->inputs.slots[component] |= BITFIELD64_BIT(slot);
   else if (slot < INK_INPUT_UNIFORMS)
      shader->system_inputs[slot - INK_INPUT_FRAG_COORD] |= 1 << component;
}

static void
note_intrinsic(struct ink_shader *shader, nir_intrinsic_instr *intrinsic)
{
   ink_note_access(shader, intrinsic);
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_load_input:
      note_input(shader, nir_intrinsic_base(intrinsic), nir_intrinsic_component(intrinsic));
      break;
   case nir_intrinsic_store_output:
      u_foreach_bit(c, nir_intrinsic_write_mask(intrinsic) << nir_intrinsic_component(intrinsic))
         shader->outputs.slots[c] |= BITFIELD64_BIT(nir_intrinsic_base(intrinsic));
      break;
   case nir_intrinsic_load_ubo:
      shader->buffers_read |= BITFIELD_BIT(nir_src_as_uint(intrinsic->src[0]));
      break;
   case nir_intrinsic_terminate:
   case nir_intrinsic_terminate_if:
      shader->discards = true;
      break;
   default:
      break;
   }
}

static void
note_texture(struct ink_shader *shader, nir_tex_instr *tex)
{
   const unsigned last = MAX2(tex->texture_index, tex->sampler_index);
   shader->textures = MAX2(shader->textures, MIN2(last + 1, INK_MAX_TEXTURES));
   if (tex->op == nir_texop_lod)
      shader->takes_derivatives = true;
   else if (nir_tex_instr_has_implicit_derivative(tex))
      shader->implicit_lod_units |= BITFIELD_BIT(tex->texture_index);
   shader->cost += 50;
}

static void
find_properties(struct ink_shader *shader)
{
   nir_foreach_block(block, nir_shader_get_entrypoint(shader->nir)) {
      const bool in_loop = block->cf_node.parent->type == nir_cf_node_loop;
      shader->has_loops |= in_loop;
      nir_foreach_instr(instr, block) {
         if (instr->type == nir_instr_type_intrinsic)
            note_intrinsic(shader, nir_instr_as_intrinsic(instr));
         else if (instr->type == nir_instr_type_tex)
            note_texture(shader, nir_instr_as_tex(instr));
         else if (instr->type == nir_instr_type_alu)
            shader->cost += !nir_op_is_vec_or_mov(nir_instr_as_alu(instr)->op) * (in_loop ? 8 : 1);
      }
   }
   shader->takes_derivatives |= ink_shader_reads(shader, INK_INPUT_DERIVATIVES) != 0;
   for (unsigned i = 0; i < PIPE_MAX_COLOR_BUFS; i++)
      shader->fetched_targets |= (ink_shader_reads(shader, INK_INPUT_FETCHED + i) != 0) << i;
}

/* A CPU looks too few instructions ahead to start the next vector during a long shader or a
 * lookup. The largest shaders would take too long to compile twice over.
 */
static bool
has_long_chains(const struct ink_shader *shader)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(shader->nir);
   unsigned length = 0, lookups = 0;
   nir_foreach_block(block, impl) {
      nir_foreach_instr(instr, block) {
         length += instr->type == nir_instr_type_alu;
         lookups += instr->type == nir_instr_type_tex;
      }
   }
   return !shader->needs_gallivm && exec_list_is_empty(&impl->locals) && length < LONGEST_DOUBLED &&
          lookups <= MOST_DOUBLED_LOOKUPS && (shader->has_loops || lookups || length > LONG_CHAIN);
}

static void
note_captured(struct ink_captured_outputs *captured, const nir_xfb_info *info)
{
   for (unsigned i = 0; info && i < info->output_count; i++) {
      const nir_xfb_output_info *output = &info->outputs[i];
      unsigned offset = output->offset;
      captured->strides[output->buffer] = info->buffers[output->buffer].stride;
      captured->streams[output->buffer] = info->buffer_to_stream[output->buffer];

      u_foreach_bit(c, output->component_mask) {
         if (captured->count == ARRAY_SIZE(captured->words))
            return;
         captured->words[captured->count].component = ink_varying_slot(output->location) * 4 + c;
         captured->words[captured->count].buffer = output->buffer;
         captured->words[captured->count++].offset = offset;
         offset += sizeof(uint32_t);
      }
   }
}

/* Covers all that the emitters read, since equal hashes share their code. */
static bool
hash(struct ink_shader *shader)
{
   struct blob blob;
   blob_init(&blob);
   nir_serialize(&blob, shader->nir, true);
   blob_write_bytes(&blob, &shader->inputs, sizeof(*shader) - offsetof(struct ink_shader, inputs));
   const bool complete = !blob.out_of_memory;
   _mesa_sha1_compute(blob.data, blob.size, shader->sha1);
   _mesa_sha1_compute(&shader->outputs, sizeof(shader->outputs), shader->outputs_sha1);
   blob_finish(&blob);
   return complete;
}

struct ink_shader *
ink_shader_create(nir_shader *nir, uint32_t debug)
{
   struct ink_shader *shader = ink_alloc_vital(sizeof(*shader));
   if (!shader) {
      ralloc_free(nir);
      return NULL;
   }
   shader->nir = nir;

   note_captured(&shader->captured, nir->xfb_info);
   ink_nir_lower_io(shader);
   if (nir->info.stage == MESA_SHADER_COMPUTE)
      ink_nir_lower_compute(nir);
   ink_nir_lower_subgroups(nir);
   ink_nir_constant_bindings(nir);
   ink_nir_split_accesses(nir);
   ink_nir_wide_conversions(nir);
   NIR_PASS(_, nir, nir_lower_alu_to_scalar, NULL, NULL);
   clean_up(nir);
   ink_nir_hoist_uniforms(shader);
   clean_up(nir);
   if (nir->info.stage == MESA_SHADER_COMPUTE) {
      shader->storage.frame_bytes = ink_nir_split_at_barriers(nir);
      ink_nir_split_accesses(nir);
      NIR_PASS(_, nir, nir_lower_alu_to_scalar, NULL, NULL);
      clean_up(nir);
   }
   if (nir->info.stage == MESA_SHADER_TESS_CTRL) {
      ink_nir_lower_patch_barriers(shader);
      NIR_PASS(_, nir, nir_lower_alu_to_scalar, NULL, NULL);
      clean_up(nir);
   }
   lp_build_opt_nir(nir);
   clean_up(nir);
   if (nir->info.stage == MESA_SHADER_FRAGMENT)
      ink_nir_share_divisions(nir);
   ink_nir_lower_math(nir);
   clean_up(nir);
   shader->needs_gallivm = (debug & INK_DEBUG_NO_TRANSLATOR) || !ink_is_translatable(nir);
   find_properties(shader);
   ink_nir_find_copies(shader);
   shader->has_long_chains = has_long_chains(shader);
   shader->can_use_neighbours =
      !shader->reads_slopes && !shader->fetched_targets && ink_nir_can_use_neighbours(nir);
   nir_sweep(nir);

   if (!hash(shader)) {
      ink_shader_destroy(shader);
      return NULL;
   }
   return shader;
}

void
ink_shader_destroy(struct ink_shader *shader)
{
   if (shader && p_atomic_fetch_add(&shader->other_holders, -1))
      return;
   if (shader)
      ralloc_free(shader->nir);
   ink_free_vital(shader);
}
