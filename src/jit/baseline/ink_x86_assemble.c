/* SPDX-License-Identifier: MIT
 * Goes through a module once, and emits its branches and calls.
 */
#include "jit/baseline/ink_x86.h"

#include "util/u_math.h"

#define VZEROUPPER 0x77f8c5
#define RET        0xc3

static const uint8_t argument_registers[] = {RDI, RSI, RDX, RCX, R8};
static const uint8_t preserved_registers[] = {RBP, RBX, R12, R12 + 1, R12 + 2, R15};

/* A 32-bit distance that ends at `end`, to where `*target` will say. */
struct link {
   uint32_t end;
   const uint32_t *target;
};

struct assembly {
   struct ink_x86 a;
   struct ink_buffer links;
   uint32_t *procedure_starts, *block_starts;
   uint32_t pool_start, frame_size_at;
   const struct ink_procedure *procedure;
};

static void
link_to(struct assembly *s, const uint32_t *target)
{
   ink_x86_bytes(&s->a, 0, 4);
   ink_grow_buffer(s->a.frame.module, &s->links, 64 * sizeof(struct link));
   memcpy(s->links.bytes + s->links.size, &(struct link){s->a.code.size, target},
          sizeof(struct link));
   s->links.size += sizeof(struct link);
}

static void
push_or_pop(struct ink_x86 *a, unsigned opcode, unsigned reg)
{
   if (reg >= R8)
      ink_x86_bytes(a, 0x41, 1);
   ink_x86_bytes(a, opcode | (reg & 7), 1);
}

static void
add_to_stack_pointer(struct ink_x86 *a, int32_t bytes)
{
   ink_x86_op(a, WIDE | 0x81, 0, in_register(RSP));
   ink_x86_bytes(a, (uint32_t)bytes, 4);
}

static struct ink_x86_operand
transferred(const struct ink_x86 *a, int64_t place)
{
   return in_memory(FRAME, ink_transfer_offset(&a->frame, place));
}

/* The frame starts with the caller's stack pointer. */
static void
enter_main(struct assembly *s)
{
   const unsigned push = 0x50, and_byte = WIDE | 0x83, and_digit = 4, lea_pool_from_rip = 0x3d8d4c;
   struct ink_x86 *a = &s->a;
   for (unsigned i = 0; i < ARRAY_SIZE(preserved_registers); i++)
      push_or_pop(a, push, preserved_registers[i]);
   ink_x86_move(a, RAX, in_register(RSP), 8);
   add_to_stack_pointer(a, 0);
   s->frame_size_at = a->code.size - 4;
   ink_x86_op(a, and_byte, and_digit, in_register(RSP));
   ink_x86_bytes(a, (uint8_t)-INK_FRAME_ALIGNMENT, 1);
   ink_x86_move(a, FRAME, in_register(RSP), 8);
   ink_x86_store(a, in_memory(FRAME, 0), RAX, 8);
   ink_x86_bytes(a, lea_pool_from_rip, 3);
   link_to(s, &s->pool_start);

   for (unsigned i = 0; i < INK_MAIN_PARAMETERS; i++)
      ink_x86_store(a, transferred(a, i), argument_registers[i], 8);
}

static void
transfer(struct ink_x86 *a, struct ink_instruction *const *values, unsigned count)
{
   for (unsigned i = 0; i < count; i++) {
      ink_x86_unpin(a);
      ink_x86_store_value(a, transferred(a, i), values[i], true);
   }
}

static void
emit_return(struct assembly *s, struct ink_instruction *x)
{
   const unsigned pop = 0x58;
   struct ink_x86 *a = &s->a;
   if (s->procedure->returned) {
      transfer(a, x->operands, x->count);
      add_to_stack_pointer(a, 8);
   } else {
      ink_x86_move(a, RAX, ink_x86_read(a, x->operands[0], 0), 4);
      ink_x86_move(a, RSP, in_memory(FRAME, 0), 8);
      for (unsigned i = ARRAY_SIZE(preserved_registers); i-- > 0;)
         push_or_pop(a, pop, preserved_registers[i]);
      ink_x86_bytes(a, VZEROUPPER, 3);
   }
   ink_x86_bytes(a, RET, 1);
}

