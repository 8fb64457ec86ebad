/* SPDX-License-Identifier: MIT
 * Gives out slots. A value holds its slot from where it is made to where it is last used, or to the
 * end of a loop that uses it and did not make it.
 */
#include "jit/baseline/ink_frame.h"

#include "util/u_math.h"

static uint32_t
grow_frame(struct ink_frame *frame, uint32_t bytes)
{
   const uint32_t offset =
      align(frame->size, MIN2(util_next_power_of_two(MAX2(bytes, 1)), INK_FRAME_ALIGNMENT));
   frame->size = offset + bytes;
   return offset;
}

static unsigned
slot_bytes(ink_type type)
{
   return ink_is_word(type) ? 8 : MAX2(util_next_power_of_two(ink_type_bytes(type)), 16);
}

static void
note_transfer(struct ink_frame *frame, struct ink_instruction *const *values, unsigned count,
              unsigned *places)
{
   *places = MAX2(*places, count);
   for (unsigned i = 0; i < count; i++)
      frame->transfer_stride = MAX2(frame->transfer_stride, slot_bytes(values[i]->type));
}

void
ink_frame_init(struct ink_frame *frame, struct ink_module *module)
{
   *frame = (struct ink_frame){
      .module = module,
      .homes = INK_ALLOCATE(module, struct ink_home, module->value_count),
      .home_count = module->value_count,
   };

   unsigned places = 0;
   for (const struct ink_procedure *p = module->main; p; p = p->next) {
      note_transfer(frame, p->parameters, p->parameter_count, &places);
      if (p->returned)
         note_transfer(frame, p->returned->operands, p->returned->count, &places);
   }
   frame->size = ink_transfer_offset(frame, places);

   ink_grow_buffer(module, &frame->pool, 4096);
   frame->pool.size = 1;
}

void
ink_frame_number(struct ink_frame *frame, const struct ink_procedure *procedure)
{
   frame->all = INK_ALLOCATE(frame->module, struct ink_instruction *, procedure->size);
   frame->starts = INK_ALLOCATE(frame->module, uint32_t, procedure->block_count + 1);
   uint32_t position = 0;
   INK_FOR_EACH_BLOCK(procedure, block) {
      INK_FOR_EACH_INSTRUCTION(block, x) {
         ink_home(frame, x)->last = position;
         frame->all[position++] = x;
      }
      frame->starts[block->id + 1] = position;
   }
}

void
ink_frame_note_use(struct ink_frame *frame, const struct ink_instruction *value,
                   const struct ink_block_node *user, uint32_t position)
{
   for (const struct ink_block_node *loop = user->loop; loop && loop->id > value->block->id;
        loop = loop->outer_loop)
      position = MAX2(position, frame->starts[loop->loop_end + 1] - 1);
   ink_home(frame, value)->last = MAX2(ink_home(frame, value)->last, position);
}

void
ink_frame_enter(struct ink_frame *frame, const struct ink_procedure *procedure)
{
   frame->position = 0;
   frame->dying = INK_ALLOCATE(frame->module, const struct ink_instruction *, procedure->size);

   /* A caller's slots stay its own. */
   for (unsigned i = 0; i < ARRAY_SIZE(frame->free_slots); i++)
      frame->free_slots[i].size = 0;

   INK_FOR_EACH_BLOCK(procedure, block) {
      INK_FOR_EACH_INSTRUCTION(block, x) {
         struct ink_home *home = ink_home(frame, x);
         if (x->operation == INK_VARIABLE)
            home->storage = grow_frame(frame, slot_bytes(x->number));
         else if (x->operation == INK_STACK)
            home->storage = grow_frame(frame, x->number);
         if (x->type != INK_VOID) {
            home->next_dying = frame->dying[home->last];
            frame->dying[home->last] = x;
         }
      }
   }
}

static struct ink_buffer *
free_slots_for(struct ink_frame *frame, ink_type type)
{
   return &frame->free_slots[util_logbase2(slot_bytes(type) / 8)];
}

void
ink_frame_move_on(struct ink_frame *frame)
{
   for (const struct ink_instruction *x = frame->dying[frame->position++]; x;
        x = ink_home(frame, x)->next_dying) {
      if (!ink_home(frame, x)->slot)
         continue;
      struct ink_buffer *list = free_slots_for(frame, x->type);
      ink_grow_buffer(frame->module, list, 16 * sizeof(uint32_t));
      memcpy(list->bytes + list->size, &ink_home(frame, x)->slot, sizeof(uint32_t));
      list->size += sizeof(uint32_t);
   }
}

uint32_t
ink_slot(struct ink_frame *frame, const struct ink_instruction *x)
{
   struct ink_home *home = ink_home(frame, x);
   if (home->slot)
      return home->slot;

   struct ink_buffer *list = free_slots_for(frame, x->type);
   if (list->size) {
      list->size -= sizeof(uint32_t);
      memcpy(&home->slot, list->bytes + list->size, sizeof(uint32_t));
   } else {
      home->slot = grow_frame(frame, slot_bytes(x->type));
   }
   return home->slot;
}

uint32_t
ink_pool_offset(struct ink_frame *frame, struct ink_instruction *x)
{
   assert(!x->block);
   if (x->pool_offset)
      return x->pool_offset;

   struct ink_buffer *pool = &frame->pool;
   const size_t bytes = x->operation == INK_DATA ? (size_t)x->number : slot_bytes(x->type);
   ink_grow_buffer(frame->module, pool, bytes + INK_FRAME_ALIGNMENT);
   x->pool_offset = align(pool->size, bytes > 16 ? 32 : 16);
   pool->size = x->pool_offset + bytes;
   if (x->operation == INK_CONSTANT)
      ink_copy_constant(pool->bytes + x->pool_offset, x);
   else if (bytes)
      memcpy(pool->bytes + x->pool_offset, x->bytes, bytes);
   return x->pool_offset;
}
