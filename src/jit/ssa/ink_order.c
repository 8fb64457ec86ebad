/* SPDX-License-Identifier: MIT
 * Finds the shape of a procedure's flow.
 *
 * The emitters lay blocks out in the order in which they run, and jump back only to the head of a
 * loop, which dominates the jump. So that order is kept, one pass finds every dominator, and a loop
 * is the range of blocks from its head to its last jump back.
 */
#include "jit/ssa/ink_ssa.h"
#include "util/macros.h"

/* Leaves one target, where the condition is known. */
static void
resolve_branch(struct ink_block_node *block)
{
   struct ink_instruction *exit = block->exit;
   if (exit->operation != INK_BRANCH || exit->operands[0]->operation != INK_CONSTANT)
      return;

   block->targets[0] = block->targets[exit->operands[0]->number ? 0 : 1];
   block->targets[1] = NULL;
   exit->operation = INK_JUMP;
   exit->count = 0;
}

static struct ink_block_node *
common_dominator(struct ink_block_node *one, struct ink_block_node *other)
{
   while (one != other) {
      assume(one && other);
      if (one->id > other->id)
         one = one->dominator;
      else
         other = other->dominator;
   }
   return one;
}

static void
follow_edge(struct ink_procedure *procedure, struct ink_block_node *from, struct ink_block_node *to)
{
   to->predecessors++;
   if (to->id <= from->id) {
      assert(common_dominator(to, from) == to);
      to->loop = to;
      to->loop_end = from->id;
   } else {
      assert(to->id < procedure->block_count);
      procedure->blocks[to->id] = to;
      to->dominator = to->dominator ? common_dominator(to->dominator, from) : from;
   }
}

/* A block's range holds itself, and then its children's ranges, which are given out from its end.
 */
static void
number_dominator_tree(struct ink_module *module, struct ink_procedure *procedure)
{
   for (unsigned i = procedure->block_count; i-- > 0;) {
      struct ink_block_node *block = procedure->blocks[i];
      block->tree_size++;
      if (block->dominator)
         block->dominator->tree_size += block->tree_size;
   }

   uint32_t *free_ends = INK_ALLOCATE(module, uint32_t, procedure->block_count);
   INK_FOR_EACH_BLOCK(procedure, block) {
      if (block->dominator) {
         block->tree_first = free_ends[block->dominator->id] -= block->tree_size;
         block->latest_join = block->predecessors > 1 ? block->id : block->dominator->latest_join;
      }
      free_ends[block->id] = block->tree_first + block->tree_size;
   }
}

/* A loop that ends after the one around it prolongs that. */
static void
nest_loops(struct ink_procedure *procedure)
{
   struct ink_block_node *open = NULL;
   INK_FOR_EACH_BLOCK(procedure, block) {
      while (open && open->loop_end < block->id)
         open = open->outer_loop;
      if (block->loop) {
         block->outer_loop = open;
         for (struct ink_block_node *outer = open; outer; outer = outer->outer_loop)
            outer->loop_end = MAX2(outer->loop_end, block->loop_end);
         open = block;
      }
      block->loop = open;
   }
}

void
ink_order_blocks(struct ink_module *module, struct ink_procedure *procedure)
{
   procedure->block_count = 0;
   for (struct ink_block_node *block = procedure->entry; block; block = block->next) {
      *block = (struct ink_block_node){block->first, block->last,
                                       block->exit,  {block->targets[0], block->targets[1]},
                                       block->next,  procedure->block_count++};
   }
   procedure->blocks = INK_ALLOCATE(module, struct ink_block_node *, procedure->block_count + 1);
   procedure->blocks[0] = procedure->entry;

   /* A block that is reached moves down to its final place, which keeps the order of all ids. */
   unsigned count = 0;
   for (unsigned i = 0; i < procedure->block_count; i++) {
      struct ink_block_node *block = procedure->blocks[i];
      if (!block)
         continue;

      procedure->blocks[i] = NULL;
      procedure->blocks[count] = block;
      block->id = count++;
      resolve_branch(block);
      for (unsigned target = 0; target < 2 && block->targets[target]; target++)
         follow_edge(procedure, block, block->targets[target]);
   }
   procedure->block_count = count;
   number_dominator_tree(module, procedure);
   nest_loops(procedure);
}
