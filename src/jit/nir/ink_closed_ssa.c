/* SPDX-License-Identifier: MIT
 * Makes each value leave its loop, or its side of an if, by a phi.
 *
 * Lanes leave a loop at different turns, and later turns overwrite its values. That holds even for
 * a value that is the same at every turn, because lookups and phis give nothing to inactive lanes.
 * And NIR lets a value be used after its side of an if when the other side jumps away, while the
 * translator may skip a side.
 */
#include "compiler/nir/nir_builder.h"
#include "jit/nir/ink_values.h"

/* So that they need no phis, and a constant binding stays one. */
static void
move_givens_to_start(nir_function_impl *impl)
{
   nir_block *start = nir_start_block(impl);
   nir_foreach_block(block, impl) {
      nir_foreach_instr_safe(instr, block)
      {
         if (block != start && ink_is_given(instr))
            nir_instr_move(nir_after_block_before_jump(start), instr);
      }
   }
}

static nir_def *
add_phi_after(nir_if *branch, const nir_block *side_end, nir_def *def)
{
   nir_block *after = nir_cf_node_cf_tree_next(&branch->cf_node);
   nir_builder b = nir_builder_at(nir_before_block(after));
   nir_phi_instr *phi = nir_phi_instr_create(b.shader);
   nir_def_init(&phi->instr, &phi->def, def->num_components, def->bit_size);

   /* The other side's end is never reached, even where it has no jump of its own. */
   nir_block *ends[] = {nir_if_last_then_block(branch), nir_if_last_else_block(branch)};
   for (unsigned i = 0; i < 2; i++) {
      if (ends[i]->successors[0] == after) {
         nir_phi_instr_add_src(
            phi, ends[i],
            ends[i] == side_end ? def : nir_undef(&b, def->num_components, def->bit_size));
      }
   }
   nir_instr_insert_before_block(after, &phi->instr);
   return &phi->def;
}

static void
close_side(nir_block *block)
{
   nir_if *branch = nir_cf_node_as_if(block->cf_node.parent);
   const nir_block *end = nir_if_last_then_block(branch);
   if (block->index > end->index)
      end = nir_if_last_else_block(branch);

   nir_foreach_instr(instr, block) {
      nir_def *def = nir_instr_def(instr), *phi = NULL;
      if (!def)
         continue;
      nir_foreach_use_including_if_safe(use, def)
      {
         if (nir_src_get_block(use)->index <= end->index)
            continue;
         phi = phi ? phi : add_phi_after(branch, end, def);
         nir_src_rewrite(use, phi);
      }
   }
}

static void
add_phis(nir_shader *nir, nir_function_impl *impl)
{
   move_givens_to_start(impl);
   NIR_PASS(_, nir, nir_convert_to_lcssa, false, false);

   nir_metadata_require(impl, nir_metadata_block_index);
   nir_foreach_block(block, impl) {
      if (block->cf_node.parent->type == nir_cf_node_if)
         close_side(block);
   }
   nir_metadata_preserve(impl, nir_metadata_control_flow);
   NIR_PASS(_, nir, nir_lower_phis_to_scalar, true);
}

void
ink_nir_close_ssa(nir_shader *nir)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   if (!exec_list_is_singular(&impl->body))
      add_phis(nir, impl);
   nir_index_ssa_defs(impl);
   nir_metadata_require(impl, nir_metadata_block_index);
}
