/* SPDX-License-Identifier: MIT
 * Gives each invocation one budget of loop iterations, so that an endless loop ends.
 */
#include "jit/shader/ink_nir.h"

#include "compiler/nir/nir_builder.h"
#include "jit/shader/ink_shader.h"

static void
spend_iteration(nir_builder *b, nir_loop *loop, nir_variable *budget)
{
   /* The new break is one more way into the block after the loop, which its phis would miss. */
   nir_lower_phis_to_regs_block(nir_cf_node_cf_tree_next(&loop->cf_node));

   b->cursor = nir_after_phis(nir_loop_first_block(loop));
   nir_def *left = nir_load_var(b, budget);
   nir_break_if(b, nir_ieq_imm(b, left, 0));
   nir_store_var(b, budget, nir_iadd_imm(b, left, -1), 1);
}

static bool
limit_list(nir_builder *b, struct exec_list *list, nir_variable *budget)
{
   bool found = false;
   foreach_list_typed(nir_cf_node, node, node, list) {
      if (node->type == nir_cf_node_if) {
         found |= limit_list(b, &nir_cf_node_as_if(node)->then_list, budget);
         found |= limit_list(b, &nir_cf_node_as_if(node)->else_list, budget);
      } else if (node->type == nir_cf_node_loop) {
         limit_list(b, &nir_cf_node_as_loop(node)->body, budget);
         spend_iteration(b, nir_cf_node_as_loop(node), budget);
         found = true;
      }
   }
   return found;
}

void
ink_nir_limit_loops(nir_shader *nir)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   nir_builder b = nir_builder_create(impl);
   nir_variable *budget = nir_local_variable_create(impl, glsl_uint_type(), "iterations_left");

   NIR_PASS(_, nir, nir_convert_to_lcssa, false, false);
   if (limit_list(&b, &impl->body, budget)) {
      b.cursor = nir_before_impl(impl);
      nir_store_var(&b, budget, nir_imm_int(&b, INK_MAX_ITERATIONS), 1);
      nir_metadata_preserve(impl, nir_metadata_none);
      nir_lower_reg_intrinsics_to_ssa_impl(impl);
      NIR_PASS(_, nir, nir_lower_vars_to_ssa);
   }
   NIR_PASS(_, nir, nir_remove_dead_variables, nir_var_function_temp, NULL);
}
