/* SPDX-License-Identifier: MIT
 * Hands a texture instruction and its operands to the sampler.
 */
#include "jit/nir/ink_lookup.h"

#include "jit/nir/ink_derivatives.h"
#include "jit/texture/ink_sampler.h"

static void
read_sources(struct ink_values *values, const nir_tex_instr *tex, struct ink_tex_sources *sources)
{
   for (unsigned i = 0; i < tex->num_srcs; i++) {
      nir_def *def = tex->src[i].src.ssa;
      assert(def->bit_size == 32 && def->num_components <= 4);
      for (unsigned c = 0; c < def->num_components; c++) {
         ink_value value = ink_component(values, def, c);
         sources->of[tex->src[i].src_type][c] =
            ink_is_truth(values->b, value) ? ink_read_int(values->b, value) : value;
      }
   }
}

static void
add_gradients(struct ink_values *values, const nir_tex_instr *tex, struct ink_tex_sources *sources)
{
   nir_def *coords = tex->src[nir_tex_instr_src_index(tex, nir_tex_src_coord)].src.ssa;
   for (unsigned axis = 0; axis < 2; axis++) {
      ink_value *gradient = sources->of[axis ? nir_tex_src_ddy : nir_tex_src_ddx];
      for (unsigned c = 0; c < tex->coord_components - tex->is_array; c++)
         gradient[c] = ink_difference(values, tex->instr.block, nir_get_scalar(coords, c), axis);
   }
}

void
ink_emit_lookup(struct ink_values *values, nir_tex_instr *tex, ink_value mask)
{
   struct ink_sampler *sampler = values->io->sampler;
   struct ink_tex_sources sources = {0};
   read_sources(values, tex, &sources);

   nir_tex_instr lookup = *tex;
   if (values->neighbours && tex->op == nir_texop_tex &&
       ink_unit_needs_lod(&sampler->keys[tex->texture_index])) {
      lookup.op = nir_texop_txd;
      add_gradients(values, tex, &sources);
   }

   ink_value results[4];
   ink_emit_tex(values->b, sampler, &lookup, &sources, mask, results);
   for (unsigned c = 0; c < tex->def.num_components; c++) {
      assert(ink_is_divergent(values, &tex->def) || !ink_width(results[c]));
      ink_define(values, &tex->def, c, results[c]);
   }
}
