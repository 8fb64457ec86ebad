/* SPDX-License-Identifier: MIT
 * Translates a shader's control flow for a vector of invocations, one in each lane.
 *
 * A value is uniform if all lanes agree on it, and is then a scalar; else it is divergent. The
 * active lanes are those that would be at this instruction if each ran alone. Arithmetic runs on
 * all lanes, since each result has a place of its own. Only where ways meet, in a phi, must the
 * inactive lanes keep what they have. So a phi is a variable, and each edge that leads to it stores
 * to it: under the mask of active lanes if others may have come by another edge, else whole.
 *
 * A uniform if is a branch. A divergent one runs both sides, each with its own lanes, and skips a
 * costly side that has none. A break or continue that only some lanes take makes them inactive and
 * goes to the end of the innermost divergent side, or of the turn. A loop turns while it has lanes.
 *
 * A discarded lane is no longer alive, but stays active outside loops: its quad may still take
 * derivatives. What an inactive lane holds never depends on the lanes of other quads.
 */
#include "jit/nir/ink_translate.h"

#include "jit/ir/ink_flow.h"
#include "jit/nir/ink_alu.h"
#include "jit/nir/ink_arrays.h"
#include "jit/nir/ink_divergence.h"
#include "jit/nir/ink_lookup.h"
#include "jit/nir/ink_mask.h"
#include "jit/storage/ink_access.h"

/* In instructions. Less is quicker to run than to guess wrongly about. */
#define COST_WORTH_SKIPPING 20

struct loop {
   nir_loop *nir;
   ink_label next_turn, exit;
   ink_value waiting; /* a mask variable: the lanes that have met a divergent continue */
};

/* Where in the shader's nesting an instruction is. */
struct scope {
   struct loop *loop;
   ink_label side_end; /* of the innermost divergent if inside that loop, or NULL */
   bool masks_phis;    /* of the if that this list of blocks is a side of */
   bool is_partial;    /* some lanes that entered the shader may be inactive */
};

struct translation {
   struct ink_values values;
   struct ink_builder *b;
   ink_value active, alive; /* mask variables */
   bool discards;
   unsigned cost_left;
   ink_label end;
};

static ink_value
is_active(struct translation *t)
{
   return ink_read_truth(t->b, ink_get(t->b, t->active));
}

/* A mask. */
static ink_value
living_lanes(struct translation *t)
{
   ink_value active = ink_get(t->b, t->active);
   return t->discards ? ink_and(t->b, active, ink_get(t->b, t->alive)) : active;
}

static unsigned
instruction_cost(nir_instr *instr)
{
   switch (instr->type) {
   case nir_instr_type_alu: {
      const nir_op op = nir_instr_as_alu(instr)->op;
      const bool divides =
         op == nir_op_fdiv || op == nir_op_frcp || op == nir_op_fsqrt || op == nir_op_frsq;
      return divides ? 6 : !nir_op_is_vec_or_mov(op);
   }
   case nir_instr_type_tex:
      return COST_WORTH_SKIPPING;
   case nir_instr_type_intrinsic: {
      const nir_intrinsic_op op = nir_instr_as_intrinsic(instr)->intrinsic;
      const bool is_indexed = op == nir_intrinsic_load_ubo ||
                              op == nir_intrinsic_load_reg_indirect ||
                              op == nir_intrinsic_store_reg_indirect;
      return is_indexed || ink_describe_access(nir_instr_as_intrinsic(instr)).memory ? 10 : 0;
   }
   default:
      return 0;
   }
}

static unsigned
list_cost(struct exec_list *list)
{
   unsigned cost = 0;
   foreach_list_typed(nir_cf_node, node, node, list) {
      nir_foreach_block_in_cf_node(block, node)
      {
         nir_foreach_instr(instr, block)
            cost += instruction_cost(instr);
      }
   }
   return cost;
}

