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
#include "jit/ir/ink_memory.h"
#include "jit/nir/ink_alu.h"
#include "jit/nir/ink_arrays.h"
#include "jit/nir/ink_derivatives.h"
#include "jit/nir/ink_divergence.h"
#include "jit/nir/ink_lookup.h"
#include "jit/nir/ink_mask.h"
#include "jit/storage/ink_access.h"
#include "util/log.h"

/* In instructions. Less is quicker to run than to guess wrongly about. */
#define COST_WORTH_SKIPPING 20

struct loop {
   struct ink_divergent_jumps divergent;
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

/* Of some blocks. */
struct tally {
   unsigned cost, discards;
};

struct translation {
   struct ink_values values;
   struct ink_builder *b;
   struct ink_divergent_jumps *loops; /* by the index of the first block */
   struct tally *before;              /* by the index of a block: all those before it */

   ink_value active, alive; /* mask variables; the second is NULL if nothing discards */
   unsigned cost_left;
   ink_label start, end;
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
   return t->alive ? ink_and(t->b, active, ink_get(t->b, t->alive)) : active;
}

static ink_value
is_living(struct translation *t)
{
   return ink_read_truth(t->b, living_lanes(t));
}

static unsigned
instruction_cost(nir_instr *instr)
{
   switch (instr->type) {
   case nir_instr_type_alu: {
      const nir_op op = nir_instr_as_alu(instr)->op;
      const bool divides =
         op == nir_op_fdiv || op == nir_op_frcp || op == nir_op_fsqrt || op == nir_op_frsq;
      return divides ? 6 : ink_alu_length(nir_instr_as_alu(instr));
   }
   case nir_instr_type_tex:
      return COST_WORTH_SKIPPING;
   case nir_instr_type_intrinsic: {
      const nir_intrinsic_instr *intrinsic = nir_instr_as_intrinsic(instr);
      const nir_intrinsic_op op = intrinsic->intrinsic;
      if (op == nir_intrinsic_emit_vertex)
         return COST_WORTH_SKIPPING;
      const bool is_scratch = op == nir_intrinsic_load_scratch || op == nir_intrinsic_store_scratch;
      return is_scratch || ink_is_constant_load(instr) || ink_is_access(intrinsic) ? 10 : 0;
   }
   default:
      return 0;
   }
}

static bool
is_discard(const nir_instr *instr)
{
   if (instr->type != nir_instr_type_intrinsic)
      return false;
   const nir_intrinsic_op op = nir_instr_as_intrinsic(instr)->intrinsic;
   return op == nir_intrinsic_terminate || op == nir_intrinsic_terminate_if;
}

static struct tally
tally_blocks(struct translation *t, nir_function_impl *impl)
{
   struct tally sum = {0};
   nir_foreach_block(block, impl) {
      nir_foreach_instr(instr, block) {
         sum.cost += instruction_cost(instr);
         sum.discards += is_discard(instr);
      }
      t->before[block->index + 1] = sum;
   }
   return sum;
}

static struct tally
tally_of(const struct translation *t, const nir_block *first, const nir_block *last)
{
   const struct tally from = t->before[first->index], to = t->before[last->index + 1];
   return (struct tally){to.cost - from.cost, to.discards - from.discards};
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
      t->end = t->end ? t->end : ink_new_label(b);
      ink_go_to_unless(b, ink_mask_has_lanes(b, ink_get(b, t->alive)), t->end);
   }
}

static void
emit_output(struct ink_values *values, nir_intrinsic_instr *store)
{
   assert(store->num_components == 1);
   ink_value value = ink_read_float(values->b, ink_component(values, store->src[0].ssa, 0));
   values->io->outputs[nir_intrinsic_base(store)][nir_intrinsic_component(store)] =
      ink_splat(values->b, value);
}

