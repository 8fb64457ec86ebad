/* SPDX-License-Identifier: MIT
 * Makes a compute or control shader stop at each barrier, and go on from there when it is run
 * again. Running all of a work group's invocations over and over then keeps them in step.
 *
 * A stretch is a piece of code between barriers, or between the ifs and loops that hold one. Each
 * stretch gets a guard, and runs only while the invocation's state is RUNNING. The barriers are
 * numbered from 1 in the order of the source. Reaching barrier n makes the state n | WAITING, which
 * skips all the rest. The next run starts in state n: it skips every stretch, steers into the ifs
 * and loops that hold barrier n, and is RUNNING again from there.
 *
 * The frame is the scratch memory, which each invocation keeps between runs. It holds the state,
 * the local arrays, and the values that pass from one stretch to another, unless they are cheap to
 * compute again.
 */
#include "jit/shader/ink_nir.h"

#include "jit/shader/ink_shader.h"

#define RUNNING 0
#define WAITING 0x80000000u
#define ENDED   0x7fffffffu /* the number of no barrier */

#define RECOMPUTED_DEPTH 4

struct splitter {
   nir_builder b;
   nir_def *state; /* a register */
   unsigned barriers;
};

/* A barrier becomes a mark: an if of its own around a nop. What it orders in memory stays. */
static bool
mark_barrier(nir_builder *b, nir_intrinsic_instr *barrier, void *data)
{
   if (barrier->intrinsic != nir_intrinsic_barrier ||
       nir_intrinsic_execution_scope(barrier) == SCOPE_NONE)
      return false;

   nir_intrinsic_set_execution_scope(barrier, SCOPE_NONE);
   b->cursor = nir_after_instr(&barrier->instr);
   nir_push_if(b, nir_imm_true(b));
   nir_nop(b);
   nir_pop_if(b, NULL);
   return true;
}

static bool
is_marked(nir_block *block)
{
   nir_instr *first = nir_block_first_instr(block);
   return first && first->type == nir_instr_type_intrinsic &&
          nir_instr_as_intrinsic(first)->intrinsic == nir_intrinsic_nop;
}

/* The first if or loop from this node on that holds a barrier, or NULL. */
static nir_cf_node *
next_with_barrier(nir_cf_node *node)
{
   for (; node; node = nir_cf_node_next(node)) {
      nir_foreach_block_in_cf_node(block, node)
      {
         if (is_marked(block))
            return node;
      }
   }
   return NULL;
}

static nir_def *
state_is(struct splitter *s, unsigned value)
{
   return nir_ieq_imm(&s->b, nir_load_reg(&s->b, s->state), value);
}

/* A guard is known by its hint, which has been taken from all other ifs. */
static void
guard_stretch(struct splitter *s, nir_cursor start, nir_cf_node *end, struct exec_list *list)
{
   nir_cf_list stretch;
   nir_cf_extract(&stretch, start, end ? nir_before_cf_node(end) : nir_after_cf_list(list));
   s->b.cursor = end ? nir_before_cf_node(end) : nir_after_cf_list(list);
   if (exec_list_is_empty(&stretch.list))
      return;

   nir_if *guard = nir_push_if(&s->b, state_is(s, RUNNING));
   guard->control = nir_selection_control_dont_flatten;
   nir_cf_reinsert(&stretch, s->b.cursor);
}

static void
pass_barrier(struct splitter *s, nir_if *mark)
{
   nir_builder *b = &s->b;
   const unsigned number = ++s->barriers;
   b->cursor = nir_before_cf_node(&mark->cf_node);
   nir_def *otherwise =
      nir_bcsel(b, state_is(s, number), nir_imm_int(b, RUNNING), nir_load_reg(b, s->state));
   nir_def *waiting = nir_imm_int(b, (int)(number | WAITING));
   nir_store_reg(b, nir_bcsel(b, state_is(s, RUNNING), waiting, otherwise), s->state);
   nir_instr_remove(nir_block_first_instr(nir_if_first_then_block(mark)));
}

static void split_list(struct splitter *s, struct exec_list *list, nir_cursor start);

