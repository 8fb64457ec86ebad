/* SPDX-License-Identifier: MIT
 * The form in which the emitters state a function, and from which both tiers make its code.
 *
 * A module is one generated function with its subroutines. Each of those procedures is a graph of
 * blocks, and a block is a list of instructions. An instruction is also the value that it computes.
 * There are no phis: what differs by the way that was taken lives in a variable.
 *
 * The LLVM back end is a library of its own that reads these structures, and calls nothing here
 * that is not inline.
 */
#ifndef INK_SSA_H
#define INK_SSA_H

#include <assert.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum ink_scalar {
   INK_VOID,
   INK_I1, /* takes 32 bits, which are all set or all clear */
   INK_I8,
   INK_I16,
   INK_I32,
   INK_I64,
   INK_POINTER,
   INK_F32,
   INK_F64,
   INK_SCALARS,
};

/* A scalar type in the low byte, and above it the number of elements if it is a vector. */
typedef uint16_t ink_type;

#define INK_MOST_ELEMENTS     128
#define INK_MOST_VECTOR_BYTES 256

static inline enum ink_scalar
ink_scalar_of(ink_type type)
{
   return (enum ink_scalar)(type & 0xff);
}

/* 0 for a scalar. */
static inline unsigned
ink_type_width(ink_type type)
{
   return type >> 8;
}

static inline unsigned
ink_type_elements(ink_type type)
{
   return ink_type_width(type) ? ink_type_width(type) : 1;
}

static inline unsigned
ink_element_bytes(ink_type type)
{
   static const uint8_t bytes[INK_SCALARS] = {0, 4, 1, 2, 4, 8, 8, 4, 8};
   return bytes[ink_scalar_of(type)];
}

static inline unsigned
ink_type_bytes(ink_type type)
{
   return ink_element_bytes(type) * ink_type_elements(type);
}

static inline bool
ink_is_float_type(ink_type type)
{
   return ink_scalar_of(type) >= INK_F32;
}

/* Scalar integers and pointers; the rest belong in vector registers. */
static inline bool
ink_is_word(ink_type type)
{
   return type <= INK_POINTER;
}

