/* SPDX-License-Identifier: MIT
 * Keeps track of which piece is in which register. When one is needed and none is free, the piece
 * whose next use is furthest away gives way. Constants and addresses in the frame are made again
 * for each use. A variable is a value that may be made again, and a lazy GET another name for it.
 */
#include "jit/baseline/ink_x86.h"

#include "util/bitscan.h"

static struct ink_x86_operand
slot_of(struct ink_x86 *a, const struct ink_instruction *x, unsigned piece)
{
   const uint32_t slot =
      x->operation == INK_VARIABLE ? ink_home(&a->frame, x)->storage : ink_slot(&a->frame, x);
   return in_memory(FRAME, slot + piece * INK_PIECE);
}

void
ink_x86_clean(struct ink_x86 *a, unsigned reg)
{
   struct ink_x86_tenant *tenant = &a->now.tenants[reg];
   if (!(a->now.dirty & 1u << reg))
      return;
   ink_x86_store(a, slot_of(a, tenant->value, tenant->piece), reg,
                 ink_register_bytes(tenant->value->type, tenant->piece));
   a->now.dirty &= ~(1u << reg);
}

void
ink_x86_vacate(struct ink_x86 *a, unsigned reg)
{
   const struct ink_x86_tenant *tenant = &a->now.tenants[reg];
   ink_home(&a->frame, tenant->value)->registers[tenant->piece] = 0;
   a->now.taken &= ~(1u << reg);
   a->now.dirty &= ~(1u << reg);
}

static unsigned
pin(struct ink_x86 *a, unsigned reg)
{
   a->pinned |= 1u << reg;
   return reg;
}

static uint32_t
next_use(struct ink_x86 *a, const struct ink_instruction *x)
{
   if (!x->block)
      return INK_NEVER / 2;
   struct ink_x86_choice *choice = ink_x86_choice(a, x);
   while (choice->uses && choice->uses->position < a->frame.position)
      choice->uses = choice->uses->next;
   return choice->uses ? choice->uses->position : ink_home(&a->frame, x)->last + 1;
}

static uint32_t
usable_registers(const struct ink_x86 *a, ink_type type)
{
   return (ink_is_word(type) ? INK_GENERAL_REGISTERS : INK_VECTOR_REGISTERS) & ~a->pinned;
}

/* A tenant that needs no store counts as twice as far away. */
static unsigned
take_register(struct ink_x86 *a, ink_type type)
{
   const uint32_t usable = usable_registers(a, type);
   assert(usable);
   if (usable & ~a->now.taken)
      return pin(a, __builtin_ctz(usable & ~a->now.taken));

   unsigned best = __builtin_ctz(usable), furthest = 0;
   u_foreach_bit(reg, usable) {
      const unsigned distance = (next_use(a, a->now.tenants[reg].value) - a->frame.position)
                                << !(a->now.dirty >> reg & 1);
      best = distance > furthest ? reg : best;
      furthest = MAX2(furthest, distance);
   }
   ink_x86_clean(a, best);
   ink_x86_vacate(a, best);
   return pin(a, best);
}

static unsigned
move_in(struct ink_x86 *a, unsigned reg, struct ink_instruction *x, unsigned piece)
{
   a->now.tenants[reg].value = x;
   a->now.tenants[reg].piece = piece;
   a->now.taken |= 1u << reg;
   ink_home(&a->frame, x)->registers[piece] = reg;
   return reg;
}

unsigned
ink_x86_write(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const unsigned reg = move_in(a, take_register(a, x->type), x, piece);
   a->now.dirty |= 1u << reg;
   return reg;
}

static bool
is_known_address(const struct ink_instruction *x)
{
   return x->operation == INK_DATA || x->operation == INK_STACK;
}

