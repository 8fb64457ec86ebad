/* SPDX-License-Identifier: MIT
 * Variables, loops and branches in generated code, written like their C namesakes.
 */
#ifndef INK_FLOW_H
#define INK_FLOW_H

#include "jit/ir/ink_builder.h"

ink_value ink_variable(struct ink_builder *b, ink_value initial);
ink_value ink_get(struct ink_builder *b, ink_value variable);
void ink_set(struct ink_builder *b, ink_value variable, ink_value value);

/* Room for 32-bit words on the stack. */
ink_value ink_stack_words(struct ink_builder *b, unsigned count);

/* What is emitted between these two runs once, as the function starts. */
ink_label ink_hoist_begin(struct ink_builder *b);
void ink_hoist_end(struct ink_builder *b, ink_label resume);

/* Where code is being added. Going on at a label adds to the end of what follows it, but before the
 * branch that leaves it, if it has one yet; nothing that branches may then be added.
 */
ink_label ink_current_label(struct ink_builder *b);
void ink_continue_at(struct ink_builder *b, ink_label label);

struct ink_loop {
   ink_label head, exit;
   ink_value counter, index, end, step;
};

struct ink_loop ink_loop_begin(struct ink_builder *b, struct ink_operand start,
                               struct ink_operand end, struct ink_operand step);
void ink_loop_end(struct ink_builder *b, struct ink_loop *loop);

/* for (int i = start; i < end; i += step) */
#define INK_FOR(b, i, start, end, step)                                                            \
   for (struct ink_loop i##_loop =                                                                 \
           ink_loop_begin(b, INK_OPERAND(start), INK_OPERAND(end), INK_OPERAND(step));             \
        i##_loop.head; ink_loop_end(b, &i##_loop))                                                 \
      for (ink_value i = i##_loop.index; i; (i) = NULL)

struct ink_turns {
   struct ink_loop chunks;
   struct ink_parallel_loop *loop;
   ink_value counter, count, index;
};

struct ink_turns ink_turns_begin(struct ink_builder *b, ink_value end, unsigned step,
                                 bool are_independent);
void ink_turns_end(struct ink_builder *b, struct ink_turns *turns);

/* for (int i = 0; i < end; i += step), where the step is a power of two. Independent turns may be
 * interleaved: none of them touches memory that another writes, except for sums in variables.
 */
#define INK_FOR_TURNS(b, i, end, step, are_independent)                                            \
   for (struct ink_turns i##_turns = ink_turns_begin(b, end, step, are_independent);               \
        i##_turns.chunks.head; ink_turns_end(b, &i##_turns))                                       \
      for (ink_value i = i##_turns.index; i; (i) = NULL)

bool ink_is_in_parallel_loop(const struct ink_builder *b);

/* do { ... } while (condition) */
ink_label ink_do(struct ink_builder *b);
void ink_while(struct ink_builder *b, ink_label head, ink_value condition);

ink_label ink_if_begin(struct ink_builder *b, ink_value condition);
ink_label ink_else(struct ink_builder *b, ink_label branch);
void ink_if_end(struct ink_builder *b, ink_label branch);

#define INK_IF(b, condition)                                                                       \
   for (ink_label branch_ = ink_if_begin(b, condition); branch_;                                   \
        ink_if_end(b, branch_), branch_ = NULL)

/* The same, with the code and its spills kept out of the way. */
ink_label ink_if_rarely_begin(struct ink_builder *b, ink_value condition);

#define INK_IF_RARELY(b, condition)                                                                \
   for (ink_label branch_ = ink_if_rarely_begin(b, condition); branch_;                            \
        ink_if_end(b, branch_), branch_ = NULL)

/* goto, for flow that does not nest. ink_if_end() places a label. */
ink_label ink_new_label(struct ink_builder *b);
void ink_go_to(struct ink_builder *b, ink_label label);
void ink_go_to_unless(struct ink_builder *b, ink_value condition, ink_label label);

/* if (condition) return 0; */
void ink_return_if(struct ink_builder *b, ink_value condition);

#endif