static void
emit_discard(struct translation *t, nir_intrinsic_instr *discard, const struct scope *scope)
{
   struct ink_builder *b = t->b;
   ink_value dying = ink_get(b, t->active);
   if (discard->intrinsic == nir_intrinsic_terminate_if) {
      ink_value condition = ink_component(&t->values, discard->src[0].ssa, 0);
      dying = ink_and(b, dying, ink_mask_of(b, condition));
   }
   ink_set(b, t->alive, ink_and(b, ink_get(b, t->alive), ink_not(b, dying)));

   if (!scope->loop && t->cost_left >= 2 * COST_WORTH_SKIPPING) {
      t->end = t->end ? t->end : ink_new_label(b, "end_shader");
      ink_go_to_unless(b, ink_mask_has_lanes(b, ink_get(b, t->alive)), t->end);
   }
}

static void
emit_input(struct ink_values *values, nir_intrinsic_instr *load)
{
   ink_value input = values->io->inputs[nir_intrinsic_base(load)][nir_intrinsic_component(load)];
   ink_define(values, &load->def, 0, input ? input : ink_float(values->b, 0));
}

static void
emit_derivative(struct ink_values *values, nir_intrinsic_instr *derivative, bool along_y)
{
   for (unsigned c = 0; c < derivative->def.num_components; c++) {
      ink_value value = ink_component(values, derivative->src[0].ssa, c);
      ink_define(values, &derivative->def, c, ink_quad_difference(values->b, value, along_y));
   }
}

static void
emit_access(struct translation *t, nir_intrinsic_instr *intrinsic)
{
   const struct ink_memory_op access = ink_describe_access(intrinsic);
   ink_value operands[INK_OP_OPERANDS] = {0}, results[4];
   for (unsigned i = 0; i < INK_OP_OPERANDS; i++) {
      const nir_scalar operand = access.operands[i];
      if (operand.def)
         operands[i] = ink_read_int(t->b, ink_component(&t->values, operand.def, operand.comp));
   }

   ink_emit_access(t->b, t->values.io->memories, &access, operands,
                   ink_read_truth(t->b, living_lanes(t)), results);
   for (unsigned c = 0; access.kind != INK_OP_STORE && c < intrinsic->def.num_components; c++)
      ink_define(&t->values, &intrinsic->def, c, results[c]);
}

static void
emit_intrinsic(struct translation *t, nir_intrinsic_instr *intrinsic, const struct scope *scope)
{
   struct ink_values *values = &t->values;
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_load_input:
      emit_input(values, intrinsic);
      break;
   case nir_intrinsic_load_ubo:
      ink_emit_buffer_load(values, intrinsic);
      break;
   case nir_intrinsic_decl_reg:
      ink_emit_array(values, intrinsic);
      break;
   case nir_intrinsic_load_reg:
   case nir_intrinsic_load_reg_indirect:
      ink_emit_array_load(values, intrinsic);
      break;
   case nir_intrinsic_store_reg:
   case nir_intrinsic_store_reg_indirect:
      ink_emit_array_store(values, intrinsic, scope->is_partial ? is_active(t) : NULL);
      break;
   case nir_intrinsic_ddx:
   case nir_intrinsic_ddx_coarse:
   case nir_intrinsic_ddx_fine:
      emit_derivative(values, intrinsic, false);
      break;
   case nir_intrinsic_ddy:
   case nir_intrinsic_ddy_coarse:
   case nir_intrinsic_ddy_fine:
      emit_derivative(values, intrinsic, true);
      break;
   case nir_intrinsic_terminate:
   case nir_intrinsic_terminate_if:
      emit_discard(t, intrinsic, scope);
      break;
   case nir_intrinsic_barrier:
      LLVMBuildFence(t->b->ir, LLVMAtomicOrderingSequentiallyConsistent, false, "");
      break;
   case nir_intrinsic_store_output: /* Outputs are collected at the end. */
      break;
   default:
      emit_access(t, intrinsic);
      break;
   }
}

static void
declare_phis(struct translation *t, nir_block *block)
{
   nir_foreach_phi(phi, block) t->values.defs[phi->def.index].phi =
      ink_variable_for(t->b, &phi->def);
}