static unsigned
load_index(struct ink_x86 *a, struct ink_instruction *index)
{
   if (index->type == INK_I64)
      return ink_x86_load(a, index, 0);
   const struct ink_x86_operand narrow = ink_x86_element(a, index, 0, 4);
   const unsigned reg = take_register(a, INK_I64);
   ink_x86_op(a, MOVSXD, reg, narrow);
   return reg;
}

struct ink_x86_operand
ink_x86_pointee(struct ink_x86 *a, struct ink_instruction *pointer, int64_t offset)
{
   if (pointer->operation == INK_DATA)
      return in_memory(POOL, ink_pool_offset(&a->frame, pointer) + offset);
   if (is_known_address(pointer))
      return in_memory(FRAME, ink_home(&a->frame, pointer)->storage + offset);
   if (ink_x86_form(a, pointer) != INK_FOLDED)
      return in_memory(ink_x86_load(a, pointer, 0), offset);

   const struct ink_instruction *address = ink_x86_choice(a, pointer)->value;
   struct ink_x86_operand memory = ink_x86_pointee(a, address->operands[0], offset);
   memory.index = load_index(a, address->operands[1]);
   memory.scale = address->number;
   return memory;
}

static bool
dies_here(const struct ink_x86 *a, const struct ink_instruction *x)
{
   return x->block && ink_home(&a->frame, x)->last == a->frame.position;
}

static struct ink_instruction *
resolve(const struct ink_x86 *a, struct ink_instruction *x)
{
   if (ink_x86_form(a, x) != INK_LAZY)
      return x;
   const struct ink_instruction *read = ink_x86_choice(a, x)->value;
   return read->operation == INK_GET ? read->operands[0] : x;
}

static bool
is_unread(const struct ink_x86 *a, const struct ink_instruction *x, unsigned piece)
{
   return ink_x86_form(a, x) == INK_LAZY && !ink_home(&a->frame, x)->registers[piece];
}

static struct ink_x86_operand
source_of(struct ink_x86 *a, const struct ink_instruction *lazy, unsigned offset)
{
   const struct ink_instruction *read = ink_x86_choice(a, lazy)->value;
   return ink_x86_pointee(a, read->operands[0], read->number + offset);
}

/* Only a whole piece has no bytes after it that an instruction might read too. */
static struct ink_x86_operand
read_lazily(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   const unsigned bytes = ink_piece_bytes(ink_x86_choice(a, x)->value->type, piece);
   const uint32_t pinned = a->pinned;
   const struct ink_x86_operand source = source_of(a, x, piece * INK_PIECE);
   if (bytes == INK_PIECE && (dies_here(a, x) || !(usable_registers(a, x->type) & ~a->now.taken)))
      return source;

   const unsigned reg = move_in(a, take_register(a, x->type), x, piece);
   ink_x86_move(a, reg, source, bytes);
   a->pinned = pinned | 1u << reg;
   return in_register(reg);
}

static unsigned
stand_in(const struct ink_x86 *a, const struct ink_instruction *x, unsigned piece)
{
   return piece && ink_x86_distinct_pieces(a, x) == 1 ? 0 : piece;
}

struct ink_x86_operand
ink_x86_read(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   x = resolve(a, x);
   piece = stand_in(a, x, piece);
   if (x->operation == INK_CONSTANT) {
      const unsigned reg =
         x->id < a->frame.home_count ? ink_home(&a->frame, x)->registers[piece] : 0;
      return reg ? in_register(pin(a, reg))
                 : in_memory(POOL, ink_pool_offset(&a->frame, x) + piece * INK_PIECE);
   }
   if (is_known_address(x)) {
      const unsigned reg = take_register(a, x->type);
      ink_x86_op(a, LEA | WIDE, reg, ink_x86_pointee(a, x, 0));
      return in_register(reg);
   }

   if (is_unread(a, x, piece))
      return read_lazily(a, x, piece);

   const struct ink_home *home = ink_home(&a->frame, x);
   assert(ink_x86_form(a, x) != INK_FOLDED);
   assert(home->registers[piece] || home->slot || home->storage);
   return home->registers[piece] ? in_register(pin(a, home->registers[piece]))
                                 : slot_of(a, x, piece);
}

