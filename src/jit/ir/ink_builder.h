/* SPDX-License-Identifier: MIT
 * The emitters' vocabulary. An operation follows the type of its operands, integer or float,
 * scalar or vector. A scalar beside a vector is broadcast, and a C number becomes a constant.
 * Nothing is fused or approximated, so results do not depend on the CPU.
 */
#ifndef INK_BUILDER_H
#define INK_BUILDER_H

#include "abi/ink_abi.h"
#include "gallivm/lp_bld_init.h"
#include "gallivm/lp_bld_type.h"

typedef LLVMValueRef ink_value;

struct ink_builder {
   struct gallivm_state *gallivm;
   LLVMBuilderRef ir;
   LLVMTypeRef i1, i8, i16, i32, i64, f32, f64, pointer;
   unsigned lanes;

   bool quick;  /* so leave out what only makes the code faster */
   bool failed; /* for want of memory */

   ink_value function;
   LLVMBasicBlockRef entry;
   struct ink_ahead *ahead; /* NULL, or a loop that runs ahead of the one being emitted */
};

void ink_builder_init(struct ink_builder *b, struct gallivm_state *gallivm, unsigned lanes,
                      bool quick);

struct ink_operand {
   ink_value value;
   double number;
};

static inline struct ink_operand
ink_value_operand(ink_value value)
{
   return (struct ink_operand){.value = value};
}

static inline struct ink_operand
ink_number_operand(double number)
{
   return (struct ink_operand){.number = number};
}

#define INK_OPERAND(x) _Generic((x), ink_value: ink_value_operand, default: ink_number_operand)(x)

enum ink_operation {
   INK_ADD,
   INK_SUB,
   INK_MUL,
   INK_DIV,
   INK_AND,
   INK_OR,
   INK_XOR,
   INK_SHL,
   INK_SHR,
   INK_USHR,
   INK_MIN,
   INK_MAX,
   INK_UMIN,
   INK_EQ,
   INK_NE,
   INK_LT,
   INK_LE,
   INK_GT,
   INK_GE,
   INK_ULT,
};

ink_value ink_operate(struct ink_builder *b, enum ink_operation operation, struct ink_operand x,
                      struct ink_operand y);
ink_value ink_choose(struct ink_builder *b, ink_value condition, struct ink_operand x,
                     struct ink_operand y);

#define INK_OPERATE(b, operation, x, y) ink_operate(b, operation, INK_OPERAND(x), INK_OPERAND(y))

#define ink_add(b, x, y)  INK_OPERATE(b, INK_ADD, x, y)
#define ink_sub(b, x, y)  INK_OPERATE(b, INK_SUB, x, y)
#define ink_mul(b, x, y)  INK_OPERATE(b, INK_MUL, x, y)
#define ink_div(b, x, y)  INK_OPERATE(b, INK_DIV, x, y)
#define ink_and(b, x, y)  INK_OPERATE(b, INK_AND, x, y)
#define ink_or(b, x, y)   INK_OPERATE(b, INK_OR, x, y)
#define ink_xor(b, x, y)  INK_OPERATE(b, INK_XOR, x, y)
#define ink_shl(b, x, y)  INK_OPERATE(b, INK_SHL, x, y)
#define ink_shr(b, x, y)  INK_OPERATE(b, INK_SHR, x, y)
#define ink_ushr(b, x, y) INK_OPERATE(b, INK_USHR, x, y)
#define ink_umin(b, x, y) INK_OPERATE(b, INK_UMIN, x, y)
#define ink_eq(b, x, y)   INK_OPERATE(b, INK_EQ, x, y)
#define ink_ne(b, x, y)   INK_OPERATE(b, INK_NE, x, y)
#define ink_lt(b, x, y)   INK_OPERATE(b, INK_LT, x, y)
#define ink_le(b, x, y)   INK_OPERATE(b, INK_LE, x, y)
#define ink_gt(b, x, y)   INK_OPERATE(b, INK_GT, x, y)
#define ink_ge(b, x, y)   INK_OPERATE(b, INK_GE, x, y)
#define ink_ult(b, x, y)  INK_OPERATE(b, INK_ULT, x, y)

/* A NaN x gives y, so a clamp turns a NaN into its lower bound. */
#define ink_min(b, x, y)           INK_OPERATE(b, INK_MIN, x, y)
#define ink_max(b, x, y)           INK_OPERATE(b, INK_MAX, x, y)
#define ink_clamp(b, x, low, high) ink_min(b, ink_max(b, x, low), high)
#define ink_mad(b, x, y, z)        ink_add(b, ink_mul(b, x, y), z)
#define ink_has_bits(b, x, bits)   ink_ne(b, ink_and(b, x, bits), 0)