static void
split_if(struct splitter *s, nir_if *branch)
{
   nir_builder *b = &s->b;
   split_list(s, &branch->then_list, nir_before_cf_list(&branch->then_list));
   b->cursor = nir_before_cf_node(&branch->cf_node);
   nir_def *resumes_there = nir_ule_imm(b, nir_load_reg(b, s->state), s->barriers);
   nir_src_rewrite(&branch->condition,
                   nir_bcsel(b, state_is(s, RUNNING), branch->condition.ssa, resumes_there));
   split_list(s, &branch->else_list, nir_before_cf_list(&branch->else_list));
}

static void
split_loop(struct splitter *s, nir_loop *loop)
{
   split_list(s, &loop->body, nir_before_cf_list(&loop->body));
   s->b.cursor = nir_after_cf_list(&loop->body);
   nir_break_if(&s->b, nir_inot(&s->b, state_is(s, RUNNING)));
}

static void
split_list(struct splitter *s, struct exec_list *list, nir_cursor start)
{
   nir_cf_node *node = next_with_barrier(&nir_cursor_current_block(start)->cf_node);
   for (; node; node = next_with_barrier(nir_cf_node_next(node))) {
      guard_stretch(s, start, node, list);
      if (node->type == nir_cf_node_loop)
         split_loop(s, nir_cf_node_as_loop(node));
      else if (is_marked(nir_if_first_then_block(nir_cf_node_as_if(node))))
         pass_barrier(s, nir_cf_node_as_if(node));
      else
         split_if(s, nir_cf_node_as_if(node));
      start = nir_after_cf_node(node);
   }
   guard_stretch(s, start, NULL, list);
}

/* NULL outside all stretches. */
static const nir_cf_node *
guard_of(const nir_block *block)
{
   const nir_cf_node *node = block->cf_node.parent;
   while (node && (node->type != nir_cf_node_if ||
                   nir_cf_node_as_if(node)->control != nir_selection_control_dont_flatten))
      node = node->parent;
   return node;
}

static bool
is_recomputable(const nir_def *def, unsigned depth)
{
   nir_instr *instr = def->parent_instr;
   if (instr->type == nir_instr_type_intrinsic)
      return nir_instr_as_intrinsic(instr)->intrinsic == nir_intrinsic_load_input;
   if (instr->type != nir_instr_type_alu || !depth)
      return instr->type == nir_instr_type_load_const;

   const nir_alu_instr *alu = nir_instr_as_alu(instr);
   for (unsigned i = 0; i < nir_op_infos[alu->op].num_inputs; i++) {
      if (!is_recomputable(alu->src[i].src.ssa, depth - 1))
         return false;
   }
   return true;
}

static nir_def *recompute(nir_builder *b, const nir_def *def);

static bool
recompute_source(nir_src *source, void *b)
{
   source->ssa = recompute(b, source->ssa);
   return true;
}

static nir_def *
recompute(nir_builder *b, const nir_def *def)
{
   nir_instr *copy = nir_instr_clone(b->shader, def->parent_instr);
   nir_foreach_src(copy, recompute_source, b);
   nir_builder_instr_insert(b, copy);
   return nir_instr_def(copy);
}

/* Uses in other stretches get the value anew, or through a register. */
static bool
hand_over(nir_def *def, void *data)
{
   nir_builder *b = data;
   const nir_cf_node *guard = guard_of(def->parent_instr->block);
   nir_def *reg = NULL;

   nir_foreach_use_including_if_safe(use, def)
   {
      if (!guard || guard_of(nir_src_get_block(use)) == guard)
         continue;
      const bool recomputes = is_recomputable(def, RECOMPUTED_DEPTH);
      if (!recomputes && !reg)
         reg = nir_decl_reg(b, def->num_components, def->bit_size, 0);
      b->cursor = nir_before_src(use);
      nir_src_rewrite(use, recomputes ? recompute(b, def) : nir_load_reg(b, reg));
   }
   if (reg) {
      b->cursor = nir_after_instr(def->parent_instr);
      nir_store_reg(b, def, reg);
   }
   return true;
}

