/* SPDX-License-Identifier: MIT
 * Finds what a lowered shader reads, writes and costs.
 */
#include "jit/shader/ink_nir.h"

#include "compiler/nir/nir_xfb_info.h"
#include "jit/nir/ink_activation.h"
#include "jit/nir/ink_alu.h"
#include "jit/nir/ink_derivatives.h"
#include "jit/shader/ink_shader.h"
#include "jit/storage/ink_access.h"

/* In arithmetic instructions. */
#define LONGEST_DOUBLED 2000
#define LOOKUP_LENGTH   150

static void
note_access(struct ink_shader *shader, nir_intrinsic_instr *intrinsic)
{
   const struct ink_memory_op access = ink_describe_access(intrinsic);
   const bool writes = access.kind == INK_OP_STORE || access.kind == INK_OP_ATOMIC;
   struct ink_storage_use *use = &shader->storage;

   if (access.memory == INK_MEMORY_BUFFER) {
      use->buffers |= BITFIELD_BIT(access.index);
      use->written_buffers |= (uint32_t)writes << access.index;
   } else if (access.memory == INK_MEMORY_IMAGE) {
      use->images |= BITFIELD_BIT(access.index);
      use->written_images |= (uint32_t)writes << access.index;
   } else if (access.memory == INK_MEMORY_SHARED) {
      use->shared_bytes = align(MAX2(shader->nir->info.shared_size, 1), 4);
   }
   shader->has_side_effects = use->written_buffers || use->written_images;
   shader->cost += 20;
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
   if (ink_is_access(intrinsic))
      note_access(shader, intrinsic);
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
   case nir_intrinsic_begin_invocation_interlock:
      shader->is_interlocked = true;
      break;
   case nir_intrinsic_shader_clock:
      shader->needs_watch = true;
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
            shader->cost += ink_alu_length(nir_instr_as_alu(instr)) * (in_loop ? 8 : 1);
      }
   }
   shader->takes_derivatives |= ink_shader_reads(shader, INK_INPUT_DERIVATIVES) != 0;
   for (unsigned i = 0; i <= PIPE_MAX_COLOR_BUFS; i++)
      shader->fetched_targets |= (ink_shader_reads(shader, INK_INPUT_FETCHED + i) != 0) << i;
}

/* The largest shaders would take too long to compile twice over. */
static bool
may_double_lanes(const struct ink_shader *shader)
{
   unsigned length = 0;
   nir_foreach_block(block, nir_shader_get_entrypoint(shader->nir)) {
      nir_foreach_instr(instr, block)
         length += instr->type == nir_instr_type_tex   ? LOOKUP_LENGTH
                   : instr->type == nir_instr_type_alu ? ink_alu_length(nir_instr_as_alu(instr))
                                                       : 0;
   }
   return !shader->nir->scratch_size && length < LONGEST_DOUBLED;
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

void
ink_nir_gather_info(struct ink_shader *shader)
{
   nir_shader *nir = shader->nir;
   note_captured(&shader->captured, nir->xfb_info);
   find_properties(shader);

   const unsigned scratch_words = DIV_ROUND_UP(nir->scratch_size, 4);
   const bool control_waits = shader->storage.frame_bytes && shader->patch.invocations;
   shader->own_scratch_words = shader->storage.frame_bytes ? 0 : scratch_words;
   shader->needs_watch |=
      shader->has_loops || control_waits || shader->own_scratch_words > INK_MAX_STACK_SCRATCH;
   shader->doubles_lanes = shader->has_loops && may_double_lanes(shader);
   shader->can_use_neighbours = nir->info.stage == MESA_SHADER_FRAGMENT && !shader->reads_slopes &&
                                !shader->fetched_targets && ink_can_use_neighbours(nir);
}