unsigned
ink_x86_load(struct ink_x86 *a, struct ink_instruction *x, unsigned piece)
{
   if (x->operation == INK_CONSTANT && ink_is_word(x->type)) {
      const unsigned reg = take_register(a, x->type);
      ink_x86_set(a, reg, x->number & BITFIELD64_MASK(8 * ink_type_bytes(x->type)));
      return reg;
   }

   x = resolve(a, x);
   piece = stand_in(a, x, piece);
   const struct ink_x86_operand place = ink_x86_read(a, x, piece);
   if (!place.is_memory)
      return place.base;

   const unsigned reg = take_register(a, x->type);
   ink_x86_move(a, reg, place, ink_register_bytes(x->type, piece));
   return x->block ? move_in(a, reg, x, piece) : reg;
}

void
ink_x86_hold(struct ink_x86 *a, struct ink_instruction *x, unsigned piece, uint32_t until)
{
   const unsigned reg = ink_x86_load(a, x, piece);
   if (!x->block) {
      move_in(a, reg, x, piece);
      ink_home(&a->frame, x)->last = until;
   }
}

void
ink_x86_fetch(struct ink_x86 *a, unsigned reg, struct ink_x86_tenant tenant)
{
   const struct ink_x86_operand place = ink_x86_read(a, tenant.value, tenant.piece);
   assert(!(a->now.taken >> reg & 1) && ink_x86_form(a, tenant.value) != INK_LAZY);
   ink_x86_move(a, reg, place, ink_register_bytes(tenant.value->type, tenant.piece));
   if (!place.is_memory) {
      assert(!(a->now.dirty >> place.base & 1));
      ink_x86_vacate(a, place.base);
   }
   move_in(a, reg, tenant.value, tenant.piece);
}

void
ink_x86_release(struct ink_x86 *a, const struct ink_instruction *x, unsigned piece)
{
   if (!dies_here(a, x) || (ink_x86_distinct_pieces(a, x) == 1 && piece + 1 < ink_pieces(x->type)))
      return;
   const unsigned reg = ink_home(&a->frame, x)->registers[stand_in(a, x, piece)];
   if (reg) {
      ink_x86_vacate(a, reg);
      a->pinned &= ~(1u << reg);
   }
}

void
ink_x86_copy(struct ink_x86 *a, struct ink_instruction *x, unsigned piece,
             struct ink_instruction *from, unsigned from_piece, bool is_its_only_use)
{
   from = resolve(a, from);
   const struct ink_x86_operand place = ink_x86_read(a, from, from_piece);
   if (place.is_memory || !is_its_only_use || !dies_here(a, from) || ink_is_on_stack(from) ||
       ink_x86_distinct_pieces(a, from) < ink_pieces(from->type) ||
       ink_is_word(x->type) != ink_is_word(from->type)) {
      ink_x86_move(a, ink_x86_write(a, x, piece), place, ink_register_bytes(x->type, piece));
      return;
   }
   ink_x86_vacate(a, place.base);
   a->now.dirty |= 1u << move_in(a, place.base, x, piece);
}

void
ink_x86_assign(struct ink_x86 *a, struct ink_instruction *variable, struct ink_instruction *x)
{
   for (unsigned piece = 0; piece < ink_pieces(x->type); piece++) {
      ink_x86_unpin(a);
      const unsigned from = ink_x86_load(a, x, piece), bytes = ink_register_bytes(x->type, piece);
      const unsigned reg = ink_home(&a->frame, variable)->registers[piece];
      if (reg) {
         ink_x86_move(a, reg, in_register(from), bytes);
         a->now.dirty |= 1u << reg;
      } else {
         ink_x86_store(a, slot_of(a, variable, piece), from, bytes);
      }
   }
}

