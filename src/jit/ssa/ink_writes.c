/* SPDX-License-Identifier: MIT
 * Tells which effects may write to a read's memory.
 */
#include "jit/ssa/ink_writes.h"

#include "util/macros.h"

void
ink_next_writes_init(struct ink_next_writes *next, struct ink_module *module)
{
   next->objects = INK_ALLOCATE(module, uint32_t, module->value_count);
   memset(next->objects, 0xff, sizeof(uint32_t) * module->value_count);
}

void
ink_start_at_end(struct ink_next_writes *next)
{
   next->stack = next->elsewhere = next->anywhere = INK_NEVER;
}

/* Memory that was fixed before the function began cannot point into its frame. */
static bool
is_elsewhere(const struct ink_instruction *base)
{
   return base->operation == INK_LOAD && (base->flags & INK_FIXED);
}

void
ink_note_effect(struct ink_next_writes *next, const struct ink_instruction *effect,
                uint32_t position)
{
   assert(effect->operation >= INK_SET);
   const struct ink_instruction *base =
      effect->operation == INK_STORE ? ink_base_of(effect->operands[0]) : NULL;
   if (effect->operation == INK_SET)
      next->objects[effect->operands[0]->id] = position;
   else if (base && effect->slot)
      next->objects[effect->slot] = position;
   else if (base && ink_is_on_stack(base))
      next->stack = next->objects[base->id] = position;
   else if (base && is_elsewhere(base))
      next->elsewhere = position;
   else if (effect->operation != INK_PREFETCH && effect->operation < INK_JUMP)
      next->anywhere = position;
}

/* No other pointer leads to a variable or a slot. */
uint32_t
ink_deadline(const struct ink_next_writes *next, const struct ink_instruction *read)
{
   assert(ink_is_read(read));
   const struct ink_instruction *base = ink_base_of(read->operands[0]);
   if (read->flags & INK_FIXED)
      return INK_NEVER;
   if (read->operation == INK_GET || read->slot)
      return next->objects[read->slot ? read->slot : base->id];
   if (ink_is_on_stack(base))
      return MIN2(next->anywhere, next->objects[base->id]);
   return MIN3(next->anywhere, next->elsewhere, is_elsewhere(base) ? INK_NEVER : next->stack);
}