static void
store_phis(struct translation *t, nir_block *from, bool masked)
{
   struct ink_builder *b = t->b;
   nir_foreach_phi(phi, from->successors[0])
   {
      const nir_def *source = nir_phi_get_src_from_block(phi, from)->src.ssa;
      ink_value variable = t->values.defs[phi->def.index].phi;
      ink_value value = ink_storable(b, &phi->def, ink_component(&t->values, source, 0));
      if (masked)
         value = ink_select(b, is_active(t), value, ink_get(b, variable));
      ink_set(b, variable, value);
   }
}

/* Where to go once no lane is active in the rest of a turn. */
static ink_label
end_of_turn(const struct loop *loop)
{
   return loop->nir->divergent_continue ? loop->next_turn : loop->exit;
}

static void
emit_jump(struct translation *t, nir_block *block, bool breaks, const struct scope *scope)
{
   struct ink_builder *b = t->b;
   const struct loop *loop = scope->loop;
   store_phis(t, block, breaks ? loop->nir->divergent_break : loop->nir->divergent_continue);

   if (!breaks && !loop->nir->divergent_continue) {
      ink_go_to(b, loop->next_turn);
      return;
   }
   if (!breaks)
      ink_set(b, loop->waiting, ink_or(b, ink_get(b, loop->waiting), ink_get(b, t->active)));
   ink_set(b, t->active, ink_mask_of(b, ink_bool(b, false)));
   ink_go_to(b, scope->side_end ? scope->side_end : end_of_turn(loop));
}

static void
leave_block(struct translation *t, nir_block *block, const struct scope *scope)
{
   const bool is_last = nir_cf_node_is_last(&block->cf_node);
   const nir_cf_node_type parent = block->cf_node.parent->type;
   if (scope->loop && (nir_block_ends_in_jump(block) || (is_last && parent == nir_cf_node_loop)))
      emit_jump(t, block, nir_block_ends_in_break(block), scope);
   else if (is_last && parent == nir_cf_node_if)
      store_phis(t, block, scope->masks_phis);
}

static void
emit_block(struct translation *t, nir_block *block, const struct scope *scope)
{
   struct ink_values *values = &t->values;
   nir_foreach_instr(instr, block) {
      t->cost_left -= instruction_cost(instr);
      if (instr->type == nir_instr_type_alu) {
         ink_emit_alu(values, nir_instr_as_alu(instr));
      } else if (instr->type == nir_instr_type_intrinsic) {
         emit_intrinsic(t, nir_instr_as_intrinsic(instr), scope);
      } else if (instr->type == nir_instr_type_tex) {
         ink_emit_lookup(values, nir_instr_as_tex(instr), ink_read_truth(t->b, living_lanes(t)));
      } else if (instr->type == nir_instr_type_phi) {
         const nir_def *def = nir_instr_def(instr);
         ink_define(values, def, 0, ink_get(t->b, values->defs[def->index].phi));
      }
   }
   leave_block(t, block, scope);
}

static void emit_list(struct translation *t, struct exec_list *list, const struct scope *scope);

static void
emit_uniform_if(struct translation *t, nir_if *branch, ink_value condition, struct scope scope)
{
   scope.masks_phis = false;
   ink_label otherwise = ink_if_begin(t->b, ink_read_truth(t->b, condition));
   emit_list(t, &branch->then_list, &scope);
   ink_label end = ink_else(t->b, otherwise);
   emit_list(t, &branch->else_list, &scope);
   ink_if_end(t->b, end);
}

struct side {
   struct exec_list *list;
   ink_value lanes; /* a mask: those that enter, and afterwards those that reach the end */
   unsigned cost;
};

static void
emit_side(struct translation *t, struct side *side, struct scope scope)
{
   struct ink_builder *b = t->b;
   scope.side_end = ink_new_label(b, "end_side");
   scope.is_partial = true;

   ink_set(b, t->active, side->lanes);
   if (side->cost >= COST_WORTH_SKIPPING) {
      ink_value needed = t->values.io->has_quads ? ink_get(b, t->active) : living_lanes(t);
      ink_go_to_unless(b, ink_mask_has_lanes(b, needed), scope.side_end);
   }
   emit_list(t, side->list, &scope);
   ink_if_end(b, scope.side_end);
   side->lanes = ink_get(b, t->active);
}