static void
emit_jump(struct assembly *s, struct ink_instruction *x)
{
   const unsigned jmp = 0xe9, jcc = 0x800f;
   struct ink_x86 *a = &s->a;
   assume(x->block);
   struct ink_block_node *const *targets = x->block->targets;
   const bool falls_to_second = x->operation == INK_BRANCH && targets[1]->id == x->block->id + 1;

   if (x->operation == INK_BRANCH) {
      const unsigned condition = ink_x86_test(a, x->operands[0]) ^ !falls_to_second;
      ink_x86_leave_for(a, x->block, targets[!falls_to_second]);
      ink_x86_bytes(a, jcc | condition << 8, 2);
      link_to(s, &s->block_starts[targets[!falls_to_second]->id]);
   }
   ink_x86_leave_for(a, x->block, targets[falls_to_second]);
   if (targets[falls_to_second]->id != x->block->id + 1) {
      ink_x86_bytes(a, jmp, 1);
      link_to(s, &s->block_starts[targets[0]->id]);
   }
}

static void
call_subroutine(struct assembly *s, struct ink_instruction *x)
{
   const unsigned call = 0xe8;
   transfer(&s->a, x->operands, x->count);
   ink_x86_write_back(&s->a);
   ink_x86_forget(&s->a);
   ink_x86_bytes(&s->a, call, 1);
   link_to(s, &s->procedure_starts[x->callee->id]);
}

static void
call_rax(struct ink_x86 *a)
{
   ink_x86_bytes(a, VZEROUPPER, 3);
   ink_x86_op(a, 0xff, 2, in_register(RAX));
}

static void
call_c(struct ink_x86 *a, struct ink_instruction *x)
{
   transfer(a, x->operands, x->count);
   ink_x86_write_back(a);
   ink_x86_forget(a);
   for (unsigned i = 0; i < x->count; i++)
      ink_x86_move(a, i ? argument_registers[i - 1] : RAX, transferred(a, i),
                   ink_type_bytes(x->operands[i]->type));
   call_rax(a);
   ink_x86_move(a, ink_x86_write(a, x, 0), in_register(RAX), 4);
}

static void
call_kernel(struct ink_x86 *a, struct ink_instruction *x)
{
   unsigned elements;
   const ink_kernel kernel = ink_find_kernel(x, &elements);
   assert(kernel);

   struct ink_x86_operand places[4] = {in_memory(FRAME, ink_slot(&a->frame, x))};
   for (unsigned i = 0; i < 3; i++)
      places[i + 1] = ink_x86_in_memory(a, x->operands[i < x->count ? i : 0]);
   ink_x86_write_back(a);
   ink_x86_forget(a);

   for (unsigned i = 0; i < ARRAY_SIZE(places); i++)
      ink_x86_op(a, LEA | WIDE, argument_registers[i], places[i]);
   ink_x86_set(a, argument_registers[4], elements);
   ink_x86_set(a, RAX, (uintptr_t)kernel);
   call_rax(a);

   /* A word's slot must hold its zeros too. */
   if (ink_is_word(x->type))
      ink_x86_load_value(a, x, places[0], false);
}

static bool
emit_arithmetic(struct ink_x86 *a, struct ink_instruction *x)
{
   if ((x->operation >= INK_CONVERT && x->operation <= INK_BITCAST) ||
       x->operation == INK_HALF_TO_FLOAT || x->operation == INK_FLOAT_TO_HALF)
      return ink_x86_convert(a, x);
   if (ink_is_word(x->type) && ink_is_word(x->operands[0]->type))
      return ink_x86_word_arithmetic(a, x);
   return ink_x86_vector_arithmetic(a, x);
}

