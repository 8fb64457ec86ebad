/* SPDX-License-Identifier: MIT
 * Everything starts out uniform, and divergence spreads from the inputs until nothing changes.
 *
 * nir_divergence_analysis() does not fit. Here an input is uniform whenever the function at hand
 * has it as a scalar, and a lookup always gives a vector.
 */
#include "jit/nir/ink_divergence.h"

#include "jit/storage/ink_access.h"

struct search {
   const struct ink_shader_io *io;
   bool progress;
};

struct place {
   nir_loop *loop; /* the innermost */
   bool divided;   /* a divergent if lies between that loop and here */
};

static void
mark(struct search *search, bool *flag, bool divergent)
{
   search->progress |= divergent && !*flag;
   *flag |= divergent;
}

static bool
is_uniform(nir_src *source, void *data)
{
   return !source->ssa->divergent;
}

/* Whether lanes may reach a block with phis by different ways, or at different times. */
static bool
lanes_meet_in(nir_block *block)
{
   nir_cf_node *before = nir_cf_node_prev(&block->cf_node), *parent = block->cf_node.parent;
   if (!before)
      return parent->type == nir_cf_node_loop && nir_cf_node_as_loop(parent)->divergent_continue;
   return before->type == nir_cf_node_if ? nir_cf_node_as_if(before)->condition.ssa->divergent
                                         : nir_cf_node_as_loop(before)->divergent_break;
}

static bool
diverges_by_itself(const struct search *search, nir_instr *instr)
{
   if (instr->type == nir_instr_type_phi)
      return lanes_meet_in(instr->block);
   if (instr->type == nir_instr_type_tex)
      return nir_instr_as_tex(instr)->op != nir_texop_txs;
   if (instr->type != nir_instr_type_intrinsic)
      return false;

   nir_intrinsic_instr *load = nir_instr_as_intrinsic(instr);
   if (load->intrinsic != nir_intrinsic_load_input) {
      const struct ink_memory_op access = ink_describe_access(load);
      return load->intrinsic == nir_intrinsic_decl_reg || ink_access_diverges(&access);
   }
   ink_value input = search->io->inputs[nir_intrinsic_base(load)][nir_intrinsic_component(load)];
   return input && ink_width(input);
}

static void
visit_instruction(struct search *search, nir_instr *instr, struct place place)
{
   nir_def *def = nir_instr_def(instr);
   if (def) {
      mark(search, &def->divergent,
           diverges_by_itself(search, instr) || !nir_foreach_src(instr, is_uniform, NULL));
   } else if (instr->type == nir_instr_type_jump && place.loop) {
      /* While some lanes wait for the next turn, no jump takes all. */
      const bool partial = place.divided || place.loop->divergent_continue;
      const bool breaks = nir_instr_as_jump(instr)->type == nir_jump_break;
      mark(search, breaks ? &place.loop->divergent_break : &place.loop->divergent_continue,
           partial);
   }
}

static void
visit_list(struct search *search, struct exec_list *list, struct place place)
{
   foreach_list_typed(nir_cf_node, node, node, list) {
      if (node->type == nir_cf_node_block) {
         nir_foreach_instr(instr, nir_cf_node_as_block(node))
            visit_instruction(search, instr, place);
      } else if (node->type == nir_cf_node_if) {
         nir_if *branch = nir_cf_node_as_if(node);
         const struct place inside = {place.loop,
                                      place.divided || branch->condition.ssa->divergent};
         visit_list(search, &branch->then_list, inside);
         visit_list(search, &branch->else_list, inside);
      } else {
         nir_loop *loop = nir_cf_node_as_loop(node);
         visit_list(search, &loop->body, (struct place){loop, false});
      }
   }
}

void
ink_find_divergence(nir_function_impl *impl, const struct ink_shader_io *io)
{
   nir_foreach_block(block, impl) {
      nir_loop *loop = nir_block_get_following_loop(block);
      if (loop)
         loop->divergent_break = loop->divergent_continue = false;
      nir_foreach_instr(instr, block) {
         if (nir_instr_def(instr))
            nir_instr_def(instr)->divergent = false;
      }
   }

   struct search search = {io, true};
   while (search.progress) {
      search.progress = false;
      visit_list(&search, &impl->body, (struct place){0});
   }
}
