/* SPDX-License-Identifier: MIT
 * Everything starts out uniform, and divergence spreads from the inputs until nothing changes.
 *
 * nir_divergence_analysis() does not fit. It writes to the NIR, and it takes for uniform what GLSL
 * calls so, where our lanes mix primitives, instances and work groups. Here an input is uniform
 * only if the function at hand has it as a scalar.
 */
#include "jit/nir/ink_divergence.h"

#include "jit/nir/ink_derivatives.h"
#include "jit/storage/ink_access.h"

struct search {
   struct ink_values *values;
   struct ink_divergent_jumps *loops;
   bool progress;
};

struct place {
   struct ink_divergent_jumps *loop; /* the innermost */
   bool divided;                     /* a divergent if lies between that loop and here */
};

/* Only what changes inside a loop can bear on an instruction that has been visited. */
static void
mark(struct search *search, struct place place, bool *flag, bool divergent)
{
   search->progress |= place.loop && divergent && !*flag;
   *flag |= divergent;
}

static bool
is_uniform(nir_src *source, void *values)
{
   return !ink_is_divergent(values, source->ssa);
}

/* Whether lanes may reach a block with phis by different ways, or at different times. */
static bool
lanes_meet_in(const struct search *search, nir_block *block)
{
   nir_cf_node *before = nir_cf_node_prev(&block->cf_node);
   if (!before)
      return search->loops[block->index].continues;
   if (before->type == nir_cf_node_loop)
      return search->loops[nir_loop_first_block(nir_cf_node_as_loop(before))->index].breaks;
   return block->predecessors->entries > 1 &&
          ink_is_divergent(search->values, nir_cf_node_as_if(before)->condition.ssa);
}

static bool
intrinsic_diverges(const struct ink_values *values, nir_intrinsic_instr *intrinsic)
{
   if (intrinsic->intrinsic == nir_intrinsic_load_input)
      return ink_width(ink_component(values, &intrinsic->def, 0)) != 0;
   if (ink_is_derivative(&intrinsic->instr))
      return values->neighbours != NULL;
   return intrinsic->intrinsic == nir_intrinsic_load_scratch || ink_access_diverges(intrinsic);
}

static bool
diverges_by_itself(const struct search *search, nir_instr *instr)
{
   switch (instr->type) {
   case nir_instr_type_phi:
      return lanes_meet_in(search, instr->block);
   case nir_instr_type_tex: {
      const nir_texop op = nir_instr_as_tex(instr)->op;
      return op != nir_texop_txs && op != nir_texop_query_levels && op != nir_texop_texture_samples;
   }
   case nir_instr_type_intrinsic:
      return intrinsic_diverges(search->values, nir_instr_as_intrinsic(instr));
   default:
      return false;
   }
}

static void
visit_instruction(struct search *search, nir_instr *instr, struct place place)
{
   const nir_def *def = nir_instr_def(instr);
   if (def && !ink_is_divergent(search->values, def)) {
      mark(search, place, &search->values->defs[def->index].divergent,
           diverges_by_itself(search, instr) ||
              !nir_foreach_src(instr, is_uniform, search->values));
   } else if (instr->type == nir_instr_type_jump && place.loop) {
      /* While some lanes wait for the next turn, no jump takes all. */
      const bool breaks = nir_instr_as_jump(instr)->type == nir_jump_break;
      mark(search, place, breaks ? &place.loop->breaks : &place.loop->continues,
           place.divided || place.loop->continues);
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
         const struct place inside = {
            place.loop, place.divided || ink_is_divergent(search->values, branch->condition.ssa)};
         visit_list(search, &branch->then_list, inside);
         visit_list(search, &branch->else_list, inside);
      } else {
         nir_loop *loop = nir_cf_node_as_loop(node);
         visit_list(search, &loop->body,
                    (struct place){&search->loops[nir_loop_first_block(loop)->index], false});
      }
   }
}

void
ink_find_divergence(struct ink_values *values, nir_function_impl *impl,
                    struct ink_divergent_jumps *loops)
{
   struct search search = {values, loops, true};
   while (search.progress) {
      search.progress = false;
      visit_list(&search, &impl->body, (struct place){0});
   }
}