static bool
spans_stretches(nir_def *reg)
{
   const nir_cf_node *guard = NULL;
   nir_foreach_use(use, reg)
   {
      const nir_cf_node *here = guard_of(nir_src_get_block(use));
      if (!here || (guard && here != guard))
         return true;
      guard = here;
   }
   return false;
}

static int
take_frame_bytes(nir_shader *nir, unsigned bytes)
{
   nir->scratch_size = align(nir->scratch_size, 4) + bytes;
   return (int)(nir->scratch_size - bytes);
}

static void
move_to_frame(nir_builder *b, nir_intrinsic_instr *reg)
{
   const unsigned count = nir_intrinsic_num_components(reg), bits = nir_intrinsic_bit_size(reg);
   const unsigned stored_bits = MAX2(bits, 32);
   const int offset = take_frame_bytes(b->shader, count * stored_bits / 8);

   nir_foreach_use_safe(use, &reg->def)
   {
      nir_intrinsic_instr *access = nir_instr_as_intrinsic(nir_src_parent_instr(use));
      b->cursor = nir_before_instr(&access->instr);
      if (nir_is_store_reg(access)) {
         nir_def *value = access->src[0].ssa;
         nir_store_scratch(b, bits == 1 ? nir_b2i32(b, value) : nir_u2uN(b, value, stored_bits),
                           nir_imm_int(b, offset), .align_mul = 4);
      } else {
         nir_def *value =
            nir_load_scratch(b, count, stored_bits, nir_imm_int(b, offset), .align_mul = 4);
         nir_def_rewrite_uses(&access->def,
                              bits == 1 ? nir_ine_imm(b, value, 0) : nir_u2uN(b, value, bits));
      }
      nir_instr_remove(&access->instr);
   }
}

/* The shader's one output says whether it waits. */
static void
keep_state(struct splitter *s, nir_function_impl *impl)
{
   nir_builder *b = &s->b;
   b->cursor = nir_after_reg_decls(impl);
   nir_def *offset = nir_imm_int(b, take_frame_bytes(b->shader, 4));
   nir_store_reg(b, nir_load_scratch(b, 1, 32, offset, .align_mul = 4), s->state);

   b->cursor = nir_after_impl(impl);
   nir_def *state = nir_load_reg(b, s->state);
   nir_def *next =
      nir_bcsel(b, state_is(s, RUNNING), nir_imm_int(b, ENDED), nir_iand_imm(b, state, ~WAITING));
   nir_store_scratch(b, next, offset, .align_mul = 4);
   ink_nir_store_slot(b, nir_ushr_imm(b, state, 31), INK_COMPUTE_WAITS, 0);
}

static void
leave_ssa(nir_shader *nir)
{
   NIR_PASS(_, nir, nir_lower_undef_to_zero);

   nir_foreach_block(block, nir_shader_get_entrypoint(nir)) {
      nir_if *branch = nir_block_get_following_if(block);
      if (branch)
         branch->control = nir_selection_control_none;
      nir_lower_phis_to_regs_block(block);
   }
}

bool
ink_nir_split_at_barriers(nir_shader *nir)
{
   if (!nir_shader_intrinsics_pass(nir, mark_barrier, nir_metadata_none, NULL))
      return false;
   leave_ssa(nir);

   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   struct splitter s = {nir_builder_create(impl)};
   s.state = nir_decl_reg(&s.b, 1, 32, 0);
   split_list(&s, &impl->body, nir_after_reg_decls(impl));

   nir_foreach_block(block, impl) {
      nir_foreach_instr(instr, block)
         nir_foreach_def(instr, hand_over, &s.b);
   }
   nir_foreach_reg_decl_safe(reg, impl)
   {
      if (&reg->def != s.state && spans_stretches(&reg->def))
         move_to_frame(&s.b, reg);
   }
   keep_state(&s, impl);
   nir_metadata_preserve(impl, nir_metadata_none);
   NIR_PASS(_, nir, nir_lower_reg_intrinsics_to_ssa);
   NIR_PASS(_, nir, nir_opt_dead_cf);
   return true;
}
