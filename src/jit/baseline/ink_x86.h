/* SPDX-License-Identifier: MIT
 * The first tier for x86-64 with AVX2: the parts of its assembler. One pass backwards selects the
 * instructions that need code of their own, and one pass forwards emits it.
 *
 * Registers are a cache of the frame. A word is in a general register, extended by zeros. Any other
 * value is cut into pieces of 32 bytes, each for one vector register; what a piece does not fill
 * may hold anything. An instruction with no pattern here calls its kernel.
 */
#ifndef INK_X86_H
#define INK_X86_H

#include "jit/baseline/ink_frame.h"
#include "jit/ssa/ink_writes.h"
#include "util/macros.h"

#define INK_PIECE 32

/* Vector registers follow the general ones. */
enum ink_x86_register {
   RAX,
   RCX,
   RDX,
   RBX,
   RSP,
   RBP,
   RSI,
   RDI,
   R8,
   R12 = 12,
   R15 = 15,
   YMM0 = 16,
   INK_X86_REGISTERS = 32,

   /* These, RAX and RDX never hold a value. */
   FRAME = RBP,
   POOL = R15,
   SPARE = YMM0 + 14,
   OTHER_SPARE = YMM0 + 15,
};

#define INK_GENERAL_REGISTERS                                                                      \
   (0xffffu & ~(1u << RAX | 1u << RDX | 1u << RSP | 1u << FRAME | 1u << POOL))
#define INK_VECTOR_REGISTERS (0xffff0000u & ~(1u << SPARE | 1u << OTHER_SPARE))

/* A register, or the memory at a register plus an offset, and plus an index if it has a scale. */
struct ink_x86_operand {
   uint8_t base, index, scale;
   bool is_memory;
   int32_t offset;
};

static inline struct ink_x86_operand
in_register(unsigned number)
{
   return (struct ink_x86_operand){.base = number};
}

static inline struct ink_x86_operand
in_memory(unsigned base, int64_t offset)
{
   return (struct ink_x86_operand){.base = base, .is_memory = true, .offset = (int32_t)offset};
}

static inline struct ink_x86_operand
further(struct ink_x86_operand memory, unsigned bytes)
{
   memory.offset += (int32_t)bytes;
   return memory;
}

enum ink_x86_form {
   INK_MADE,     /* at its place, in registers; it goes to a slot if those run out */
   INK_LAZY,     /* a read that is put off, and repeated at need, since its memory stays as it is */
   INK_FOLDED,   /* it is part of each of its users' instructions */
   INK_INVERTED, /* a comparison that is made as its complement, which its users allow for */
};

/* What is decided about a value ahead of its code. A cast that changes no bit shares its source's.
 */
struct ink_x86_choice {
   struct ink_instruction *value; /* that source */
   struct ink_x86_use {
      struct ink_x86_use *next;
      uint32_t position;
   } *uses;          /* from the next one on */
   uint16_t refused; /* the forms that some user cannot take */
   uint8_t form;
   bool leaves_loop;
};

/* What the registers hold. */
struct ink_x86_registers {
   struct ink_x86_tenant {
      struct ink_instruction *value;
      uint8_t piece;
   } tenants[INK_X86_REGISTERS];

   /* A bit for each register: it has a tenant; which is nowhere else yet. */
   uint32_t taken, dirty;
   bool last_whole_loop; /* at a loop's head: its tenants are to stay throughout */
};

struct ink_x86 {
   struct ink_frame frame;
   struct ink_buffer code;
   struct ink_x86_choice *choices; /* by id */
   struct ink_next_writes writes;

   struct ink_x86_registers now;
   struct ink_x86_registers **at_start; /* of each block that a jump has led to so far */
   uint32_t pinned;                     /* a bit for each register that is being used */
};

struct ink_executable ink_x86_assemble(struct ink_module *module);

/* ink_x86_encode.c. An opcode has its last byte lowest, and these above it. */
enum {
   MAP_0F = 1 << 8,
   MAP_0F38 = 2 << 8,
   MAP_0F3A = 3 << 8,
   PREFIX_66 = 1 << 10,
   PREFIX_F3 = 2 << 10,
   PREFIX_F2 = 3 << 10,
   WIDE = 1 << 12,          /* the bit W */
   BYTE_REGISTER = 1 << 13, /* so it needs a REX prefix */

   /* The usual ones for integer vectors. */
   P1 = PREFIX_66 | MAP_0F,
   P2 = PREFIX_66 | MAP_0F38,
   P3 = PREFIX_66 | MAP_0F3A,
};