/* Operands have the result's type, unless a comment says otherwise. */
#define INK_FOR_EACH_OPERATION(X)                                                                  \
   /* These are in no block. */                                                                    \
   X(CONSTANT)                                                                                     \
   X(DATA) /* the address of `bytes` */                                                            \
   /* These are in a procedure's first block. */                                                   \
   X(PARAMETER) /* `number` is its place */                                                        \
   X(VARIABLE)  /* an address; `number` is the type that it holds */                               \
   X(STACK)     /* an address; `number` is the size */                                             \
   /* On integers or floats. Integers are signed, unless the name says otherwise. */               \
   X(ADD)                                                                                          \
   X(SUB)                                                                                          \
   X(MUL)                                                                                          \
   X(DIV)                                                                                          \
   X(AND)                                                                                          \
   X(OR)                                                                                           \
   X(XOR)                                                                                          \
   X(SHL)                                                                                          \
   X(SHR)                                                                                          \
   X(USHR)                                                                                         \
   X(UDIV)                                                                                         \
   X(MIN) /* x < y ? x : y */                                                                      \
   X(MAX) /* x > y ? x : y */                                                                      \
   X(UMIN)                                                                                         \
   X(UMAX)                                                                                         \
   X(EQ) /* These give truth values. Only NE holds for a NaN. */                                   \
   X(NE)                                                                                           \
   X(LT)                                                                                           \
   X(LE)                                                                                           \
   X(GT)                                                                                           \
   X(GE)                                                                                           \
   X(ULT)                                                                                          \
   X(ABS)                                                                                          \
   /* On floats. */                                                                                \
   X(NEG)                                                                                          \
   X(SQRT)                                                                                         \
   X(FLOOR)                                                                                        \
   X(CEIL)                                                                                         \
   X(TRUNC)                                                                                        \
   X(ROUND_EVEN)                                                                                   \
   X(COPYSIGN)                                                                                     \
   /* On 32-bit integers. */                                                                       \
   X(COUNT_BITS)                                                                                   \
   X(LEADING_ZEROS)                                                                                \
   X(TRAILING_ZEROS)                                                                               \
   X(REVERSE_BITS)                                                                                 \
   /* On unsigned 16-bit integers. */                                                              \
   X(ADD_SATURATED)                                                                                \
   X(SUB_SATURATED)                                                                                \
   /* From one type to another. */                                                                 \
   X(CONVERT)                                                                                      \
   X(CONVERT_UNSIGNED)                                                                             \
   X(ROUND_TO_INT)                                                                                 \
   X(BITCAST)                                                                                      \
   /* Copies that hold LLVM's optimiser back. */                                                   \
   X(FREEZE)                                                                                       \
   X(OPAQUE)                                                                                       \
   /* Across elements. */                                                                          \
   X(SELECT)  /* a truth value or a vector of them, then what it picks if true, and if false */    \
   X(SHUFFLE) /* two sources and constant picks; a scalar counts as a vector of one */             \
   X(BUILD)   /* a vector from its elements */                                                     \
   X(MASK_BITS)                                                                                    \
   X(MASK_FROM_BITS)                                                                               \
   X(GREATEST_LANE)                                                                                \
   /* x86's own, on whole registers. They are emitted only for a CPU that has them. */             \
   X(HIGH_PRODUCT)      /* pmulhuw */                                                              \
   X(ROUNDED_PRODUCT)   /* pmulhrsw */                                                             \
   X(SUM_BYTE_PRODUCTS) /* pmaddubsw */                                                            \
   X(NARROW_TO_SHORTS)  /* packssdw */                                                             \
   X(NARROW_TO_BYTES)   /* packuswb */                                                             \
   X(HALF_TO_FLOAT)     /* vcvtph2ps */                                                            \
   X(FLOAT_TO_HALF)     /* vcvtps2ph, towards zero */                                              \
   X(PERMUTE)           /* vpermd */                                                               \
   X(PERMUTE_TWO)       /* vpermi2d; this and the next two need AVX-512 */                         \
   X(COMPRESS)          /* vpcompressd */                                                          \
   X(EXPAND)            /* vpexpandd */                                                            \
   X(ADDRESS)           /* a pointer and a scalar index; `number` is the scale */                  \
   /* The address comes first. `number` is an offset from it. */                                   \
   X(LOAD)                                                                                         \
   X(GET)                                                                                          \
   X(RESULT) /* of the call that is its operand; `number` is its place */                          \
   /* From here on, each has an effect. */                                                         \
   X(SET)                                                                                          \
   X(STORE)                                                                                        \
   X(PREFETCH)                                                                                     \
   X(ATOMIC_LOAD)                                                                                  \
   X(ATOMIC_ADD)                                                                                   \
   X(ATOMIC_EXCHANGE)                                                                              \
   X(ATOMIC_COMPARE_EXCHANGE) /* the address, what is expected, and what replaces it */            \
   X(FENCE)                                                                                        \
   X(COMPILER_FENCE)                                                                               \
   X(CALL)   /* of `callee`; its RESULTs follow at once */                                         \
   X(CALL_C) /* the function, then its arguments */                                                \
   /* A block ends with one of these. */                                                           \
   X(JUMP)                                                                                         \
   X(BRANCH) /* to the first target if true */                                                     \
   X(RETURN)

enum ink_operation {
#define INK_ENUMERATOR(name) INK_##name,
   INK_FOR_EACH_OPERATION(INK_ENUMERATOR)
#undef INK_ENUMERATOR
   INK_OPERATIONS,
};

/* A shuffle's pick is a byte: an element's number, with this bit for the second source. */
#define INK_PICK_SECOND 0x80

enum ink_instruction_flag {
   INK_UNDEFINED = 1 << 0, /* a constant that is never looked at; 0 will do */
   INK_FIXED = 1 << 1,     /* a load from memory that does not change while the function runs */
   INK_PARKED = 1 << 2,    /* a load of what an earlier loop left on the stack */
   INK_VOLATILE = 1 << 3,  /* a store that stays as it is */
   INK_NO_WRAP = 1 << 4,   /* a sum that does not overflow */
   INK_UNLIKELY = 1 << 5,  /* a branch that is seldom taken */
};

struct ink_instruction {
   uint8_t operation, flags;
   ink_type type;
   uint32_t id; /* below the module's count of values */
   unsigned count;
   uint32_t uses; /* once the module is simplified */
   union {
      struct ink_instruction *next;
      uint32_t pool_offset; /* of a constant or data: where the first tier keeps it, or 0 */
   };
   struct ink_block_node *block;
   int64_t number; /* of a constant: each element's bits, with the sign extended */
   union {
      const uint8_t *bytes; /* of data, and of a constant whose elements differ */
      struct ink_procedure *callee;
      uint32_t slot; /* of a load or a store that fission made: an id for its memory, or 0 */
   };
   struct ink_instruction *operands[];
};

struct ink_block_node {
   struct ink_instruction *first, *last, *exit;
   struct ink_block_node *targets[2];
   struct ink_block_node *next; /* in the order in which they run */
   uint32_t id;                 /* grows as blocks are begun; later their place in the procedure */