static void
emit_instruction(struct assembly *s, struct ink_instruction *x)
{
   const unsigned prefetch = MAP_0F | 0x18, keep_close = 1, mfence = 0xf0ae0f;
   struct ink_x86 *a = &s->a;
   switch (x->operation) {
   case INK_VARIABLE:
   case INK_STACK:
   case INK_COMPILER_FENCE:
      break;
   case INK_PARAMETER:
   case INK_RESULT:
      ink_x86_load_value(a, x, transferred(a, x->number), true);
      break;
   case INK_GET:
      ink_x86_copy_value(a, x, x->operands[0]);
      break;
   case INK_SET:
      ink_x86_assign(a, x->operands[0], x->operands[1]);
      break;
   case INK_LOAD:
      ink_x86_load_value(a, x, ink_x86_pointee(a, x->operands[0], x->number), false);
      break;
   case INK_STORE:
      ink_x86_store_value(a, ink_x86_pointee(a, x->operands[0], x->number), x->operands[1], false);
      break;
   case INK_ADDRESS:
      ink_x86_address(a, x);
      break;
   case INK_PREFETCH:
      ink_x86_op(a, prefetch, keep_close, ink_x86_pointee(a, x->operands[0], x->number));
      break;
   case INK_ATOMIC_LOAD:
   case INK_ATOMIC_ADD:
   case INK_ATOMIC_EXCHANGE:
   case INK_ATOMIC_COMPARE_EXCHANGE:
      ink_x86_atomic(a, x);
      break;
   case INK_FENCE:
      ink_x86_bytes(a, mfence, 3);
      break;
   case INK_SHUFFLE:
      ink_x86_shuffle(a, x);
      break;
   case INK_BUILD:
      ink_x86_build(a, x);
      break;
   case INK_CALL:
      call_subroutine(s, x);
      break;
   case INK_CALL_C:
      call_c(a, x);
      break;
   case INK_JUMP:
   case INK_BRANCH:
      emit_jump(s, x);
      break;
   case INK_RETURN:
      emit_return(s, x);
      break;
   default:
      if (!emit_arithmetic(a, x))
         call_kernel(a, x);
      break;
   }
}

static void
emit_procedure(struct assembly *s, const struct ink_procedure *procedure)
{
   struct ink_x86 *a = &s->a;
   s->procedure = procedure;
   s->procedure_starts[procedure->id] = a->code.size;
   s->block_starts = INK_ALLOCATE(a->frame.module, uint32_t, procedure->block_count);
   a->at_start = INK_ALLOCATE(a->frame.module, struct ink_x86_registers *, procedure->block_count);
   ink_x86_select(a, procedure);
   ink_frame_enter(&a->frame, procedure);
   ink_x86_forget(a);

   /* C needs the stack to stay a multiple of 16. */
   if (procedure->returned)
      add_to_stack_pointer(a, -8);
   else
      enter_main(s);

   INK_FOR_EACH_BLOCK(procedure, block) {
      ink_x86_arrive_at(a, block);
      s->block_starts[block->id] = a->code.size;
      INK_FOR_EACH_INSTRUCTION(block, x) {
         if (ink_x86_form(a, x) == INK_MADE || ink_x86_form(a, x) == INK_INVERTED)
            emit_instruction(s, x);
         ink_x86_move_on(a);
      }
   }
}

static void
patch(struct assembly *s, uint32_t at, uint32_t value)
{
   memcpy(s->a.code.bytes + at, &value, sizeof(value));
}

struct ink_executable
ink_x86_assemble(struct ink_module *module)
{
   const size_t usual_bytes = 12;
   struct assembly s = {.procedure_starts =
                           INK_ALLOCATE(module, uint32_t, module->procedure_count)};
   const struct ink_buffer *code = &s.a.code, *pool = &s.a.frame.pool;
   ink_frame_init(&s.a.frame, module);
   s.a.choices = INK_ALLOCATE(module, struct ink_x86_choice, module->value_count);
   ink_next_writes_init(&s.a.writes, module);
   ink_grow_buffer(module, &s.a.code, usual_bytes * ink_module_size(module));
   for (const struct ink_procedure *p = module->main; p; p = p->next)
      emit_procedure(&s, p);

   s.pool_start = align(code->size, INK_FRAME_ALIGNMENT);
   patch(&s, s.frame_size_at, -(s.a.frame.size + INK_FRAME_ALIGNMENT));
   const struct link *links = (const struct link *)s.links.bytes;
   for (size_t i = 0; i < s.links.size / sizeof(*links); i++)
      patch(&s, links[i].end - 4, *links[i].target - links[i].end);

   struct ink_executable executable =
      ink_map_executable(s.pool_start + pool->size + INK_FRAME_ALIGNMENT);
   if (executable.memory) {
      memcpy(executable.memory, code->bytes, code->size);
      memcpy((uint8_t *)executable.memory + s.pool_start, pool->bytes, pool->size);
      ink_seal_executable(&executable, 0);
   }
   return executable;
}