/* Two C numbers give an integer. */
#define ink_select(b, condition, x, y) ink_choose(b, condition, INK_OPERAND(x), INK_OPERAND(y))

/* Marks an instruction with LLVM metadata of a kind that has no content, and returns it. */
ink_value ink_mark(struct ink_builder *b, ink_value instruction, const char *kind);
bool ink_has_mark(ink_value value, const char *kind);

ink_value ink_int(struct ink_builder *b, int64_t number);
ink_value ink_float(struct ink_builder *b, double number);
ink_value ink_bool(struct ink_builder *b, bool truth);
ink_value ink_ints(struct ink_builder *b, const int *numbers); /* one a lane */
ink_value ink_lane_index(struct ink_builder *b);

/* With the lanes numbered from `first`, those that come before `end`. */
ink_value ink_lanes_before(struct ink_builder *b, ink_value first, ink_value end);

ink_value ink_not(struct ink_builder *b, ink_value x);
ink_value ink_neg(struct ink_builder *b, ink_value x);
ink_value ink_abs(struct ink_builder *b, ink_value x);
ink_value ink_sqrt(struct ink_builder *b, ink_value x);
ink_value ink_floor(struct ink_builder *b, ink_value x);
ink_value ink_copysign(struct ink_builder *b, ink_value magnitude, ink_value sign);
ink_value ink_compare(struct ink_builder *b, enum pipe_compare_func func, ink_value x, ink_value y);

/* Each keeps the shape. An integer is signed, and a float must fit the integer it becomes. */
ink_value ink_convert(struct ink_builder *b, ink_value x, LLVMTypeRef element);
ink_value ink_zero_extend(struct ink_builder *b, ink_value x, LLVMTypeRef element);
ink_value ink_to_float(struct ink_builder *b, ink_value x);
ink_value ink_round_to_int(struct ink_builder *b, ink_value x); /* ties to even */
ink_value ink_floor_to_int(struct ink_builder *b, ink_value x);
ink_value ink_ceil_to_int(struct ink_builder *b, ink_value x);

/* The same bits under another type. */
ink_value ink_as_int(struct ink_builder *b, ink_value x);
ink_value ink_as_float(struct ink_builder *b, ink_value x);
ink_value ink_bitcast(struct ink_builder *b, ink_value x, LLVMTypeRef type);

/* Calls an LLVM intrinsic that is overloaded on the type of its first argument. */
ink_value ink_intrinsic(struct ink_builder *b, const char *name, ink_value *arguments,
                        unsigned count);

/* Whether a vector is one x86 register, so that the intrinsics for its width may be used. */
bool ink_is_native_x86(const struct ink_builder *b);

/* Where a vector permutes natively, each pick takes one of its 32-bit lanes, by its lowest bits.
 * There may be more picks than lanes.
 */
bool ink_permutes_natively(const struct ink_builder *b);
ink_value ink_permute(struct ink_builder *b, ink_value x, ink_value picks);

/* An operation on integers that stays within each 128 bits, by its names for 128, 256 and 512. A
 * vector that is wider than the CPU's takes several.
 */
bool ink_has_x86_intrinsics(void);
ink_value ink_x86_intrinsic(struct ink_builder *b, const char *const names[3], ink_value x,
                            ink_value y);

/* Each lane's two 16-bit elements times its signed fraction of 32768, rounded. */
ink_value ink_scale_pairs(struct ink_builder *b, ink_value pairs, ink_value fraction);

/* Across lanes. */
LLVMTypeRef ink_element_type(ink_value x);
unsigned ink_width(ink_value x);                         /* 0 for a scalar */
ink_value ink_splat(struct ink_builder *b, ink_value x); /* leaves a vector as it is */
ink_value ink_lane(struct ink_builder *b, ink_value x, unsigned lane);
ink_value ink_shuffle(struct ink_builder *b, ink_value x, ink_value y, const int *picks,
                      unsigned count);
ink_value ink_slice(struct ink_builder *b, ink_value x, unsigned first, unsigned count);
ink_value ink_join(struct ink_builder *b, const ink_value *parts, unsigned count);
ink_value ink_mask_bits(struct ink_builder *b, ink_value mask); /* a word, with a bit a lane */
ink_value ink_mask_from_bits(struct ink_builder *b, ink_value bits);
ink_value ink_any(struct ink_builder *b, ink_value mask);
ink_value ink_count(struct ink_builder *b, ink_value mask);

/* gallivm's name for a vector of floats. */
struct lp_type ink_float_type(unsigned lanes);

#endif
