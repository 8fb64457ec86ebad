/* SPDX-License-Identifier: MIT
 * Turns x / y into x * (1 / y) where the reciprocal serves several divisions.
 *
 * That moves the quotient by about an ulp, which GLSL allows. But programs count on 21.0 / 7.0
 * being 3.0 where they round it, compare it or look a texel up with it. So a value must stay exact
 * unless all that it does is to go smoothly into a colour.
 */
#include "jit/shader/ink_nir.h"

#include "compiler/nir/nir_builder.h"

/* An instruction's pass_flags. */
enum {
   EXACT = 1,
   REPLACED = 2
};

static bool
is_smooth(nir_op op)
{
   switch (op) {
   case nir_op_fadd:
   case nir_op_fmul:
   case nir_op_fdiv:
   case nir_op_frcp:
   case nir_op_fneg:
   case nir_op_fabs:
   case nir_op_fmin:
   case nir_op_fmax:
   case nir_op_fsat:
   case nir_op_fsqrt:
   case nir_op_frsq:
   case nir_op_fexp2:
   case nir_op_flog2:
   case nir_op_fpow:
   case nir_op_fsin:
   case nir_op_fcos:
   case nir_op_b32csel: /* whose condition comes from a comparison */
      return true;
   default:
      return nir_op_is_vec_or_mov(op);
   }
}

static bool
stores_color(const nir_intrinsic_instr *intrinsic)
{
   if (intrinsic->intrinsic != nir_intrinsic_store_output)
      return false;
   const int slot = nir_intrinsic_base(intrinsic);
   return slot == FRAG_RESULT_COLOR || slot >= FRAG_RESULT_DATA0;
}

static bool
needs_exact_sources(nir_instr *instr)
{
   if (instr->pass_flags & EXACT)
      return true;
   if (instr->type == nir_instr_type_alu)
      return nir_instr_as_alu(instr)->exact || !is_smooth(nir_instr_as_alu(instr)->op);
   if (instr->type == nir_instr_type_intrinsic)
      return !stores_color(nir_instr_as_intrinsic(instr));
   return instr->type != nir_instr_type_phi;
}

static bool
mark_exact(nir_src *source, void *progress)
{
   *(bool *)progress |= !(source->ssa->parent_instr->pass_flags & EXACT);
   source->ssa->parent_instr->pass_flags |= EXACT;
   return true;
}

static void
find_exact(nir_function_impl *impl)
{
   for (bool progress = true; progress;) {
      progress = false;
      nir_foreach_block_reverse(block, impl)
      {
         nir_foreach_instr_reverse(instr, block)
         {
            if (needs_exact_sources(instr))
               nir_foreach_src(instr, mark_exact, &progress);
         }
      }
   }
}

static bool
may_move(nir_instr *instr)
{
   if (instr->type != nir_instr_type_alu || (instr->pass_flags & EXACT))
      return false;
   const nir_alu_instr *alu = nir_instr_as_alu(instr);
   return alu->op == nir_op_fdiv && !alu->exact && alu->def.bit_size == 32 &&
          alu->def.num_components == 1;
}

static bool
shares_divisor(nir_alu_instr *division)
{
   nir_foreach_use(use, division->src[1].src.ssa)
   {
      nir_instr *other = nir_src_parent_instr(use);
      if (other != &division->instr && other->block == division->instr.block && may_move(other) &&
          nir_alu_srcs_equal(division, nir_instr_as_alu(other), 1, 1))
         return true;
   }
   return false;
}

/* Equal reciprocals are merged by a later pass. */
static bool
replace(nir_builder *b, nir_alu_instr *alu, void *data)
{
   if (!(alu->instr.pass_flags & REPLACED))
      return false;
   b->cursor = nir_before_instr(&alu->instr);
   nir_def *reciprocal = nir_frcp(b, nir_ssa_for_alu_src(b, alu, 1));
   nir_def_replace(&alu->def, nir_fmul(b, nir_ssa_for_alu_src(b, alu, 0), reciprocal));
   return true;
}

bool
ink_nir_share_divisions(nir_shader *nir)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   nir_shader_clear_pass_flags(nir);
   find_exact(impl);
   nir_foreach_block(block, impl) {
      nir_foreach_instr(instr, block) {
         if (may_move(instr) && shares_divisor(nir_instr_as_alu(instr)))
            instr->pass_flags |= REPLACED;
      }
   }
   return nir_shader_alu_pass(nir, replace, nir_metadata_control_flow, NULL);
}
