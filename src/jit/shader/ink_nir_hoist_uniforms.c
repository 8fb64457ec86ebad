/* SPDX-License-Identifier: MIT
 * Turns uniforms at constant addresses into inputs, which are loaded once for each call and need no
 * check of bounds.
 */
#include "jit/shader/ink_nir.h"

#include "compiler/nir/nir_builder.h"
#include "jit/shader/ink_shader.h"

static unsigned
index_of_uniform(struct ink_shader *shader, unsigned buffer, unsigned word)
{
   unsigned i = 0;
   while (i < shader->uniform_count &&
          (shader->uniforms[i].buffer != buffer || shader->uniforms[i].word != word))
      i++;

   if (i == shader->uniform_count) {
      shader->uniforms[i].buffer = buffer;
      shader->uniforms[i].word = word;
      shader->uniform_count++;
      shader->buffers_read |= BITFIELD_BIT(buffer);
      shader->buffer_bytes_needed[buffer] = MAX2(shader->buffer_bytes_needed[buffer], 4 * word + 4);
   }
   return i;
}

static bool
hoist(nir_builder *b, nir_intrinsic_instr *load, void *data)
{
   struct ink_shader *shader = data;
   if (load->intrinsic != nir_intrinsic_load_ubo || load->def.bit_size != 32 ||
       !nir_src_is_const(load->src[0]) || !nir_src_is_const(load->src[1]))
      return false;

   const unsigned count = load->def.num_components;
   const uint64_t buffer = nir_src_as_uint(load->src[0]), word = nir_src_as_uint(load->src[1]) / 4;
   if (buffer >= INK_MAX_UNIFORM_BUFFERS || (word + count) * 4 > INK_MAX_UNIFORM_BYTES ||
       shader->uniform_count + count > INK_MAX_HOISTED_UNIFORMS)
      return false;

   b->cursor = nir_before_instr(&load->instr);
   nir_def *components[NIR_MAX_VEC_COMPONENTS];
   for (unsigned c = 0; c < count; c++) {
      unsigned i = index_of_uniform(shader, buffer, word + c);
      components[c] = ink_nir_load_slot(b, INK_INPUT_UNIFORMS + i / 4, i % 4);
   }
   nir_def_replace(&load->def, nir_vec(b, components, count));
   return true;
}

void
ink_nir_hoist_uniforms(struct ink_shader *shader)
{
   nir_shader_intrinsics_pass(shader->nir, hoist, nir_metadata_control_flow, shader);
}
