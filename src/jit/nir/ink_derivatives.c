/* SPDX-License-Identifier: MIT
 * Takes differences within each 2x2 quad, or without quads: the instructions that lead to a
 * derivative are then repeated on the inputs of the next pixel. On a line, three lanes of each quad
 * would otherwise draw nothing.
 */
#include "jit/nir/ink_derivatives.h"

#include "jit/nir/ink_alu.h"
#include "jit/nir/ink_arrays.h"

unsigned
ink_derivative_axis(const nir_instr *instr)
{
   switch (instr->type == nir_instr_type_intrinsic ? nir_instr_as_intrinsic(instr)->intrinsic
                                                   : nir_num_intrinsics) {
   case nir_intrinsic_ddx:
   case nir_intrinsic_ddx_coarse:
   case nir_intrinsic_ddx_fine:
      return 0;
   case nir_intrinsic_ddy:
   case nir_intrinsic_ddy_coarse:
   case nir_intrinsic_ddy_fine:
      return 1;
   default:
      return INK_NO_AXIS;
   }
}

static ink_value
quad_difference(struct ink_builder *b, ink_value value, unsigned axis)
{
   if (!ink_width(value))
      return ink_sub(b, value, value);

   const int step = 1 << axis;
   int from[INK_MAX_LANES], to[INK_MAX_LANES];
   for (int lane = 0; lane < (int)b->lanes; lane++) {
      from[lane] = lane & ~step;
      to[lane] = lane | step;
   }
   return ink_sub(b, ink_shuffle(b, value, NULL, to, b->lanes),
                  ink_shuffle(b, value, NULL, from, b->lanes));
}

struct repetition {
   struct ink_values *neighbour;
   const nir_block *block;
};

static bool
repeat(nir_src *source, void *data)
{
   const struct repetition *r = data;
   nir_instr *instr = source->ssa->parent_instr;
   struct ink_def *def = &r->neighbour->defs[source->ssa->index];
   if (ink_is_given(instr) || def->repeated_in == r->block)
      return true;

   def->repeated_in = r->block;
   nir_foreach_src(instr, repeat, data);
   if (instr->type == nir_instr_type_alu)
      ink_emit_alu(r->neighbour, nir_instr_as_alu(instr));
   else
      ink_emit_constant_load(r->neighbour, nir_instr_as_intrinsic(instr));
   return true;
}

ink_value
ink_difference(struct ink_values *values, const nir_block *block, nir_scalar value, unsigned axis)
{
   struct ink_builder *b = values->b;
   ink_value here = ink_read_float(b, ink_component(values, value.def, value.comp));
   if (!values->neighbours)
      return quad_difference(b, here, axis);

   struct repetition repetition = {&values->neighbours[axis], block};
   nir_src source = nir_src_for_ssa(value.def);
   repeat(&source, &repetition);
   ink_value there = ink_component(repetition.neighbour, value.def, value.comp);
   return ink_sub(b, ink_read_float(b, there), here);
}

static bool
source_is_repeatable(nir_src *source, void *data)
{
   return source->ssa->parent_instr->pass_flags;
}

static bool
is_pure(const nir_instr *instr)
{
   return instr->type == nir_instr_type_alu || ink_is_given(instr) || ink_is_constant_load(instr);
}

bool
ink_can_use_neighbours(nir_shader *nir)
{
   nir_foreach_block(block, nir_shader_get_entrypoint(nir)) {
      nir_foreach_instr(instr, block) {
         const nir_tex_instr *tex =
            instr->type == nir_instr_type_tex ? nir_instr_as_tex(instr) : NULL;
         const bool is_implicit = tex && nir_tex_instr_has_implicit_derivative(tex);
         const bool can_repeat_sources = nir_foreach_src(instr, source_is_repeatable, NULL);

         instr->pass_flags = is_pure(instr) && can_repeat_sources;
         if ((is_implicit || ink_is_derivative(instr)) && !can_repeat_sources)
            return false;
         if (is_implicit && tex->op != nir_texop_tex)
            return false;
      }
   }
   return true;
}