/* Whether a break or a continue inside the list leaves it. */
static bool
jumps_out(struct exec_list *list)
{
   foreach_list_typed(nir_cf_node, node, node, list) {
      if (node->type == nir_cf_node_block && nir_block_ends_in_jump(nir_cf_node_as_block(node)))
         return true;
      if (node->type == nir_cf_node_if && (jumps_out(&nir_cf_node_as_if(node)->then_list) ||
                                           jumps_out(&nir_cf_node_as_if(node)->else_list)))
         return true;
   }
   return false;
}

/* The cheaper side goes first, and stores its phis whole. */
static void
emit_divergent_if(struct translation *t, nir_if *branch, ink_value condition, struct scope scope)
{
   struct ink_builder *b = t->b;
   ink_value entering = ink_get(b, t->active), taken = ink_mask_of(b, condition);
   struct side sides[2] = {
      {&branch->then_list, ink_and(b, entering, taken), list_cost(&branch->then_list)},
      {&branch->else_list, ink_and(b, entering, ink_not(b, taken)), list_cost(&branch->else_list)},
   };
   const bool first = sides[1].cost < sides[0].cost;

   scope.masks_phis = t->values.io->has_quads && sides[first].cost >= COST_WORTH_SKIPPING;
   emit_side(t, &sides[first], scope);
   scope.masks_phis = true;
   emit_side(t, &sides[!first], scope);

   if (!jumps_out(&branch->then_list) && !jumps_out(&branch->else_list)) {
      ink_set(b, t->active, entering);
      return;
   }
   ink_set(b, t->active, ink_or(b, sides[0].lanes, sides[1].lanes));
   if (scope.loop && !scope.side_end)
      ink_go_to_unless(b, ink_mask_has_lanes(b, ink_get(b, t->active)), end_of_turn(scope.loop));
}

static void
emit_if(struct translation *t, nir_if *branch, const struct scope *scope)
{
   ink_value condition = ink_component(&t->values, branch->condition.ssa, 0);
   declare_phis(t, nir_cf_node_cf_tree_next(&branch->cf_node));
   if (branch->condition.ssa->divergent)
      emit_divergent_if(t, branch, condition, *scope);
   else
      emit_uniform_if(t, branch, condition, *scope);
}

static bool
is_discard(const nir_instr *instr)
{
   if (instr->type != nir_instr_type_intrinsic)
      return false;
   const nir_intrinsic_op op = nir_instr_as_intrinsic(instr)->intrinsic;
   return op == nir_intrinsic_terminate || op == nir_intrinsic_terminate_if;
}

static bool
has_discard(nir_cf_node *node)
{
   nir_foreach_block_in_cf_node(block, node)
   {
      nir_foreach_instr(instr, block) {
         if (is_discard(instr))
            return true;
      }
   }
   return false;
}

/* Only living lanes turn, since for any other the loop need not end. */
static void
keep_living_lanes(struct translation *t, const struct loop *loop)
{
   ink_set(t->b, t->active, living_lanes(t));
   ink_go_to_unless(t->b, ink_mask_has_lanes(t->b, ink_get(t->b, t->active)), loop->exit);
}

static void
emit_loop(struct translation *t, nir_loop *nir)
{
   struct ink_builder *b = t->b;
   ink_value entering = ink_get(b, t->active), none = ink_mask_of(b, ink_bool(b, false));
   struct loop loop = {nir, ink_new_label(b, "next_turn"), ink_new_label(b, "end_loop"),
                       ink_variable(b, none)};

   declare_phis(t, nir_loop_first_block(nir));
   declare_phis(t, nir_cf_node_cf_tree_next(&nir->cf_node));
   store_phis(t, nir_cf_node_cf_tree_prev(&nir->cf_node), false);
   keep_living_lanes(t, &loop);

   ink_label head = ink_do(b);
   emit_list(t, &nir->body, &(struct scope){.loop = &loop, .is_partial = true});

   ink_if_end(b, loop.next_turn);
   if (nir->divergent_continue) {
      ink_set(b, t->active, ink_get(b, loop.waiting));
      ink_set(b, loop.waiting, none);
   }
   if (nir->divergent_continue || has_discard(&nir->cf_node))
      keep_living_lanes(t, &loop);
   ink_go_to(b, head);

   ink_if_end(b, loop.exit);
   ink_set(b, t->active, entering);
}

