/* SPDX-License-Identifier: MIT
 * Finds the values that are used beyond their loop or their side of an if.
 */
#include "jit/nir/ink_escapes.h"

#include "compiler/nir/nir_builder.h"

/* Of the list of blocks that this one is in. */
static const nir_block *
last_block(const nir_block *block)
{
   nir_cf_node *parent = block->cf_node.parent;
   if (parent->type == nir_cf_node_loop)
      return nir_loop_last_block(nir_cf_node_as_loop(parent));

   const nir_block *last = nir_if_last_then_block(nir_cf_node_as_if(parent));
   return block->index <= last->index ? last : nir_if_last_else_block(nir_cf_node_as_if(parent));
}

bool
ink_escapes(const nir_def *def)
{
   const nir_instr *instr = def->parent_instr;
   if (instr->block->cf_node.parent->type == nir_cf_node_function ||
       instr->type == nir_instr_type_load_const)
      return false;

   const nir_block *last = last_block(instr->block);
   nir_foreach_use_including_if(use, def)
   {
      if (nir_src_get_block(use)->index > last->index)
         return true;
   }
   return false;
}

static void
move_to_register(nir_builder *b, nir_def *def)
{
   nir_def *reg = nir_decl_reg(b, def->num_components, def->bit_size, 0);
   nir_rewrite_uses_to_load_reg(b, def, reg);
   b->cursor = nir_after_instr_and_phis(def->parent_instr);
   nir_store_reg(b, def, reg);
}

void
ink_move_escapes_to_registers(nir_shader *nir)
{
   /* What changes in a loop then leaves it by a phi, and no deref leaves its block. */
   NIR_PASS(_, nir, nir_convert_to_lcssa, true, true);
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   nir_rematerialize_derefs_in_use_blocks_impl(impl);
   nir_metadata_require(impl, nir_metadata_block_index);

   nir_builder b = nir_builder_create(impl);
   nir_foreach_block(block, impl) {
      nir_foreach_instr(instr, block) {
         if (nir_instr_def(instr) && ink_escapes(nir_instr_def(instr)))
            move_to_register(&b, nir_instr_def(instr));
      }
   }
   nir_metadata_preserve(impl, nir_metadata_control_flow);
}
