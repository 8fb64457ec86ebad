/* SPDX-License-Identifier: MIT
 * Gives the registers that an innermost loop does not need to its variables, and to the invariants
 * that it reads most. A processor has fewer loads than additions in a cycle, so memory operands
 * alone would set the pace.
 */
#include "jit/baseline/ink_x86.h"

#include "util/bitscan.h"

#define MOST_CANDIDATES 64

/* For an operand that has to come from memory. */
#define SCRATCH_REGISTERS 1

/* Through memory, a variable's chain from turn to turn would be several times as long. */
#define VARIABLE_WEIGHT 4

struct survey {
   struct candidate {
      struct ink_instruction *value;
      unsigned reads;
   } candidates[MOST_CANDIDATES];
   unsigned count;
   int live[2], most_live[2]; /* in vector and in general registers */
};

/* Those that a pattern reads, and does not turn into an immediate or another instruction. */
static bool
is_read_constant(const struct ink_instruction *user, const struct ink_instruction *constant)
{
   const enum ink_operation operation = user->operation;
   if (constant->operation != INK_CONSTANT || ink_is_word(constant->type) ||
       (operation >= INK_SHL && operation <= INK_USHR && !constant->bytes))
      return false;
   return operation <= INK_GE || (operation >= INK_HIGH_PRODUCT && operation <= INK_PERMUTE) ||
          (operation == INK_SELECT && !ink_is_number(constant, 0));
}

static void
note_read(struct survey *s, struct ink_instruction *x)
{
   unsigned i = 0;
   while (i < s->count && s->candidates[i].value->id != x->id)
      i++;
   if (i == s->count && i < MOST_CANDIDATES)
      s->candidates[s->count++] = (struct candidate){x};
   if (i < s->count)
      s->candidates[i].reads +=
         ink_pieces(x->type) * (x->operation == INK_VARIABLE ? VARIABLE_WEIGHT : 1);
}

static void
count_live(const struct ink_x86 *a, struct survey *s, const struct ink_instruction *x, int change)
{
   const enum ink_x86_form form = ink_x86_form(a, x);
   const unsigned kind = ink_is_word(x->type);
   if (x->type == INK_VOID || form == INK_FOLDED ||
       (form == INK_LAZY && (x->operation == INK_GET || (!kind && x->uses == 1))))
      return;
   s->live[kind] += change * (int)ink_x86_distinct_pieces(a, x);
   s->most_live[kind] = MAX2(s->most_live[kind], s->live[kind]);
}

/* False if the loop has another inside it, or a call. */
static bool
survey_loop(const struct ink_x86 *a, const struct ink_block_node *head, struct survey *s)
{
   const struct ink_frame *frame = &a->frame;
   for (uint32_t at = frame->starts[head->id]; at < frame->starts[head->loop_end + 1]; at++) {
      const struct ink_instruction *x = frame->all[at];
      if (x->block->loop != head || x->operation == INK_CALL)
         return false;

      for (unsigned i = 0; i < x->count; i++) {
         struct ink_instruction *operand = x->operands[i];
         if (operand->block ? operand->block->id < head->id && operand->operation != INK_STACK &&
                                 ink_x86_form(a, operand) != INK_LAZY
                            : ink_x86_form(a, x) != INK_FOLDED && is_read_constant(x, operand))
            note_read(s, operand);
      }
      count_live(a, s, x, 1);
      for (const struct ink_instruction *dead = frame->dying[at]; dead;
           dead = ink_home(frame, dead)->next_dying) {
         if (dead->block->id >= head->id)
            count_live(a, s, dead, -1);
      }
   }
   return true;
}

static struct ink_instruction *
take_best(const struct ink_x86 *a, struct survey *s)
{
   struct candidate *best = s->candidates;
   for (struct candidate *c = best + 1; c < s->candidates + s->count; c++) {
      if (c->reads * ink_x86_distinct_pieces(a, best->value) >
          best->reads * ink_x86_distinct_pieces(a, c->value))
         best = c;
   }
   struct ink_instruction *value = best->value;
   *best = s->candidates[--s->count];
   return value;
}

bool
ink_x86_load_invariants(struct ink_x86 *a, const struct ink_block_node *head)
{
   struct survey s;
   s.count = s.live[0] = s.live[1] = s.most_live[0] = s.most_live[1] = 0;
   if (!survey_loop(a, head, &s))
      return false;

   int room[] = {util_bitcount(INK_VECTOR_REGISTERS) - s.most_live[0] - SCRATCH_REGISTERS,
                 util_bitcount(INK_GENERAL_REGISTERS) - s.most_live[1] - SCRATCH_REGISTERS};
   ink_x86_unpin(a);
   while (s.count) {
      struct ink_instruction *x = take_best(a, &s);
      const int pieces = (int)ink_x86_distinct_pieces(a, x);
      if (room[ink_is_word(x->type)] < pieces)
         continue;
      room[ink_is_word(x->type)] -= pieces;
      for (int piece = 0; piece < pieces; piece++)
         ink_x86_hold(a, x, piece, a->frame.starts[head->loop_end + 1] - 1);
   }
   u_foreach_bit(reg, a->now.taken & ~a->pinned) {
      ink_x86_clean(a, reg);
      ink_x86_vacate(a, reg);
   }
   return true;
}
