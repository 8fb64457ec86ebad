/* SPDX-License-Identifier: MIT
 * Emits calls. A module's first calls of subroutines are written out in place. For the rest, each
 * subroutine is emitted once, so that a shader with dozens of lookups is still quick to make.
 */
#include "jit/ir/ink_call.h"

#include "jit/ir/ink_emission.h"
#include "jit/ir/ink_flow.h"

/* A missing operand or result has the type INK_VOID. */
struct ink_known_subroutine {
   struct ink_known_subroutine *next;
   struct ink_subroutine description;
   unsigned lanes;
   ink_type operands[INK_MOST_SUBROUTINE_VALUES], results[INK_MOST_SUBROUTINE_VALUES];
   struct ink_procedure *procedure;
};

ink_value
ink_call_c(struct ink_builder *b, ink_value function, const ink_value *arguments, unsigned count)
{
   assert(count <= INK_MOST_C_ARGUMENTS);
   ink_value operands[INK_MOST_C_ARGUMENTS + 1] = {function};
   for (unsigned i = 0; i < count; i++) {
      assert(arguments[i]->type >= INK_I32 && arguments[i]->type <= INK_POINTER);
      operands[i + 1] = arguments[i];
   }
   return ink_emit(b, INK_CALL_C, INK_I32, operands, count + 1);
}

/* Notes each value's type, and lists those that are there. Returns their number. */
static unsigned
list_values(const ink_value *values, unsigned count, ink_type *types, ink_value *present)
{
   unsigned listed = 0;
   for (unsigned i = 0; i < count; i++) {
      types[i] = values[i] ? values[i]->type : INK_VOID;
      if (values[i])
         present[listed++] = values[i];
   }
   return listed;
}

static bool
is_same(const struct ink_known_subroutine *one, const struct ink_known_subroutine *other)
{
   const struct ink_subroutine *x = &one->description, *y = &other->description;
   return x->emit == y->emit && x->key_size == y->key_size && one->lanes == other->lanes &&
          !memcmp(one->operands, other->operands, sizeof(one->operands)) &&
          (!x->key_size || !memcmp(x->key, y->key, x->key_size));
}

static void
emit_body(struct ink_builder *b, struct ink_known_subroutine *known)
{
   const struct ink_subroutine *subroutine = &known->description;
   ink_type types[INK_MOST_SUBROUTINE_VALUES];
   unsigned count = 0;
   for (unsigned i = 0; i < subroutine->operands; i++) {
      if (known->operands[i])
         types[count++] = known->operands[i];
   }
   known->procedure = ink_begin_procedure(b, types, count);

   ink_value parameters[INK_MOST_SUBROUTINE_VALUES] = {0};
   for (unsigned i = 0, next = 0; i < subroutine->operands; i++)
      parameters[i] = known->operands[i] ? known->procedure->parameters[next++] : NULL;

   ink_value results[INK_MOST_SUBROUTINE_VALUES] = {0}, returned[INK_MOST_SUBROUTINE_VALUES];
   subroutine->emit(b, subroutine->data, parameters, results);
   count = list_values(results, subroutine->results, known->results, returned);
   known->procedure->returned = ink_end_block(b, INK_RETURN, returned, count, NULL, NULL);
}

static struct ink_known_subroutine *
define(struct ink_builder *b, const struct ink_known_subroutine *wanted)
{
   struct ink_emission *emission = b->emission;
   struct ink_known_subroutine *known = ink_scratch(b, sizeof(*known));
   const size_t key_size = wanted->description.key_size;
   *known = *wanted;
   if (key_size)
      known->description.key = memcpy(ink_scratch(b, key_size), wanted->description.key, key_size);

   struct ink_procedure *outer = emission->procedure, *main = emission->module->main;
   ink_label resume = emission->block;
   emit_body(b, known);
   emission->procedure = outer;
   emission->block = resume;

   known->procedure->next = main->next;
   main->next = known->procedure;
   known->next = emission->subroutines;
   return emission->subroutines = known;
}

/* Hides how a value was made, as a call would, so that inlining changes no emitter's choices. */
static ink_value
pass(struct ink_builder *b, ink_value value)
{
   return value ? ink_get(b, ink_variable(b, value)) : NULL;
}

static void
write_out(struct ink_builder *b, const struct ink_subroutine *subroutine, const ink_value *operands,
          ink_value *results)
{
   const unsigned before = b->emission->module->value_count;
   ink_value parameters[INK_MOST_SUBROUTINE_VALUES] = {0}, made[INK_MOST_SUBROUTINE_VALUES] = {0};
   for (unsigned i = 0; i < subroutine->operands; i++)
      parameters[i] = pass(b, operands[i]);
   subroutine->emit(b, subroutine->data, parameters, made);
   for (unsigned i = 0; i < subroutine->results; i++)
      results[i] = pass(b, made[i]);
   b->emission->inlining_budget -= b->emission->module->value_count - before;
}

static void
call(struct ink_builder *b, const struct ink_subroutine *subroutine, const ink_value *operands,
     ink_value *results)
{
   struct ink_known_subroutine wanted = {.description = *subroutine, .lanes = b->lanes};
   ink_value arguments[INK_MOST_SUBROUTINE_VALUES];
   const unsigned count = list_values(operands, subroutine->operands, wanted.operands, arguments);

   struct ink_known_subroutine *known = b->emission->subroutines;
   while (known && !is_same(known, &wanted))
      known = known->next;
   if (!known)
      known = define(b, &wanted);

   ink_value made = ink_emit(b, INK_CALL, INK_VOID, arguments, count);
   made->callee = known->procedure;
   for (unsigned i = 0, place = 0; i < subroutine->results; i++) {
      results[i] = known->results[i] ? ink_emit(b, INK_RESULT, known->results[i], &made, 1) : NULL;
      if (results[i])
         results[i]->number = place++;
   }
}

void
ink_call_subroutine(struct ink_builder *b, const struct ink_subroutine *subroutine,
                    const ink_value *operands, ink_value *results)
{
   assert(MAX2(subroutine->operands, subroutine->results) <= INK_MOST_SUBROUTINE_VALUES);
   (b->emission->inlining_budget > 0 ? write_out : call)(b, subroutine, operands, results);
}
