/* SPDX-License-Identifier: MIT
 * Takes derivatives without quads: the instructions that lead to one are repeated on the inputs of
 * the next pixel. On a line, three lanes of each quad would otherwise draw nothing.
 */
#include "jit/shader/ink_nir.h"

#include "compiler/nir/nir_builder.h"
#include "jit/shader/ink_shader.h"

#define NO_AXIS 2

static unsigned
derivative_axis(nir_instr *instr)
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
      return NO_AXIS;
   }
}

static bool
is_intrinsic(nir_instr *instr, nir_intrinsic_op op)
{
   return instr->type == nir_instr_type_intrinsic && nir_instr_as_intrinsic(instr)->intrinsic == op;
}

static bool
is_implicit_lookup(nir_instr *instr)
{
   return instr->type == nir_instr_type_tex &&
          nir_tex_instr_has_implicit_derivative(nir_instr_as_tex(instr));
}

static bool
source_is_marked(nir_src *source, void *data)
{
   return source->ssa->parent_instr->pass_flags;
}

static bool
is_repeatable(nir_instr *instr)
{
   const bool is_pure =
      instr->type == nir_instr_type_alu || instr->type == nir_instr_type_load_const ||
      instr->type == nir_instr_type_undef || is_intrinsic(instr, nir_intrinsic_load_input) ||
      is_intrinsic(instr, nir_intrinsic_load_ubo);
   return is_pure && nir_foreach_src(instr, source_is_marked, NULL);
}

static bool
can_give_gradients(nir_tex_instr *tex)
{
   return tex->op == nir_texop_tex &&
          nir_tex_instr_src_index(tex, nir_tex_src_texture_offset) < 0 &&
          nir_foreach_src(&tex->instr, source_is_marked, NULL);
}

bool
ink_nir_can_use_neighbours(nir_shader *nir)
{
   nir_foreach_block(block, nir_shader_get_entrypoint(nir)) {
      nir_foreach_instr(instr, block) {
         instr->pass_flags = is_repeatable(instr);
         if (derivative_axis(instr) != NO_AXIS && !nir_foreach_src(instr, source_is_marked, NULL))
            return false;
         if (is_implicit_lookup(instr) && !can_give_gradients(nir_instr_as_tex(instr)))
            return false;
      }
   }
   return true;
}

/* For each value, by its index, the same value at the next pixel along each axis. */
struct twins {
   nir_def *beside[2];
};

struct repetition {
   struct twins *twins;
   unsigned axis;
};

static bool
move_source(nir_src *source, void *data)
{
   const struct repetition *r = data;
   source->ssa = r->twins[source->ssa->index].beside[r->axis];
   return true;
}

/* What no derivative uses is removed afterwards. */
static void
repeat(nir_builder *b, nir_instr *instr, struct twins *twins)
{
   for (unsigned axis = 0; axis < 2; axis++) {
      nir_instr *copy = nir_instr_clone(b->shader, instr);
      nir_foreach_src(copy, move_source, &(struct repetition){twins, axis});
      if (is_intrinsic(copy, nir_intrinsic_load_input)) {
         nir_intrinsic_instr *load = nir_instr_as_intrinsic(copy);
         if (nir_intrinsic_base(load) <= INK_INPUT_FRAG_COORD)
            nir_intrinsic_set_base(load,
                                   nir_intrinsic_base(load) + (int)(axis + 1) * INK_INPUT_SLOTS);
      }
      nir_builder_instr_insert(b, copy);
      twins[nir_instr_def(instr)->index].beside[axis] = nir_instr_def(copy);
   }
}

static nir_def *
difference(nir_builder *b, const struct twins *twins, nir_def *value, unsigned axis)
{
   return nir_fadd(b, twins[value->index].beside[axis], nir_fneg(b, value));
}

static void
add_gradients(nir_builder *b, nir_tex_instr *tex, const struct twins *twins)
{
   nir_def *coords = tex->src[nir_tex_instr_src_index(tex, nir_tex_src_coord)].src.ssa;
   for (unsigned axis = 0; axis < 2; axis++) {
      nir_def *gradient = nir_trim_vector(b, difference(b, twins, coords, axis),
                                          tex->coord_components - tex->is_array);
      nir_tex_instr_add_src(tex, axis ? nir_tex_src_ddy : nir_tex_src_ddx, gradient);
   }
   tex->op = nir_texop_txd;
}

bool
ink_nir_use_neighbours(nir_shader *nir, uint32_t units)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   nir_index_ssa_defs(impl);
   struct twins *twins = calloc(impl->ssa_alloc + 1, sizeof(*twins));
   if (!twins || !ink_nir_can_use_neighbours(nir)) {
      free(twins);
      return false;
   }

   nir_builder b = nir_builder_create(impl);
   nir_foreach_block(block, impl) {
      nir_foreach_instr_safe(instr, block)
      {
         b.cursor = nir_before_instr(instr);
         if (instr->pass_flags) {
            repeat(&b, instr, twins);
         } else if (derivative_axis(instr) != NO_AXIS) {
            nir_intrinsic_instr *derivative = nir_instr_as_intrinsic(instr);
            nir_def_replace(&derivative->def,
                            difference(&b, twins, derivative->src[0].ssa, derivative_axis(instr)));
         } else if (is_implicit_lookup(instr) &&
                    (units >> nir_instr_as_tex(instr)->texture_index & 1)) {
            add_gradients(&b, nir_instr_as_tex(instr), twins);
         }
      }
   }
   free(twins);
   nir_metadata_preserve(impl, nir_metadata_control_flow);
   NIR_PASS(_, nir, nir_opt_dce);
   return true;
}