enum ink_x86_opcode {
   MOVSXD = WIDE | 0x63,
   MOV_TO = 0x89,
   MOV = 0x8b,
   LEA = 0x8d,
   VMOVUPS = MAP_0F | 0x10,
   VMOVUPS_TO = MAP_0F | 0x11,
   VMOVD = P1 | 0x6e,
   VMOVD_TO = P1 | 0x7e,
   VSHUFPS = MAP_0F | 0xc6,
   VPAND = P1 | 0xdb,
   VPANDN = P1 | 0xdf,
   VPOR = P1 | 0xeb,
   VPXOR = P1 | 0xef,
   VPBROADCASTD = P2 | 0x58,
   VPERMQ = P3 | WIDE | 0x00,
   VINSERTI128 = P3 | 0x38,
   VEXTRACTI128 = P3 | 0x39,
};

void ink_x86_bytes(struct ink_x86 *a, uint64_t bytes, unsigned count);
void ink_x86_op(struct ink_x86 *a, unsigned opcode, unsigned reg, struct ink_x86_operand other);

/* With a VEX prefix, on 256 bits if there are more than 16 `bytes`. An unused `second` is 0. */
void ink_x86_vex(struct ink_x86 *a, unsigned opcode, unsigned bytes, unsigned reg, unsigned second,
                 struct ink_x86_operand other);
void ink_x86_vex_imm(struct ink_x86 *a, unsigned opcode, unsigned bytes, unsigned reg,
                     unsigned second, struct ink_x86_operand other, unsigned immediate);

/* None of these changes the flags. A general register takes 1, 2, 4 or 8 bytes, and a vector
 * register 4, 8, 16 or 32.
 */
void ink_x86_set(struct ink_x86 *a, unsigned reg, uint64_t number);
void ink_x86_move(struct ink_x86 *a, unsigned reg, struct ink_x86_operand from, unsigned bytes);
void ink_x86_store(struct ink_x86 *a, struct ink_x86_operand to, unsigned reg, unsigned bytes);

/* ink_x86_select.c. It takes the place of ink_frame_number and ink_frame_note_use. */
void ink_x86_select(struct ink_x86 *a, const struct ink_procedure *procedure);

static inline struct ink_x86_choice *
ink_x86_choice(const struct ink_x86 *a, const struct ink_instruction *x)
{
   assert(x->block);
   return &a->choices[x->id];
}

static inline enum ink_x86_form
ink_x86_form(const struct ink_x86 *a, const struct ink_instruction *x)
{
   return x->block ? (enum ink_x86_form)ink_x86_choice(a, x)->form : INK_MADE;
}

/* Where the truth values or bits of an operand are to be had. */
struct ink_x86_mask {
   struct ink_instruction *value;
   bool is_inverted, has_only_signs;
};

struct ink_x86_mask ink_x86_mask(const struct ink_x86 *a, struct ink_instruction *operand);

/* ink_x86_registers.c */
static inline unsigned
ink_pieces(ink_type type)
{
   return DIV_ROUND_UP(ink_type_bytes(type), INK_PIECE);
}

static inline unsigned
ink_piece_bytes(ink_type type, unsigned piece)
{
   return MIN2(ink_type_bytes(type) - piece * INK_PIECE, INK_PIECE);
}

/* Where all elements are equal, the first piece stands for the others. */
static inline unsigned
ink_x86_distinct_pieces(const struct ink_x86 *a, const struct ink_instruction *x)
{
   const struct ink_instruction *value = x->block ? ink_x86_choice(a, x)->value : x;
   const bool is_uniform =
      value->operation == INK_SHUFFLE ? !value->operands[2]->bytes : !value->block && !value->bytes;
   return is_uniform ? 1 : ink_pieces(x->type);
}

/* What is moved between a register and the frame. */
static inline unsigned
ink_register_bytes(ink_type type, unsigned piece)
{
   return ink_is_word(type) ? 8 : ink_piece_bytes(type, piece) > 16 ? 32 : 16;
}

/* The registers that have been given out so far may be given out again. */
static inline void
ink_x86_unpin(struct ink_x86 *a)
{
   a->pinned = 0;
}

/* Where a piece is now; a register that holds it; and a register for it to be made in. */
struct ink_x86_operand ink_x86_read(struct ink_x86 *a, struct ink_instruction *x, unsigned piece);
unsigned ink_x86_load(struct ink_x86 *a, struct ink_instruction *x, unsigned piece);
unsigned ink_x86_write(struct ink_x86 *a, struct ink_instruction *x, unsigned piece);

/* Loads a piece that is to stay in its register up to a position, even one of a constant. */
void ink_x86_hold(struct ink_x86 *a, struct ink_instruction *x, unsigned piece, uint32_t until);