struct ink_x86_operand
ink_x86_part(struct ink_x86 *a, struct ink_instruction *x, unsigned offset, unsigned spare)
{
   const unsigned vpsrldq = P1 | 0x73, vpsrldq_digit = 3;
   struct ink_x86_operand place = ink_x86_read(a, x, offset / INK_PIECE);
   offset %= INK_PIECE;
   if (place.is_memory)
      return further(place, offset);

   if (ink_is_word(x->type))
      ink_x86_move(a, spare, place, 8);
   else if (offset >= 16)
      ink_x86_vex_imm(a, VEXTRACTI128, 32, place.base, 0, in_register(spare), 1);
   if (ink_is_word(x->type) || offset >= 16)
      place = in_register(spare);
   if (offset % 16 == 0)
      return place;
   ink_x86_vex_imm(a, vpsrldq, 16, vpsrldq_digit, spare, place, offset % 16);
   return in_register(spare);
}

struct ink_x86_operand
ink_x86_element(struct ink_x86 *a, struct ink_instruction *x, unsigned offset, unsigned bytes)
{
   if (is_unread(a, resolve(a, x), offset / INK_PIECE) &&
       offset + bytes <= ink_type_bytes(ink_x86_choice(a, x)->value->type))
      return source_of(a, x, offset);
   return ink_is_word(x->type) ? ink_x86_read(a, x, 0) : ink_x86_part(a, x, offset, SPARE);
}

struct ink_x86_operand
ink_x86_in_memory(struct ink_x86 *a, struct ink_instruction *x)
{
   x = resolve(a, x);
   assert(!is_known_address(x));
   if (!x->block)
      return in_memory(POOL, ink_pool_offset(&a->frame, x));

   const unsigned in_slot = ink_x86_form(a, x) == INK_LAZY ? 0 : ink_x86_distinct_pieces(a, x);
   for (unsigned piece = in_slot; piece < ink_pieces(x->type); piece++) {
      ink_x86_unpin(a);
      ink_x86_store(a, slot_of(a, x, piece), ink_x86_load(a, x, piece),
                    ink_register_bytes(x->type, piece));
   }

   const uint8_t *registers = ink_home(&a->frame, x)->registers;
   for (unsigned piece = 0; piece < ink_pieces(x->type); piece++) {
      if (registers[piece])
         ink_x86_clean(a, registers[piece]);
   }
   return slot_of(a, x, 0);
}

struct ink_x86_operand
ink_x86_splat(struct ink_x86 *a, enum ink_scalar scalar, int64_t bits)
{
   const ink_type type = scalar | INK_PIECE / ink_element_bytes(scalar) << 8;
   return ink_x86_read(a, ink_uniform_constant(a->frame.module, type, bits), 0);
}

struct ink_x86_operand
ink_x86_pattern(struct ink_x86 *a, const void *bytes)
{
   return ink_x86_read(a, ink_constant_from_bytes(a->frame.module, INK_I8 | INK_PIECE << 8, bytes),
                       0);
}

void
ink_x86_write_back(struct ink_x86 *a)
{
   u_foreach_bit(reg, a->now.dirty) {
      if (!dies_here(a, a->now.tenants[reg].value))
         ink_x86_clean(a, reg);
   }
}

void
ink_x86_forget(struct ink_x86 *a)
{
   u_foreach_bit(reg, a->now.taken)
      ink_x86_vacate(a, reg);
}

void
ink_x86_move_on(struct ink_x86 *a)
{
   for (const struct ink_instruction *x = a->frame.dying[a->frame.position]; x;
        x = ink_home(&a->frame, x)->next_dying) {
      for (unsigned piece = 0; piece < ink_pieces(x->type); piece++)
         ink_x86_release(a, x, piece);
   }
   ink_x86_unpin(a);
   ink_frame_move_on(&a->frame);
}
