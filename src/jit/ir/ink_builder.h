/* SPDX-License-Identifier: MIT
 * The emitters' vocabulary. An operation follows the type of its operands, integer or float,
 * scalar or vector. A scalar beside a vector is broadcast, and a C number becomes a constant.
 * Nothing is fused or approximated, so results do not depend on the CPU.
 */
#ifndef INK_BUILDER_H
#define INK_BUILDER_H

#include "abi/ink_abi.h"
#include "jit/ssa/ink_ssa.h"
#include "util/u_math.h"

typedef struct ink_instruction *ink_value;
typedef struct ink_block_node *ink_label;

/* A way to add code to a module, with a certain number of lanes. It never changes. */
struct ink_builder {
   struct ink_emission *emission;
   ink_type i1, i8, i16, i32, i64, f32, f64, pointer;
   unsigned lanes;
};

/* Opens the main function of an empty module. Subroutines are written out in place until that has
 * taken the budget of instructions. `owner` is for the emitters' own use.
 */
struct ink_builder *ink_begin_module(struct ink_module *module, unsigned inlining_budget,
                                     void *owner);
void *ink_owner(const struct ink_builder *b);

/* False if ink_give_up() has given the module up. Emitting may go on after that. */
bool ink_end_module(struct ink_builder *b, ink_value result);
void ink_give_up(struct ink_builder *b);

/* The main function's. `size` bytes of a read-only one may be read at any time. */
ink_value ink_parameter(struct ink_builder *b, unsigned index);
ink_value ink_read_only_parameter(struct ink_builder *b, unsigned index, size_t size);

/* Zeros that last as long as the module. It does not return if there is no memory. */
void *ink_scratch(struct ink_builder *b, size_t size);

/* The builder for the same place with another number of lanes. */
struct ink_builder *ink_with_lanes(const struct ink_builder *b, unsigned lanes);

/* Integers have 1, 8, 16, 32 or 64 bits. */
ink_type ink_int_type(const struct ink_builder *b, unsigned bits);

static inline ink_type
ink_vector_type(ink_type element, unsigned width)
{
   assert(!ink_type_width(element) && width <= INK_MOST_ELEMENTS);
   return element | width << 8;
}

static inline unsigned
ink_type_bits(ink_type element)
{
   return element == INK_I1 ? 1 : 8 * ink_element_bytes(element);
}

static inline ink_type
ink_type_of(ink_value x)
{
   return x->type;
}

static inline ink_type
ink_element_type(ink_value x)
{
   return ink_scalar_of(x->type);
}

/* 0 for a scalar. */
static inline unsigned
ink_width(ink_value x)
{
   return ink_type_width(x->type);
}

static inline ink_type
ink_shaped_like(ink_value x, ink_type element)
{
   return ink_vector_type(element, ink_width(x));
}

/* What is known while emitting. Arithmetic on constants gives a constant. */
static inline bool
ink_is_constant(ink_value x)
{
   return x->operation == INK_CONSTANT;
}

static inline bool
ink_is_zero(ink_value x)
{
   return ink_is_constant(x) && !x->bytes && !x->number && !(x->flags & INK_UNDEFINED);
}

/* With its sign. */
static inline int64_t
ink_constant_int(ink_value x)
{
   assert(ink_is_constant(x) && !x->bytes);
   return x->number;
}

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

ink_value ink_operate(struct ink_builder *b, enum ink_operation operation, struct ink_operand x,
                      struct ink_operand y);
ink_value ink_choose(struct ink_builder *b, ink_value condition, struct ink_operand x,
                     struct ink_operand y);

#define INK_OPERATE(b, operation, x, y) ink_operate(b, operation, INK_OPERAND(x), INK_OPERAND(y))

#define ink_add(b, x, y)  INK_OPERATE(b, INK_ADD, x, y)
#define ink_sub(b, x, y)  INK_OPERATE(b, INK_SUB, x, y)
#define ink_mul(b, x, y)  INK_OPERATE(b, INK_MUL, x, y)
#define ink_div(b, x, y)  INK_OPERATE(b, INK_DIV, x, y)
#define ink_udiv(b, x, y) INK_OPERATE(b, INK_UDIV, x, y)
#define ink_and(b, x, y)  INK_OPERATE(b, INK_AND, x, y)
#define ink_or(b, x, y)   INK_OPERATE(b, INK_OR, x, y)
#define ink_xor(b, x, y)  INK_OPERATE(b, INK_XOR, x, y)
#define ink_shl(b, x, y)  INK_OPERATE(b, INK_SHL, x, y)
#define ink_shr(b, x, y)  INK_OPERATE(b, INK_SHR, x, y)
#define ink_ushr(b, x, y) INK_OPERATE(b, INK_USHR, x, y)
#define ink_umin(b, x, y) INK_OPERATE(b, INK_UMIN, x, y)
#define ink_umax(b, x, y) INK_OPERATE(b, INK_UMAX, x, y)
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