/* Makes a piece a copy of another value's. */
void ink_x86_copy(struct ink_x86 *a, struct ink_instruction *x, unsigned piece,
                  struct ink_instruction *from, unsigned from_piece, bool is_its_only_use);

/* A variable stays where it is, in registers or in the frame. */
void ink_x86_assign(struct ink_x86 *a, struct ink_instruction *variable, struct ink_instruction *x);

/* A value's bytes from an offset on, at the start of memory or of a vector register. */
struct ink_x86_operand ink_x86_part(struct ink_x86 *a, struct ink_instruction *x, unsigned offset,
                                    unsigned spare);

/* The same for an instruction that reads just `bytes` there, which need not be in a vector
 * register.
 */
struct ink_x86_operand ink_x86_element(struct ink_x86 *a, struct ink_instruction *x,
                                       unsigned offset, unsigned bytes);

/* Where a whole value is in memory, which it is put in first if need be. */
struct ink_x86_operand ink_x86_in_memory(struct ink_x86 *a, struct ink_instruction *x);

/* The memory that a pointer points to. */
struct ink_x86_operand ink_x86_pointee(struct ink_x86 *a, struct ink_instruction *pointer,
                                       int64_t offset);

/* A whole register's worth of one number, or of given bytes. */
struct ink_x86_operand ink_x86_splat(struct ink_x86 *a, enum ink_scalar scalar, int64_t bits);
struct ink_x86_operand ink_x86_pattern(struct ink_x86 *a, const void *bytes);

/* Frees the register of a piece that the present instruction has done with, if no other needs it.
 */
void ink_x86_release(struct ink_x86 *a, const struct ink_instruction *x, unsigned piece);

/* Puts a register's tenant in its slot, unless it is there; empties the register; and fills it. */
void ink_x86_clean(struct ink_x86 *a, unsigned reg);
void ink_x86_vacate(struct ink_x86 *a, unsigned reg);
void ink_x86_fetch(struct ink_x86 *a, unsigned reg, struct ink_x86_tenant tenant);

/* Puts every value that will still be needed in its slot; and empties the registers. */
void ink_x86_write_back(struct ink_x86 *a);
void ink_x86_forget(struct ink_x86 *a);
void ink_x86_move_on(struct ink_x86 *a);

/* ink_x86_invariants.c. Leaves in the registers only what is to stay there throughout a loop.
 * False, and changes nothing, if the loop is not of that kind.
 */
bool ink_x86_load_invariants(struct ink_x86 *a, const struct ink_block_node *head);

/* ink_x86_edges.c. Gets the registers ready for a jump, without changing the flags. */
void ink_x86_leave_for(struct ink_x86 *a, const struct ink_block_node *from,
                       const struct ink_block_node *to);
void ink_x86_arrive_at(struct ink_x86 *a, const struct ink_block_node *block);

/* Each of these returns false, and emits nothing, if it has no pattern for the instruction. */
bool ink_x86_word_arithmetic(struct ink_x86 *a, struct ink_instruction *x);
bool ink_x86_vector_arithmetic(struct ink_x86 *a, struct ink_instruction *x);
bool ink_x86_convert(struct ink_x86 *a, struct ink_instruction *x);

/* ink_x86_convert.c. The two may be in different kinds of register. */
void ink_x86_copy_value(struct ink_x86 *a, struct ink_instruction *x,
                        struct ink_instruction *source);

/* Sets the flags by a truth value, and gives the condition code for true. */
unsigned ink_x86_test(struct ink_x86 *a, struct ink_instruction *truth);

/* ink_x86_shuffle.c */
void ink_x86_shuffle(struct ink_x86 *a, struct ink_instruction *x);
void ink_x86_truncate(struct ink_x86 *a, struct ink_instruction *x);
void ink_x86_build(struct ink_x86 *a, struct ink_instruction *x);

/* ink_x86_memory.c. Whether each piece can be moved by one instruction that touches no other byte.
 */
bool ink_x86_has_plain_size(ink_type type);

/* `is_padded` says that the memory has room for whole registers. */
void ink_x86_load_value(struct ink_x86 *a, struct ink_instruction *x, struct ink_x86_operand from,
                        bool is_padded);
void ink_x86_store_value(struct ink_x86 *a, struct ink_x86_operand to, struct ink_instruction *x,
                         bool is_padded);
void ink_x86_address(struct ink_x86 *a, struct ink_instruction *x);
void ink_x86_atomic(struct ink_x86 *a, struct ink_instruction *x);

#endif
