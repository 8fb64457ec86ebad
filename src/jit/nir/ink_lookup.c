/* SPDX-License-Identifier: MIT
 * Hands a texture instruction to the sampler.
 */
#include "jit/nir/ink_lookup.h"

#include "jit/texture/ink_sampler.h"

static bool
is_known_source(nir_tex_src_type type)
{
   return type == nir_tex_src_coord || type == nir_tex_src_comparator || type == nir_tex_src_bias ||
          type == nir_tex_src_lod || type == nir_tex_src_ddx || type == nir_tex_src_ddy ||
          type == nir_tex_src_offset || type == nir_tex_src_ms_index;
}

bool
ink_can_emit_lookup(const nir_tex_instr *tex)
{
   for (unsigned i = 0; i < tex->num_srcs; i++) {
      if (!is_known_source(tex->src[i].src_type))
         return false;
   }
   switch (tex->op) {
   case nir_texop_tex:
   case nir_texop_txb:
   case nir_texop_txl:
   case nir_texop_txd:
   case nir_texop_txf:
   case nir_texop_txf_ms:
   case nir_texop_txs:
   case nir_texop_tg4:
   case nir_texop_lod:
      return !tex->is_sparse;
   default:
      return false;
   }
}

void
ink_emit_lookup(struct ink_values *values, nir_tex_instr *tex, ink_value mask)
{
   struct ink_builder *b = values->b;
   struct ink_tex_sources sources = {0};
   for (unsigned i = 0; i < tex->num_srcs; i++) {
      const nir_def *def = tex->src[i].src.ssa;
      for (unsigned c = 0; c < def->num_components; c++) {
         ink_value value = ink_component(values, def, c);
         sources.of[tex->src[i].src_type][c] =
            ink_is_truth(b, value) ? ink_read_int(b, value) : value;
      }
   }

   ink_value results[4];
   ink_emit_tex(b, values->io->sampler, tex, &sources, mask, results);
   for (unsigned c = 0; c < tex->def.num_components; c++)
      ink_define(values, &tex->def, c, results[c]);
}