   /* Once the module is simplified. A loop is the blocks from its head to its last one. */
   uint32_t predecessors;
   struct ink_block_node *dominator;
   uint32_t tree_first, tree_size; /* its range in a walk of the tree of dominators */
   uint32_t latest_join;        /* the place of the nearest dominator, or itself, where ways meet */
   struct ink_block_node *loop; /* the head of the innermost, or NULL */
   struct ink_block_node *outer_loop; /* of a head */
   uint32_t loop_end;                 /* of a head: the place of its last block */

   /* During loop fission. */
   struct ink_stage_loop *stage;
   bool starts_stage;
};

/* A loop of the main procedure whose turns may run side by side. Its head counts them from 0, its
 * latch goes back for the next, and the body lies between those two.
 */
struct ink_parallel_loop {
   struct ink_parallel_loop *next;
   struct ink_block_node *head, *latch;
   struct ink_instruction *turn;
   unsigned most_turns; /* up to 32 */
};

struct ink_procedure {
   struct ink_procedure *next; /* the main one comes first */
   uint32_t id;
   struct ink_block_node *entry;
   struct ink_instruction **parameters, *returned; /* the last is a subroutine's one RETURN */
   unsigned parameter_count, block_count;

   /* Once the module is simplified. Each block comes after those that dominate it. */
   struct ink_block_node **blocks;
   unsigned size; /* in instructions */
};

#define INK_MAIN_PARAMETERS 5

/* An open hash table of instructions. */
struct ink_value_table {
   struct ink_value_entry *entries;
   uint32_t size, count;
};

/* Code for one level runs on every CPU of that level. The last three are x86-64's v2 to v4. */
enum ink_cpu_level {
   INK_CPU_GENERIC,
   INK_CPU_SSE4,
   INK_CPU_AVX2,
   INK_CPU_AVX512,
};

struct ink_module {
   const char *name;
   enum ink_cpu_level cpu;
   struct ink_procedure *main;
   struct ink_parallel_loop *parallel_loops;
   unsigned value_count, procedure_count;

   /* The main function's parameters are pointers. Nothing writes to where one with a size points.
    */
   struct {
      bool is_read_only;
      size_t size;
   } parameters[INK_MAIN_PARAMETERS];

   struct ink_value_table constants;
   void *memory;
   jmp_buf out_of_memory;
};

