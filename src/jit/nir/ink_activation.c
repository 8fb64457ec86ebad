/* SPDX-License-Identifier: MIT
 * Emits the start and the end of a vector of invocations, and its calls to the watchdog.
 */
#include "jit/nir/ink_activation.h"

#include "jit/ir/ink_call.h"
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"

#define FIELD(member)                                                                              \
   ink_offset(b, activation->record, offsetof(struct ink_activation_record, member))

#define CALL(function)                                                                             \
   call(b, activation, ink_member(b, activation->watch, struct ink_watch, function))

/* Gives a truth value. */
static ink_value
call(struct ink_builder *b, const struct ink_activation *activation, ink_value function)
{
   return ink_ne(
      b, ink_call_c(b, function, (ink_value[]){activation->watch, activation->record}, 2), 0);
}

static bool
uses_heap(const struct ink_activation *activation)
{
   return activation->words > INK_MAX_STACK_SCRATCH;
}

static ink_value
take_from_stack(struct ink_builder *b, unsigned vectors)
{
   ink_value memory = ink_stack_words(b, vectors * b->lanes), zero = ink_splat(b, ink_float(b, 0));

   /* The stores are volatile, or LLVM might make a call to memset of them. */
   INK_FOR(b, i, 0, vectors, 1)
      ink_store_volatile(b, ink_address(b, memory, i, 4 * b->lanes), zero);
   return memory;
}

static ink_value
take_from_heap(struct ink_builder *b, const struct ink_activation *activation)
{
   assert(activation->watch);
   ink_store(b, FIELD(bytes), ink_int64(b, (int64_t)activation->words * b->lanes * 4));
   ink_return_if(b, CALL(allocate));
   return ink_load(b, b->pointer, FIELD(memory));
}

void
ink_activation_begin(struct ink_builder *b, struct ink_activation *activation)
{
   if (activation->watch) {
      activation->turns_left = ink_variable(b, ink_int(b, INK_TURNS_PER_CHECK));
      activation->record = ink_stack_words(b, sizeof(struct ink_activation_record) / 4);
      ink_store(b, FIELD(started), ink_int64(b, 0));
      ink_store(b, FIELD(bytes), ink_int64(b, 0));
      ink_store(b, FIELD(invocations), ink_int64(b, activation->invocations));
   }
   if (uses_heap(activation))
      activation->memory = take_from_heap(b, activation);
   else if (activation->words)
      activation->memory = take_from_stack(b, activation->words);
}

void
ink_activation_end(struct ink_builder *b, const struct ink_activation *activation)
{
   if (uses_heap(activation))
      CALL(release);
}

void
ink_count_turn(struct ink_builder *b, const struct ink_activation *activation)
{
   assert(activation->watch);
   ink_value left = ink_sub(b, ink_get(b, activation->turns_left), 1);
   ink_set(b, activation->turns_left, left);
   INK_IF_RARELY(b, ink_eq(b, left, 0)) {
      ink_set(b, activation->turns_left, ink_int(b, INK_TURNS_PER_CHECK));
      ink_return_if(b, CALL(check));
   }
}
