/* SPDX-License-Identifier: MIT
 * Encodes x86-64's instructions.
 */
#include "jit/baseline/ink_x86.h"

/* For the longest instruction, and for writing whole words. */
#define ROOM 32

static uint8_t *
begin(struct ink_x86 *a)
{
   if (unlikely(a->code.size + ROOM > a->code.capacity))
      ink_grow_buffer(a->frame.module, &a->code, ROOM);
   return a->code.bytes + a->code.size;
}

void
ink_x86_bytes(struct ink_x86 *a, uint64_t bytes, unsigned count)
{
   memcpy(begin(a), &bytes, sizeof(bytes));
   a->code.size += count;
}

/* The bits R, X and B: the high bit of each register's number. */
static unsigned
extensions(unsigned reg, struct ink_x86_operand other)
{
   return (reg >> 3 & 1) << 2 | (other.index >> 3 & 1) << 1 | (other.base >> 3 & 1);
}

/* The opcode's last byte, ModRM, SIB and the offset. */
static void
finish(struct ink_x86 *a, uint8_t *at, unsigned opcode, unsigned reg, struct ink_x86_operand other)
{
   const unsigned base = other.base & 7, has_sib = 4;
   const unsigned mode = !other.is_memory                       ? 3
                         : !other.offset && base != RBP         ? 0
                         : other.offset == (int8_t)other.offset ? 1
                                                                : 2;
   const bool needs_sib = other.is_memory && (other.scale || base == RSP);
   *at++ = opcode;
   *at++ = mode << 6 | (reg & 7) << 3 | (needs_sib ? has_sib : base);
   if (needs_sib)
      *at++ = other.scale ? __builtin_ctz(other.scale) << 6 | (other.index & 7) << 3 | base
                          : RSP << 3 | base;
   memcpy(at, &other.offset, sizeof(other.offset));
   at += mode == 1 ? 1 : mode == 2 ? 4 : 0;
   a->code.size = at - a->code.bytes;
}

void
ink_x86_op(struct ink_x86 *a, unsigned opcode, unsigned reg, struct ink_x86_operand other)
{
   static const uint8_t prefixes[] = {0, 0x66, 0xf3, 0xf2};
   assert(reg < YMM0 && other.base < YMM0 && (opcode & MAP_0F3A) <= MAP_0F);
   uint8_t *at = begin(a);
   const unsigned rex = extensions(reg, other) | (opcode & WIDE ? 8 : 0);
   if (opcode & PREFIX_F2)
      *at++ = prefixes[opcode >> 10 & 3];
   if (rex || (opcode & BYTE_REGISTER))
      *at++ = 0x40 | rex;
   if (opcode & MAP_0F)
      *at++ = 0x0f;
   finish(a, at, opcode, reg, other);
}

void
ink_x86_vex(struct ink_x86 *a, unsigned opcode, unsigned bytes, unsigned reg, unsigned second,
            struct ink_x86_operand other)
{
   uint8_t *at = begin(a);
   const unsigned inverted = ~extensions(reg, other) & 7, map = opcode >> 8 & 3;
   const unsigned last = (~second & 15) << 3 | (bytes > 16) << 2 | (opcode >> 10 & 3);
   if (map == 1 && (inverted & 3) == 3 && !(opcode & WIDE)) {
      *at++ = 0xc5;
      *at++ = (inverted & 4) << 5 | last;
   } else {
      *at++ = 0xc4;
      *at++ = inverted << 5 | map;
      *at++ = (opcode & WIDE ? 0x80 : 0) | last;
   }
   finish(a, at, opcode, reg, other);
}

void
ink_x86_vex_imm(struct ink_x86 *a, unsigned opcode, unsigned bytes, unsigned reg, unsigned second,
                struct ink_x86_operand other, unsigned immediate)
{
   ink_x86_vex(a, opcode, bytes, reg, second, other);
   a->code.bytes[a->code.size++] = immediate;
}

void
ink_x86_set(struct ink_x86 *a, unsigned reg, uint64_t number)
{
   const bool is_wide = number > UINT32_MAX;
   if (is_wide || reg >= R8)
      ink_x86_bytes(a, 0x40 | is_wide << 3 | reg >> 3, 1);
   ink_x86_bytes(a, 0xb8 | (reg & 7), 1);
   ink_x86_bytes(a, number, is_wide ? 8 : 4);
}

void
ink_x86_move(struct ink_x86 *a, unsigned reg, struct ink_x86_operand from, unsigned bytes)
{
   const unsigned movzx_byte = MAP_0F | BYTE_REGISTER | 0xb6, movzx_short = MAP_0F | 0xb7;
   const unsigned wide = bytes == 8 ? WIDE : 0;
   if (reg < YMM0 && from.base >= YMM0) {
      ink_x86_vex(a, VMOVD_TO | wide, 0, from.base, 0, in_register(reg));
      if (bytes < 4)
         ink_x86_move(a, reg, in_register(reg), bytes);
   } else if (reg < YMM0) {
      ink_x86_op(a, bytes == 1 ? movzx_byte : bytes == 2 ? movzx_short : MOV | wide, reg, from);
   } else if (bytes <= 8 && from.base < YMM0) {
      ink_x86_vex(a, VMOVD | wide, 0, reg, 0, from);
   } else {
      ink_x86_vex(a, VMOVUPS, bytes, reg, 0, from);
   }
}

void
ink_x86_store(struct ink_x86 *a, struct ink_x86_operand to, unsigned reg, unsigned bytes)
{
   const unsigned mov_byte_to = BYTE_REGISTER | 0x88, wide = bytes == 8 ? WIDE : 0;
   assert(to.is_memory);
   if (reg < YMM0)
      ink_x86_op(a, bytes == 1 ? mov_byte_to : MOV_TO | (bytes == 2 ? PREFIX_66 : wide), reg, to);
   else
      ink_x86_vex(a, bytes <= 8 ? VMOVD_TO | wide : VMOVUPS_TO, bytes, reg, 0, to);
}