#define INK_FOR_EACH_BLOCK(procedure, block)                                                       \
   for (struct ink_block_node *const *block##_at = (procedure)->blocks, *(block);                  \
        ((block) = *block##_at); block##_at++)

/* In a simplified module, the block's exit comes last. */
#define INK_FOR_EACH_INSTRUCTION(block, instruction)                                               \
   for (struct ink_instruction * (instruction) = (block)->first; (instruction);                    \
        (instruction) = (instruction)->next)

static inline bool
ink_is_comparison(enum ink_operation operation)
{
   return operation >= INK_EQ && operation <= INK_ULT;
}

/* Whether a result follows from the operands alone. */
static inline bool
ink_is_pure(const struct ink_instruction *x)
{
   return (x->operation >= INK_ADD && x->operation <= INK_ADDRESS) || (x->flags & INK_FIXED);
}

/* Whether every element of a value is known to have these bits. */
static inline bool
ink_is_number(const struct ink_instruction *x, int64_t bits)
{
   return x->operation == INK_CONSTANT && !x->bytes && !(x->flags & INK_UNDEFINED) &&
          x->number == bits;
}

static inline bool
ink_is_complement(const struct ink_instruction *x)
{
   return x->operation == INK_XOR && ink_is_number(x->operands[1], -1);
}

/* What a pointer is counted from. */
static inline struct ink_instruction *
ink_base_of(struct ink_instruction *pointer)
{
   while (pointer->operation == INK_ADDRESS)
      pointer = pointer->operands[0];
   return pointer;
}

static inline bool
ink_is_on_stack(const struct ink_instruction *base)
{
   return base->operation == INK_STACK || base->operation == INK_VARIABLE;
}

/* The vector registers that a value takes. */
static inline unsigned
ink_registers_for(const struct ink_module *module, ink_type type)
{
   const unsigned bytes = module->cpu == INK_CPU_AVX512 ? 64
                          : module->cpu == INK_CPU_AVX2 ? 32
                                                        : 16;
   return ink_is_word(type) ? 0 : (ink_type_bytes(type) + bytes - 1) / bytes;
}

/* Writes a constant's elements. Every CPU here is little-endian. */
static inline void
ink_copy_constant(void *out, const struct ink_instruction *constant)
{
   assert(constant->operation == INK_CONSTANT);
   const size_t size = ink_element_bytes(constant->type);
   if (constant->bytes) {
      memcpy(out, constant->bytes, ink_type_bytes(constant->type));
      return;
   }
   for (size_t i = 0; i < ink_type_elements(constant->type); i++)
      memcpy((uint8_t *)out + i * size, &constant->number, size);
}

static inline unsigned
ink_pick(const struct ink_instruction *shuffle, unsigned element)
{
   const struct ink_instruction *picks = shuffle->operands[2];
   return picks->bytes ? picks->bytes[element] : (uint8_t)picks->number;
}

/* Runs `work` on a new module, which is gone afterwards. False if that failed, or memory ran out.
 */
bool ink_with_module(const char *name, bool (*work)(struct ink_module *module, void *data),
                     void *data);

/* Zeros that last as long as the module. Where there is no memory, the work ends at once. */
void *ink_allocate(struct ink_module *module, size_t size);

#define INK_ALLOCATE(module, type, count) ((type *)ink_allocate(module, sizeof(type) * (count)))

/* Bytes that grow at the end, in a module's memory. */
struct ink_buffer {
   uint8_t *bytes;
   size_t size, capacity;
};

void ink_grow_buffer(struct ink_module *module, struct ink_buffer *buffer, size_t room);

/* It is in no block yet. */
struct ink_instruction *ink_new_instruction(struct ink_module *module, enum ink_operation operation,
                                            ink_type type, struct ink_instruction *const *operands,
                                            unsigned count);
void ink_append(struct ink_block_node *block, struct ink_instruction *instruction);

/* Equal constants are one value, and so are equal data. */
struct ink_instruction *ink_uniform_constant(struct ink_module *module, ink_type type,
                                             int64_t bits);
struct ink_instruction *ink_constant_from_bytes(struct ink_module *module, ink_type type,
                                                const void *bytes);
struct ink_instruction *ink_data(struct ink_module *module, const void *bytes, size_t size);

/* The entry that holds an instruction of the same form, or else the empty one where it belongs. */
struct ink_instruction **ink_find_value(struct ink_module *module, struct ink_value_table *table,
                                        const struct ink_instruction *like);

/* A value that is known to equal this one and takes no work, or NULL. */
struct ink_instruction *ink_fold(struct ink_module *module, const struct ink_instruction *x);

/* Changes an instruction into a cheaper one of the same value, as LLVM would for the second tier.
 */
void ink_rewrite(struct ink_module *module, struct ink_instruction *x);

/* Whether a pure instruction may run where its branch would not have been taken. */
bool ink_can_speculate(const struct ink_instruction *x);

/* Puts a procedure's reachable blocks in order, and finds their dominators and loops. */
void ink_order_blocks(struct ink_module *module, struct ink_procedure *procedure);

static inline bool
ink_dominates(const struct ink_block_node *one, const struct ink_block_node *other)
{
   return other->tree_first - one->tree_first < one->tree_size;
}

/* Removes what is repeated or unused. Where no other optimiser will follow, it also moves what is
 * invariant out of loops, and drops the hints for one.
 */
void ink_simplify(struct ink_module *module, bool is_last_optimiser);

/* Loop fission, on a simplified module. It must be simplified again afterwards. */
void ink_split_parallel_loops(struct ink_module *module);

/* Reorders a simplified module's instructions, so that they need fewer registers. */
void ink_schedule(struct ink_module *module);

/* The first of those three, or to tune the module, all. That takes twice as long. */
static inline void
ink_optimize(struct ink_module *module, bool is_last_optimiser, bool tunes)
{
   if (tunes && module->parallel_loops) {
      ink_simplify(module, false);
      ink_split_parallel_loops(module);
   }
   module->parallel_loops = NULL;
   ink_simplify(module, is_last_optimiser);
   if (tunes)
      ink_schedule(module);
}

unsigned ink_module_size(const struct ink_module *module); /* in instructions, once simplified */
void ink_print_module(const struct ink_module *module, FILE *out);

/* A kernel does one instruction's arithmetic on elements in memory, and so defines it. The result
 * overlaps no operand. An operand that the instruction lacks is passed as the first.
 */
typedef void (*ink_kernel)(void *result, const void *x, const void *y, const void *z,
                           unsigned elements);

/* NULL for x86's own operations, for BUILD, and for what is not arithmetic. */
ink_kernel ink_find_kernel(const struct ink_instruction *x, unsigned *elements);

#endif
