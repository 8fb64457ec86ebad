/* SPDX-License-Identifier: MIT
 * Opens modules, procedures and blocks, and adds instructions to them.
 */
#include "jit/ir/ink_emission.h"

struct ink_builder *
ink_begin_module(struct ink_module *module, unsigned inlining_budget, void *owner)
{
   struct ink_emission *emission = INK_ALLOCATE(module, struct ink_emission, 1);
   emission->module = module;
   emission->owner = owner;
   emission->inlining_budget = inlining_budget;
   for (unsigned lanes = 1; lanes <= INK_MAX_LANES; lanes++) {
      emission->builders[lanes] = (struct ink_builder){
         .emission = emission,
         .i1 = INK_I1,
         .i8 = INK_I8,
         .i16 = INK_I16,
         .i32 = INK_I32,
         .i64 = INK_I64,
         .f32 = INK_F32,
         .f64 = INK_F64,
         .pointer = INK_POINTER,
         .lanes = lanes,
      };
   }

   struct ink_builder *b = &emission->builders[1];
   ink_type types[INK_MAIN_PARAMETERS];
   for (unsigned i = 0; i < INK_MAIN_PARAMETERS; i++)
      types[i] = INK_POINTER;
   module->main = ink_begin_procedure(b, types, INK_MAIN_PARAMETERS);
   return b;
}

bool
ink_end_module(struct ink_builder *b, ink_value result)
{
   ink_end_block(b, INK_RETURN, &result, 1, NULL, NULL);
   return !b->emission->failed;
}

ink_value
ink_read_only_parameter(struct ink_builder *b, unsigned index, size_t size)
{
   b->emission->module->parameters[index].is_read_only = true;
   b->emission->module->parameters[index].size = size;
   return ink_parameter(b, index);
}

ink_value
ink_parameter(struct ink_builder *b, unsigned index)
{
   assert(index < INK_MAIN_PARAMETERS);
   return b->emission->module->main->parameters[index];
}

void *
ink_owner(const struct ink_builder *b)
{
   return b->emission->owner;
}

struct ink_builder *
ink_with_lanes(const struct ink_builder *b, unsigned lanes)
{
   assert(lanes >= 1 && lanes <= INK_MAX_LANES);
   return &b->emission->builders[lanes];
}

void
ink_give_up(struct ink_builder *b)
{
   b->emission->failed = true;
}

void *
ink_scratch(struct ink_builder *b, size_t size)
{
   return ink_allocate(b->emission->module, size);
}

ink_value
ink_emit(struct ink_builder *b, enum ink_operation operation, ink_type type,
         const ink_value *operands, unsigned count)
{
   struct ink_module *module = b->emission->module;
   ink_value x = ink_new_instruction(module, operation, type, operands, count);
   ink_value folded = ink_fold(module, x);
   if (folded)
      return folded;

   ink_append(b->emission->block, x);
   return x;
}

ink_value
ink_emit_shuffle(struct ink_builder *b, ink_value x, ink_value y, const uint8_t *picks,
                 unsigned width)
{
   assert(ink_element_type(x) == ink_element_type(y) && width <= INK_MOST_ELEMENTS);
   ink_value constant =
      ink_constant_from_bytes(b->emission->module, ink_vector_type(INK_I8, width), picks);
   return ink_emit(b, INK_SHUFFLE, ink_vector_type(ink_element_type(x), width),
                   (ink_value[]){x, y, constant}, 3);
}

ink_value
ink_broadcast(struct ink_builder *b, ink_value x, unsigned width)
{
   static const uint8_t zeros[INK_MOST_ELEMENTS];
   if (!width || ink_width(x))
      return x;
   if (ink_is_constant(x))
      return ink_uniform_constant(b->emission->module, ink_vector_type(x->type, width), x->number);
   return ink_emit_shuffle(b, x, x, zeros, width);
}

/* Keeps the blocks in the order of the source. */
void
ink_begin_block(struct ink_builder *b, ink_label block)
{
   struct ink_emission *emission = b->emission;
   assert(!block->id && emission->block->exit);
   block->id = ++emission->blocks_begun;
   block->next = emission->block->next;
   emission->block->next = block;
   emission->block = block;
}

ink_value
ink_end_block(struct ink_builder *b, enum ink_operation operation, const ink_value *operands,
              unsigned count, ink_label first, ink_label second)
{
   ink_label block = b->emission->block;
   assert(!block->exit);
   block->exit = ink_new_instruction(b->emission->module, operation, INK_VOID, operands, count);
   block->targets[0] = first;
   block->targets[1] = second;
   return block->exit;
}

ink_value
ink_add_to_entry(struct ink_builder *b, enum ink_operation operation, ink_type type, int64_t number)
{
   ink_value x = ink_new_instruction(b->emission->module, operation, type, NULL, 0);
   x->number = number;
   ink_append(b->emission->procedure->entry, x);
   return x;
}

struct ink_procedure *
ink_begin_procedure(struct ink_builder *b, const ink_type *types, unsigned count)
{
   struct ink_emission *emission = b->emission;
   struct ink_procedure *procedure = ink_scratch(b, sizeof(*procedure));
   procedure->id = emission->module->procedure_count++;
   procedure->entry = ink_scratch(b, sizeof(*procedure->entry));
   procedure->parameters = INK_ALLOCATE(emission->module, ink_value, count);
   procedure->parameter_count = count;

   emission->procedure = procedure;
   emission->block = procedure->entry;
   for (unsigned i = 0; i < count; i++)
      procedure->parameters[i] = ink_add_to_entry(b, INK_PARAMETER, types[i], i);

   /* The entry takes what is hoisted, so the code starts in a block of its own. */
   ink_label body = ink_scratch(b, sizeof(*body));
   ink_end_block(b, INK_JUMP, NULL, 0, body, NULL);
   ink_begin_block(b, body);
   return procedure;
}