static void
emit_list(struct translation *t, struct exec_list *list, const struct scope *scope)
{
   foreach_list_typed(nir_cf_node, node, node, list) {
      if (node->type == nir_cf_node_block)
         emit_block(t, nir_cf_node_as_block(node), scope);
      else if (node->type == nir_cf_node_if)
         emit_if(t, nir_cf_node_as_if(node), scope);
      else
         emit_loop(t, nir_cf_node_as_loop(node));
   }
}

/* Where every lane may have been discarded early, the output passes through a variable. Its being
 * undefined on that way lets LLVM still see which outputs do not change.
 */
static ink_value
finished_output(struct translation *t, ink_value value)
{
   struct ink_builder *b = t->b;
   value = ink_splat(b, ink_read_float(b, value));
   if (!t->end || ink_is_constant(value))
      return value;

   ink_label resume = ink_at_start(&t->values);
   ink_value variable = ink_variable(b, LLVMGetUndef(ink_type_of(value)));
   ink_hoist_end(b, resume);
   ink_set(b, variable, value);

   LLVMPositionBuilderAtEnd(b->ir, t->end);
   value = ink_get(b, variable);
   LLVMPositionBuilderAtEnd(b->ir, resume);
   return value;
}

static void
collect_outputs(struct translation *t, nir_block *block)
{
   nir_foreach_instr(instr, block) {
      if (instr->type != nir_instr_type_intrinsic ||
          nir_instr_as_intrinsic(instr)->intrinsic != nir_intrinsic_store_output)
         continue;

      nir_intrinsic_instr *store = nir_instr_as_intrinsic(instr);
      ink_value *output =
         &t->values.io->outputs[nir_intrinsic_base(store)][nir_intrinsic_component(store)];
      u_foreach_bit(c, nir_intrinsic_write_mask(store))
         output[c] = finished_output(t, ink_component(&t->values, store->src[0].ssa, c));
   }
}

static void
prepare(nir_shader *nir)
{
   NIR_PASS(_, nir, nir_lower_locals_to_regs, 32);
   NIR_PASS(_, nir, nir_opt_dce);
   NIR_PASS(_, nir, nir_convert_to_lcssa, true, true);
   NIR_PASS(_, nir, nir_lower_phis_to_scalar, true);
   NIR_PASS(_, nir, nir_copy_prop);
   NIR_PASS(_, nir, nir_opt_dce);
   nir_index_ssa_defs(nir_shader_get_entrypoint(nir));
   nir_metadata_require(nir_shader_get_entrypoint(nir), nir_metadata_block_index);
}

ink_value
ink_translate(struct ink_builder *b, nir_shader *nir, const struct ink_shader_io *io,
              ink_value mask)
{
   prepare(nir);
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   struct translation t = {
      .values = {.b = b,
                 .io = io,
                 .stage = nir->info.stage,
                 .defs = rzalloc_array(nir, struct ink_def, impl->ssa_alloc + 1),
                 .ranges = _mesa_pointer_hash_table_create(nir),
                 .start = ink_current_label(b)},
      .b = b,
      .active = ink_variable(b, ink_mask_of(b, mask)),
      .alive = ink_variable(b, ink_mask_of(b, mask)),
      .discards = has_discard(&impl->cf_node),
      .cost_left = list_cost(&impl->body),
   };
   if (!t.values.defs || !t.values.ranges) {
      ink_fail(b);
      return mask;
   }
   ink_find_divergence(impl, io);

   ink_if_end(b, ink_new_label(b, "shader"));
   emit_list(&t, &impl->body, &(struct scope){0});
   nir_foreach_block(block, impl)
      collect_outputs(&t, block);
   if (t.end)
      ink_if_end(b, t.end);
   return ink_read_truth(b, ink_get(b, t.alive));
}
