/* SPDX-License-Identifier: MIT
 * A loop as it is being split: ink_fission.c makes the stages' flow, and ink_handover.c gives each
 * stage its values. Private to this folder.
 */
#ifndef INK_STAGES_H
#define INK_STAGES_H

#include "jit/ssa/ink_fission.h"

struct ink_stage_loop {
   struct ink_stage_loop *next;
   struct ink_block_node *entry, *last; /* its own blocks, in a list */
   struct ink_block_node *gate, *head, *latch;
   struct ink_instruction *pending; /* a variable */
   struct ink_instruction *turn, *bit;
   uint32_t position, number;
   bool takes_all_turns;
   bool passes_on_all_turns; /* to one stage, so that they need not be passed one by one */
   struct ink_stage_loop *previous;
};

/* Of a value or an object that crosses from one stage to another. */
struct ink_handover {
   const struct ink_slot *slot;
   const struct ink_stage_loop *maker; /* of an object: the first stage that uses it */
   const struct ink_stage_loop *user;  /* the one that `copy` is in */
   struct ink_instruction *copy;
   bool is_spread; /* of an object: each turn has its own */
};

struct ink_fission {
   struct ink_body body;
   struct ink_handover *handovers; /* by id */
   struct ink_stage_loop first, *last;
   struct ink_instruction *turn_count;
   struct ink_instruction *memory; /* the words on the stack that hold the slots */
   struct ink_slot *slots;
};

/* Takes one or two operands; the other is NULL. */
static inline struct ink_instruction *
ink_append_new(struct ink_module *module, struct ink_block_node *block,
               enum ink_operation operation, ink_type type, struct ink_instruction *x,
               struct ink_instruction *y)
{
   struct ink_instruction *made =
      ink_new_instruction(module, operation, type, (struct ink_instruction *[]){x, y}, !!x + !!y);
   ink_append(block, made);
   return made;
}

/* Finds the objects of which each turn needs its own. Every block must know its stage. */
void ink_spread_objects(struct ink_fission *f);

/* Brings a stage what it uses of earlier ones. Later stages must be connected first. */
void ink_connect_stage(struct ink_fission *f, const struct ink_stage_loop *stage);

#endif
