/* SPDX-License-Identifier: MIT
 * Removes a control shader's barriers. GLSL allows them only at the top level of main(), so they
 * cut it into phases that follow each other. Each phase goes under `if (phase == n)`, and the
 * caller runs all invocations of one phase before any of the next. A value that a later phase uses
 * is saved in the patch's record, in words of the invocation's own.
 */
#include "jit/shader/ink_nir_patch.h"

static bool
is_barrier(nir_instr *instr)
{
   return instr->type == nir_instr_type_intrinsic &&
          nir_instr_as_intrinsic(instr)->intrinsic == nir_intrinsic_barrier &&
          nir_intrinsic_execution_scope(nir_instr_as_intrinsic(instr)) != SCOPE_NONE;
}

static nir_instr *
first_barrier(nir_function_impl *impl)
{
   nir_foreach_block(block, impl) {
      nir_foreach_instr(instr, block) {
         if (is_barrier(instr))
            return instr;
      }
   }
   return NULL;
}

/* Draws with such a shader are refused. */
static bool
remove_if_nested(nir_builder *b, nir_intrinsic_instr *intrinsic, void *data)
{
   if (!is_barrier(&intrinsic->instr) ||
       intrinsic->instr.block->cf_node.parent->type == nir_cf_node_function)
      return false;
   nir_instr_remove(&intrinsic->instr);
   return true;
}

/* Returns where the next phase starts. */
static nir_cursor
enclose_phase(nir_function_impl *impl, nir_cursor start, nir_instr *barrier, unsigned phase)
{
   nir_cf_list body;
   nir_cf_extract(&body, start, barrier ? nir_before_instr(barrier) : nir_after_impl(impl));

   nir_builder b = nir_builder_at(barrier ? nir_instr_remove(barrier) : nir_after_impl(impl));
   nir_if *branch =
      nir_push_if(&b, nir_ieq_imm(&b, ink_nir_load_slot(&b, INK_INPUT_INVOCATION, 1), phase));
   nir_cf_reinsert(&body, b.cursor);
   return nir_after_cf_node(&branch->cf_node);
}

static const nir_cf_node *
phase_of(const nir_block *block)
{
   const nir_cf_node *node = &block->cf_node;
   while (node->parent->type != nir_cf_node_function)
      node = node->parent;
   return node;
}

static nir_def *
saved_address(nir_builder *b, const struct ink_patch_interface *patch, unsigned word)
{
   nir_def *inputs = nir_imul_imm(b, ink_nir_load_slot(b, INK_INPUT_PATCH, 3),
                                  ink_patch_row_words(&patch->inputs));
   nir_def *own = nir_iadd(b, inputs, ink_nir_load_slot(b, INK_INPUT_INVOCATION, 0));
   const unsigned first = ink_patch_row(&patch->outputs, patch->invocations);
   return ink_nir_patch_address(b, nir_iadd_imm(b, own, first + word * patch->invocations));
}

/* Returns the first of the words that the value takes. */
static unsigned
save(nir_builder *b, struct ink_patch_interface *patch, nir_def *value)
{
   const unsigned first = patch->saved_words;
   b->cursor = nir_after_instr_and_phis(value->parent_instr);
   for (unsigned c = 0; c < value->num_components; c++) {
      nir_def *part = nir_channel(b, value, c);
      nir_def *words = value->bit_size == 64  ? nir_unpack_64_2x32(b, part)
                       : value->bit_size == 1 ? nir_b2i32(b, part)
                                              : nir_u2u32(b, part);
      for (unsigned i = 0; i < words->num_components; i++)
         nir_store_global(b, saved_address(b, patch, patch->saved_words++), 4,
                          nir_channel(b, words, i), 1);
   }
   return first;
}

static nir_def *
restore(nir_builder *b, const struct ink_patch_interface *patch, const nir_def *value,
        unsigned word)
{
   nir_def *parts[NIR_MAX_VEC_COMPONENTS];
   for (unsigned c = 0; c < value->num_components; c++) {
      nir_def *low = nir_load_global(b, saved_address(b, patch, word++), 4, 1, 32);
      if (value->bit_size == 64) {
         nir_def *high = nir_load_global(b, saved_address(b, patch, word++), 4, 1, 32);
         parts[c] = nir_pack_64_2x32_split(b, low, high);
      } else {
         parts[c] =
            value->bit_size == 1 ? nir_ine_imm(b, low, 0) : nir_u2uN(b, low, value->bit_size);
      }
   }
   return nir_vec(b, parts, value->num_components);
}

static bool
is_free_to_repeat(const nir_instr *instr)
{
   return instr->type == nir_instr_type_load_const || instr->type == nir_instr_type_undef;
}

static nir_def *
repeat(nir_builder *b, const nir_instr *instr)
{
   nir_instr *copy = nir_instr_clone(b->shader, instr);
   nir_builder_instr_insert(b, copy);
   return nir_instr_def(copy);
}

static bool
is_used_in_later_phase(nir_def *value)
{
   nir_foreach_use_including_if(use, value)
   {
      if (phase_of(nir_cursor_current_block(nir_before_src(use))) !=
          phase_of(value->parent_instr->block))
         return true;
   }
   return false;
}

static bool
carry_across_phases(nir_builder *b, nir_instr *instr, void *data)
{
   struct ink_patch_interface *patch = data;
   nir_def *value = nir_instr_def(instr);
   const nir_cf_node *phase = phase_of(instr->block);
   if (!value || phase->type != nir_cf_node_if || !is_used_in_later_phase(value))
      return false;

   const unsigned word = is_free_to_repeat(instr) ? 0 : save(b, patch, value);
   nir_foreach_use_including_if_safe(use, value)
   {
      b->cursor = nir_before_src(use);
      if (phase_of(nir_cursor_current_block(b->cursor)) != phase)
         nir_src_rewrite(use, is_free_to_repeat(instr) ? repeat(b, instr)
                                                       : restore(b, patch, value, word));
   }
   return true;
}

void
ink_nir_split_phases(struct ink_shader *shader)
{
   nir_shader *nir = shader->nir;
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   shader->patch.phases = 1;
   shader->has_nested_barrier =
      nir_shader_intrinsics_pass(nir, remove_if_nested, nir_metadata_control_flow, NULL);
   if (!first_barrier(impl))
      return;

   /* Local arrays become values, which can be saved. */
   NIR_PASS(_, nir, nir_lower_indirect_derefs, nir_var_function_temp, UINT32_MAX);
   NIR_PASS(_, nir, nir_lower_vars_to_ssa);
   NIR_PASS(_, nir, nir_opt_dce);

   nir_cursor start = nir_before_impl(impl);
   for (nir_instr *barrier; (barrier = first_barrier(impl)); shader->patch.phases++)
      start = enclose_phase(impl, start, barrier, shader->patch.phases - 1);
   enclose_phase(impl, start, NULL, shader->patch.phases - 1);
   nir_metadata_preserve(impl, nir_metadata_none);

   nir_rematerialize_derefs_in_use_blocks_impl(impl);
   nir_shader_instructions_pass(nir, carry_across_phases, nir_metadata_none, &shader->patch);
}