ink_value ink_int(struct ink_builder *b, int64_t number);
ink_value ink_float(struct ink_builder *b, double number);
ink_value ink_int64(struct ink_builder *b, int64_t number);
ink_value ink_double(struct ink_builder *b, double number);
ink_value ink_zero(struct ink_builder *b, ink_type type);
ink_value ink_undefined(struct ink_builder *b, ink_type type); /* for what is never looked at */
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
ink_value ink_ceil(struct ink_builder *b, ink_value x);
ink_value ink_trunc(struct ink_builder *b, ink_value x);
ink_value ink_round_even(struct ink_builder *b, ink_value x);
ink_value ink_copysign(struct ink_builder *b, ink_value magnitude, ink_value sign);
ink_value ink_compare(struct ink_builder *b, enum pipe_compare_func func, ink_value x, ink_value y);

/* Of 32-bit integers. Zero has 32 zeros at either end. */
ink_value ink_count_bits(struct ink_builder *b, ink_value x);
ink_value ink_leading_zeros(struct ink_builder *b, ink_value x);
ink_value ink_trailing_zeros(struct ink_builder *b, ink_value x);
ink_value ink_reverse_bits(struct ink_builder *b, ink_value x);

/* The same value, which the optimiser takes as it is. ink_freeze() also makes an undefined one some
 * ordinary number; ink_opaque() takes a float.
 */
ink_value ink_freeze(struct ink_builder *b, ink_value x);
ink_value ink_opaque(struct ink_builder *b, ink_value x);

ink_value ink_is_not_null(struct ink_builder *b, ink_value pointer);
ink_value ink_pointer_bits(struct ink_builder *b, ink_value pointer);

/* Each keeps the shape. An integer is signed, and a float must fit the integer it becomes. */
ink_value ink_convert(struct ink_builder *b, ink_value x, ink_type element);
ink_value ink_zero_extend(struct ink_builder *b, ink_value x, ink_type element);
ink_value ink_convert_unsigned(struct ink_builder *b, ink_value x,
                               ink_type element); /* to or from a float */
ink_value ink_to_float(struct ink_builder *b, ink_value x);
ink_value ink_round_to_int(struct ink_builder *b, ink_value x); /* ties to even */
ink_value ink_floor_to_int(struct ink_builder *b, ink_value x);
ink_value ink_ceil_to_int(struct ink_builder *b, ink_value x);

/* Between vectors of floats and of 16-bit integers that hold halves, towards zero. */
bool ink_converts_halves(const struct ink_builder *b);
ink_value ink_half_to_float(struct ink_builder *b, ink_value halves);
ink_value ink_float_to_half(struct ink_builder *b, ink_value x);

/* The same bits under another type. */
ink_value ink_as_int(struct ink_builder *b, ink_value x);
ink_value ink_as_float(struct ink_builder *b, ink_value x);
ink_value ink_bitcast(struct ink_builder *b, ink_value x, ink_type type);

/* The 32-bit lanes of the CPU's vector registers: 4, 8 or 16. */
unsigned ink_register_lanes(const struct ink_builder *b);
bool ink_has_mask_registers(const struct ink_builder *b);

/* Whether a vector is one x86 register, so that the intrinsics for its width may be used. */
bool ink_is_native_x86(const struct ink_builder *b);

/* Where a vector permutes natively, each pick takes one of its 32-bit lanes, by its lowest bits.
 * There may be more picks than lanes.
 */
bool ink_permutes_natively(const struct ink_builder *b);
ink_value ink_permute(struct ink_builder *b, ink_value x, ink_value picks);

/* Each lane's two 16-bit elements times its signed fraction of 32768, rounded. */
ink_value ink_scale_pairs(struct ink_builder *b, ink_value pairs, ink_value fraction);

/* Of vectors of unsigned 16-bit elements. */
ink_value ink_add_saturated(struct ink_builder *b, ink_value x, ink_value y);
ink_value ink_sub_saturated(struct ink_builder *b, ink_value x, ink_value y);

/* The four operations need the first to hold, and whole multiples of 128 bits. */
bool ink_has_x86_intrinsics(const struct ink_builder *b);
ink_value ink_high_product(struct ink_builder *b, ink_value x, ink_value y);      /* pmulhuw */
ink_value ink_sum_byte_products(struct ink_builder *b, ink_value x, ink_value y); /* pmaddubsw */
ink_value ink_narrow_to_shorts(struct ink_builder *b, ink_value x, ink_value y);  /* packssdw */
ink_value ink_narrow_to_bytes(struct ink_builder *b, ink_value x, ink_value y);   /* packuswb */

/* Across lanes. */
ink_value ink_splat(struct ink_builder *b, ink_value x); /* leaves a vector as it is */
ink_value ink_lane(struct ink_builder *b, ink_value x, unsigned lane);
ink_value ink_set_lane(struct ink_builder *b, ink_value x, unsigned lane, ink_value scalar);
ink_value ink_greatest_lane(struct ink_builder *b, ink_value x); /* of signed integers */
ink_value ink_shuffle(struct ink_builder *b, ink_value x, ink_value y, const int *picks,
                      unsigned count);
ink_value ink_slice(struct ink_builder *b, ink_value x, unsigned first, unsigned count);
ink_value ink_join(struct ink_builder *b, const ink_value *parts, unsigned count);
ink_value ink_mask_bits(struct ink_builder *b, ink_value mask); /* a word, with a bit a lane */
ink_value ink_mask_from_bits(struct ink_builder *b, ink_value bits);
ink_value ink_any(struct ink_builder *b, ink_value mask);
ink_value ink_count(struct ink_builder *b, ink_value mask);

#endif