static void
emit_derivative(struct ink_values *values, nir_intrinsic_instr *derivative)
{
   for (unsigned c = 0; c < derivative->def.num_components; c++) {
      ink_define(values, &derivative->def, c,
                 ink_difference(values, derivative->instr.block,
                                nir_get_scalar(derivative->src[0].ssa, c),
                                ink_derivative_axis(&derivative->instr)));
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

   ink_emit_access(t->b, t->values.io->memories, &access, operands, is_living(t), results);
   for (unsigned c = 0; access.kind != INK_OP_STORE && c < intrinsic->def.num_components; c++)
      ink_define(&t->values, &intrinsic->def, c, results[c]);
}

static void
refuse(struct ink_values *values, nir_intrinsic_instr *intrinsic)
{
   const nir_intrinsic_info *info = &nir_intrinsic_infos[intrinsic->intrinsic];
   mesa_loge("internal error: no code for the intrinsic %s", info->name);
   ink_give_up(values->b);
   for (unsigned c = 0; info->has_dest && c < intrinsic->def.num_components; c++)
      ink_define(values, &intrinsic->def, c, ink_bits(values->b, intrinsic->def.bit_size, 0));
}

static void
emit_intrinsic(struct translation *t, nir_intrinsic_instr *intrinsic, const struct scope *scope)
{
   struct ink_values *values = &t->values;
   struct ink_vertex_sink *sink = values->io->sink;
   switch (intrinsic->intrinsic) {
   case nir_intrinsic_load_input:
      break;
   case nir_intrinsic_store_output:
      emit_output(values, intrinsic);
      break;
   case nir_intrinsic_load_ubo:
   case nir_intrinsic_load_constant:
      ink_emit_constant_load(values, intrinsic);
      break;
   case nir_intrinsic_load_scratch:
      ink_emit_scratch_load(values, intrinsic);
      break;
   case nir_intrinsic_store_scratch:
      ink_emit_scratch_store(values, intrinsic, scope->is_partial ? is_active(t) : NULL);
      break;
   case nir_intrinsic_terminate:
   case nir_intrinsic_terminate_if:
      emit_discard(t, intrinsic, scope);
      break;
   case nir_intrinsic_emit_vertex:
      sink->emit_vertex(sink, is_active(t), nir_intrinsic_stream_id(intrinsic));
      break;
   case nir_intrinsic_end_primitive:
      sink->end_primitive(sink, is_active(t));
      break;
   case nir_intrinsic_begin_invocation_interlock: /* the rasterizer keeps the order */
   case nir_intrinsic_end_invocation_interlock:
      ink_compiler_fence(t->b);
      break;
   case nir_intrinsic_barrier:
      assert(nir_intrinsic_execution_scope(intrinsic) == SCOPE_NONE);
      ink_fence(t->b);
      break;
   default:
      if (ink_is_derivative(&intrinsic->instr))
         emit_derivative(values, intrinsic);
      else if (ink_is_access(intrinsic))
         emit_access(t, intrinsic);
      else
         refuse(values, intrinsic);
      break;
   }
}

static ink_value
as_held_by(struct translation *t, const nir_phi_instr *phi, ink_value value)
{
   return ink_is_divergent(&t->values, &phi->def) ? ink_splat(t->b, ink_read_float(t->b, value))
                                                  : ink_read_int(t->b, value);
}

static void
declare_phis(struct translation *t, nir_block *block)
{
   nir_foreach_phi(phi, block)
   {
      ink_value zero = as_held_by(t, phi, ink_bits(t->b, phi->def.bit_size, 0));
      t->values.defs[phi->def.index].phi = ink_variable(t->b, zero);
   }
}

static void
store_phis(struct translation *t, nir_block *from, bool masked)
{
   struct ink_builder *b = t->b;
   nir_foreach_phi(phi, from->successors[0])
   {
      nir_def *source = nir_phi_get_src_from_block(phi, from)->src.ssa;
      ink_value variable = t->values.defs[phi->def.index].phi;
      ink_value value = as_held_by(t, phi, ink_component(&t->values, source, 0));
      if (masked && ink_is_divergent(&t->values, &phi->def))
         value = ink_select(b, is_active(t), value, ink_get(b, variable));
      ink_set(b, variable, value);
   }
}

/* Where to go once no lane is active in the rest of a turn. */
static ink_label
end_of_turn(const struct loop *loop)
{
   return loop->divergent.continues ? loop->next_turn : loop->exit;
}

static void
emit_jump(struct translation *t, nir_block *block, bool breaks, const struct scope *scope)
{
   struct ink_builder *b = t->b;
   const struct loop *loop = scope->loop;
   store_phis(t, block, breaks ? loop->divergent.breaks : loop->divergent.continues);

   if (!breaks && !loop->divergent.continues) {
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
   assert(scope->loop || !nir_block_ends_in_jump(block));
   if (scope->loop && (nir_block_ends_in_jump(block) || (is_last && parent == nir_cf_node_loop)))
      emit_jump(t, block, nir_block_ends_in_break(block), scope);
   else if (is_last && parent == nir_cf_node_if)
      store_phis(t, block, scope->masks_phis && block->successors[0]->predecessors->entries > 1);
}

static void
emit_block(struct translation *t, nir_block *block, const struct scope *scope)
{
   struct ink_values *values = &t->values;
   nir_foreach_instr(instr, block) {
      t->cost_left -= instruction_cost(instr);
      if (ink_is_long_power(instr)) {
         if (!values->defs[nir_instr_def(instr)->index].components[0])
            ink_emit_powers(values, nir_instr_as_alu(instr));
      } else if (instr->type == nir_instr_type_alu) {
         ink_emit_alu(values, nir_instr_as_alu(instr));
      } else if (instr->type == nir_instr_type_intrinsic) {
         emit_intrinsic(t, nir_instr_as_intrinsic(instr), scope);
      } else if (instr->type == nir_instr_type_tex) {
         ink_emit_lookup(values, nir_instr_as_tex(instr), is_living(t));
      } else if (instr->type == nir_instr_type_phi) {
         const nir_def *def = nir_instr_def(instr);
         ink_define(values, def, 0, ink_get(t->b, values->defs[def->index].phi));
      } else {
         assert(ink_is_given(instr) || instr->type == nir_instr_type_jump);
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
   scope.side_end = ink_new_label(b);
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
      {&branch->then_list, ink_and(b, entering, taken),
       tally_of(t, nir_if_first_then_block(branch), nir_if_last_then_block(branch)).cost},
      {&branch->else_list, ink_and(b, entering, ink_not(b, taken)),
       tally_of(t, nir_if_first_else_block(branch), nir_if_last_else_block(branch)).cost},
   };
   const bool first = sides[1].cost < sides[0].cost;

   scope.masks_phis = t->values.io->has_quads && sides[first].cost >= COST_WORTH_SKIPPING;
   emit_side(t, &sides[first], scope);
   scope.masks_phis = true;
   emit_side(t, &sides[!first], scope);

   if (!scope.loop || (!jumps_out(&branch->then_list) && !jumps_out(&branch->else_list))) {
      ink_set(b, t->active, entering);
      return;
   }
   ink_set(b, t->active, ink_or(b, sides[0].lanes, sides[1].lanes));
   if (!scope.side_end)
      ink_go_to_unless(b, ink_mask_has_lanes(b, ink_get(b, t->active)), end_of_turn(scope.loop));
}

static void
emit_if(struct translation *t, nir_if *branch, const struct scope *scope)
{
   ink_value condition = ink_component(&t->values, branch->condition.ssa, 0);
   declare_phis(t, nir_cf_node_cf_tree_next(&branch->cf_node));
   if (ink_is_divergent(&t->values, branch->condition.ssa))
      emit_divergent_if(t, branch, condition, *scope);
   else
      emit_uniform_if(t, branch, condition, *scope);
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
   assert(!nir_loop_has_continue_construct(nir));
   nir_block *first = nir_loop_first_block(nir);
   ink_value entering = ink_get(b, t->active), none = ink_mask_of(b, ink_bool(b, false));
   struct loop loop = {t->loops[first->index], ink_new_label(b), ink_new_label(b)};
   if (loop.divergent.continues)
      loop.waiting = ink_variable(b, none);

   declare_phis(t, first);
   declare_phis(t, nir_cf_node_cf_tree_next(&nir->cf_node));
   store_phis(t, nir_cf_node_cf_tree_prev(&nir->cf_node), false);
   keep_living_lanes(t, &loop);

   ink_label head = ink_do(b);
   emit_list(t, &nir->body, &(struct scope){.loop = &loop, .is_partial = true});

   ink_if_end(b, loop.next_turn);
   if (loop.divergent.continues) {
      ink_set(b, t->active, ink_get(b, loop.waiting));
      ink_set(b, loop.waiting, none);
   }
   if (loop.divergent.continues || tally_of(t, first, nir_loop_last_block(nir)).discards)
      keep_living_lanes(t, &loop);
   ink_count_turn(b, t->values.io->activation);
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

/* Where every lane may have been discarded early, an output passes through a variable. Its being
 * undefined on that way lets the optimiser still see which outputs do not change.
 */
static ink_value
output_at_end(struct translation *t, ink_value value)
{
   struct ink_builder *b = t->b;
   ink_label resume = ink_current_label(b);
   ink_continue_at(b, t->start);
   ink_value variable = ink_variable(b, ink_undefined(b, ink_type_of(value)));
   ink_continue_at(b, resume);
   ink_set(b, variable, value);

   ink_continue_at(b, t->end);
   value = ink_get(b, variable);
   ink_continue_at(b, resume);
   return value;
}

static void
join_early_ends(struct translation *t)
{
   const struct ink_shader_io *io = t->values.io;
   for (unsigned slot = 0; slot < io->output_slots; slot++) {
      for (unsigned c = 0; c < 4; c++) {
         if (io->outputs[slot][c] && !ink_is_constant(io->outputs[slot][c]))
            io->outputs[slot][c] = output_at_end(t, io->outputs[slot][c]);
      }
   }
   ink_if_end(t->b, t->end);
}

static ink_value
emit_shader(struct translation *t, nir_function_impl *impl, ink_value mask)
{
   struct ink_builder *b = t->b;
   const struct tally all = tally_blocks(t, impl);
   ink_find_divergence(&t->values, impl, t->loops);
   t->cost_left = all.cost;
   t->active = ink_variable(b, ink_mask_of(b, mask));
   if (all.discards) {
      t->alive = ink_variable(b, ink_mask_of(b, mask));
      t->start = ink_current_label(b);
      ink_if_end(b, ink_new_label(b));
   }

   emit_list(t, &impl->body, &(struct scope){0});
   if (t->end)
      join_early_ends(t);
   return t->alive ? ink_read_truth(b, ink_get(b, t->alive)) : mask;
}

ink_value
ink_translate(struct ink_builder *b, nir_shader *nir, const struct ink_shader_io *io,
              ink_value mask)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   const size_t count = impl->ssa_alloc + 1, pixels = io->neighbours[0] ? 3 : 1;
   struct ink_def *defs = ink_scratch(b, pixels * count * sizeof(*defs));
   struct translation t = {
      .values = {b, io, nir, io->inputs, defs},
      .b = b,
      .loops = ink_scratch(b, impl->num_blocks * sizeof(*t.loops)),
      .before = ink_scratch(b, (impl->num_blocks + 1) * sizeof(*t.before)),
   };

   struct ink_values neighbours[2];
   for (size_t axis = 0; io->neighbours[0] && axis < 2; axis++) {
      neighbours[axis] =
         (struct ink_values){b, io, nir, io->neighbours[axis], &defs[(axis + 1) * count]};
      t.values.neighbours = neighbours;
   }
   return emit_shader(&t, impl, mask);
}
