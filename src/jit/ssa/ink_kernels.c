/* SPDX-License-Identifier: MIT
 * The arithmetic of each operation, in plain C. It folds constants, and it is what the interpreter
 * runs. Where an operation's result is undefined, as for a float that fits no integer, a kernel
 * still gives some number and never traps.
 */
#include <math.h>

#include "jit/ssa/ink_ssa.h"
#include "util/bitscan.h"
#include "util/compiler.h"
#include "util/u_math.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types. */
#define KERNEL(name, result_type, operand_type, expression)                                        \
   static void name(void *restrict result, const void *xs, const void *ys, const void *zs,         \
                    unsigned elements)                                                             \
   {                                                                                               \
      for (unsigned i = 0; i < elements; i++) {                                                    \
         const operand_type x = ((const operand_type *)xs)[i];                                     \
         UNUSED const operand_type y = ((const operand_type *)ys)[i];                              \
         ((result_type *)result)[i] = (result_type)(expression);                                   \
      }                                                                                            \
   }

#define ORDER_KERNELS(name, type)                                                                  \
   KERNEL(min_##name, type, type, x < y ? x : y)                                                   \
   KERNEL(max_##name, type, type, x > y ? x : y)                                                   \
   KERNEL(eq_##name, int32_t, type, -(x == y))                                                     \
   KERNEL(ne_##name, int32_t, type, -(x != y))                                                     \
   KERNEL(lt_##name, int32_t, type, -(x < y))                                                      \
   KERNEL(le_##name, int32_t, type, -(x <= y))                                                     \
   KERNEL(gt_##name, int32_t, type, -(x > y))                                                      \
   KERNEL(ge_##name, int32_t, type, -(x >= y))

/* `wide` is unsigned, and at least as wide as an int, so that nothing overflows. */
#define INTEGER_KERNELS(name, bits, type, unsigned_type, wide)                                     \
   ORDER_KERNELS(name, type)                                                                       \
   KERNEL(add_##name, unsigned_type, unsigned_type, (wide)x + y)                                   \
   KERNEL(sub_##name, unsigned_type, unsigned_type, (wide)x - y)                                   \
   KERNEL(mul_##name, unsigned_type, unsigned_type, y *(wide)x)                                    \
   KERNEL(div_##name, unsigned_type, type, y == -1 ? -(wide)x : y ? (wide)(x / y) : 0)             \
   KERNEL(udiv_##name, unsigned_type, unsigned_type, y ? x / y : 0)                                \
   KERNEL(and_##name, unsigned_type, unsigned_type, x &y)                                          \
   KERNEL(or_##name, unsigned_type, unsigned_type, x | y)                                          \
   KERNEL(xor_##name, unsigned_type, unsigned_type, x ^ y)                                         \
   KERNEL(shl_##name, unsigned_type, unsigned_type, y < bits ? (wide)x << y : 0)                   \
   KERNEL(shr_##name, type, type, x >> MIN2((unsigned_type)y, bits - 1))                           \
   KERNEL(ushr_##name, unsigned_type, unsigned_type, y < bits ? x >> y : 0)                        \
   KERNEL(umin_##name, unsigned_type, unsigned_type, x < y ? x : y)                                \
   KERNEL(umax_##name, unsigned_type, unsigned_type, x > y ? x : y)                                \
   KERNEL(ult_##name, int32_t, unsigned_type, -(x < y))                                            \
   KERNEL(abs_##name, unsigned_type, type, x < 0 ? -(wide)x : (wide)x)

#define FLOAT_KERNELS(name, type, suffix)                                                          \
   ORDER_KERNELS(name, type)                                                                       \
   KERNEL(add_##name, type, type, x + y)                                                           \
   KERNEL(sub_##name, type, type, x - y)                                                           \
   KERNEL(mul_##name, type, type, x *y)                                                            \
   KERNEL(div_##name, type, type, x / y)                                                           \
   KERNEL(abs_##name, type, type, fabs##suffix(x))                                                 \
   KERNEL(neg_##name, type, type, -x)                                                              \
   KERNEL(sqrt_##name, type, type, sqrt##suffix(x))                                                \
   KERNEL(floor_##name, type, type, floor##suffix(x))                                              \
   KERNEL(ceil_##name, type, type, ceil##suffix(x))                                                \
   KERNEL(trunc_##name, type, type, trunc##suffix(x))                                              \
   KERNEL(round_even_##name, type, type, rint##suffix(x))                                          \
   KERNEL(copysign_##name, type, type, copysign##suffix(x, y))                                     \
   KERNEL(round_to_int_##name, int32_t, type,                                                      \
          fabs##suffix(rint##suffix(x)) < 0x1p31f ? (int32_t)rint##suffix(x) : INT32_MIN)

/* These move elements of one size, whatever they hold. */
#define MOVING_KERNELS(name, type)                                                                 \
   static void select_##name(void *restrict result, const void *truths, const void *xs,            \
                             const void *ys, unsigned elements)                                    \
   {                                                                                               \
      for (unsigned i = 0; i < elements; i++) {                                                    \
         const type x = ((const type *)xs)[i], y = ((const type *)ys)[i];                          \
         ((type *)result)[i] = ((const int32_t *)truths)[i] ? x : y;                               \
      }                                                                                            \
   }                                                                                               \
   static void shuffle_##name(void *restrict result, const void *xs, const void *ys,               \
                              const void *picks, unsigned elements)                                \
   {                                                                                               \
      for (unsigned i = 0; i < elements; i++) {                                                    \
         const unsigned pick = ((const uint8_t *)picks)[i];                                        \
         ((type *)result)[i] =                                                                     \
            ((const type *)(pick & INK_PICK_SECOND ? ys : xs))[pick & ~INK_PICK_SECOND];           \
      }                                                                                            \
   }

#define CONVERSIONS_FROM_INTEGER(name, type)                                                       \
   KERNEL(name##_to_i8, int8_t, type, x)                                                           \
   KERNEL(name##_to_i16, int16_t, type, x)                                                         \
   KERNEL(name##_to_i32, int32_t, type, x)                                                         \
   KERNEL(name##_to_i64, int64_t, type, x)                                                         \
   KERNEL(name##_to_f32, float, type, x)                                                           \
   KERNEL(name##_to_f64, double, type, x)

#define CONVERSIONS_FROM_FLOAT(name, type)                                                         \
   KERNEL(name##_to_i32, int32_t, type, x >= -0x1p31f && x < 0x1p31f ? (int32_t)x : INT32_MIN)     \
   KERNEL(name##_to_i64, int64_t, type, x >= -0x1p63f && x < 0x1p63f ? (int64_t)x : INT64_MIN)     \
   KERNEL(name##_to_u32, uint32_t, type, x > -1 && x < 0x1p32f ? (uint32_t)x : 0)                  \
   KERNEL(name##_to_u64, uint64_t, type, x > -1 && x < 0x1p64f ? (uint64_t)x : 0)
/* NOLINTEND(bugprone-macro-parentheses) */

INTEGER_KERNELS(i8, 8, int8_t, uint8_t, uint32_t)
INTEGER_KERNELS(i16, 16, int16_t, uint16_t, uint32_t)
INTEGER_KERNELS(i32, 32, int32_t, uint32_t, uint32_t)
INTEGER_KERNELS(i64, 64, int64_t, uint64_t, uint64_t)
FLOAT_KERNELS(f32, float, f)
FLOAT_KERNELS(f64, double, )
MOVING_KERNELS(i8, uint8_t)
MOVING_KERNELS(i16, uint16_t)
MOVING_KERNELS(i32, uint32_t)
MOVING_KERNELS(i64, uint64_t)
CONVERSIONS_FROM_INTEGER(i8, int8_t) /* NOLINT(bugprone-signed-char-misuse,cert-str34-c) */
CONVERSIONS_FROM_INTEGER(i16, int16_t)
CONVERSIONS_FROM_INTEGER(i32, int32_t)
CONVERSIONS_FROM_INTEGER(i64, int64_t)
CONVERSIONS_FROM_INTEGER(u8, uint8_t)
CONVERSIONS_FROM_INTEGER(u16, uint16_t)
CONVERSIONS_FROM_INTEGER(u32, uint32_t)
CONVERSIONS_FROM_INTEGER(u64, uint64_t)
CONVERSIONS_FROM_FLOAT(f32, float)
CONVERSIONS_FROM_FLOAT(f64, double)
KERNEL(f32_to_f64, double, float, x)
KERNEL(f64_to_f32, float, double, x)
KERNEL(count_bits, uint32_t, uint32_t, util_bitcount(x))
KERNEL(leading_zeros, uint32_t, uint32_t, 32 - util_last_bit(x))
KERNEL(trailing_zeros, uint32_t, uint32_t, x ? ffs((int)x) - 1 : 32)
KERNEL(reverse_bits, uint32_t, uint32_t, util_bitreverse(x))
KERNEL(add_saturated, uint16_t, uint16_t, MIN2(x + y, UINT16_MAX))
KERNEL(sub_saturated, uint16_t, uint16_t, MAX2(x - y, 0))

static void
copy_bytes(void *restrict result, const void *x, const void *y, const void *z, unsigned bytes)
{
   memcpy(result, x, bytes);
}

static void
select_bytes(void *restrict result, const void *truth, const void *x, const void *y, unsigned bytes)
{
   memcpy(result, *(const int32_t *)truth ? x : y, bytes);
}

static void
mask_bits(void *restrict result, const void *x, const void *y, const void *z, unsigned elements)
{
   uint32_t bits = 0;
   for (unsigned i = 0; i < elements; i++)
      bits |= ((const uint32_t *)x)[i] & 1u << i;
   *(uint32_t *)result = bits;
}

static void
mask_from_bits(void *restrict result, const void *x, const void *y, const void *z,
               unsigned elements)
{
   for (unsigned i = 0; i < elements; i++)
      ((uint32_t *)result)[i] = -(*(const uint32_t *)x >> i & 1);
}

static void
greatest_lane(void *restrict result, const void *x, const void *y, const void *z, unsigned elements)
{
   int32_t greatest = INT32_MIN;
   for (unsigned i = 0; i < elements; i++)
      greatest = MAX2(greatest, ((const int32_t *)x)[i]);
   *(int32_t *)result = greatest;
}

#define INTEGERS(name)                                                                             \
   [INK_I1] = name##_i32, [INK_I8] = name##_i8, [INK_I16] = name##_i16, [INK_I32] = name##_i32,    \
   [INK_I64] = name##_i64, [INK_POINTER] = name##_i64
#define FLOATS(name)  [INK_F32] = name##_f32, [INK_F64] = name##_f64
#define NUMBERS(name) INTEGERS(name), FLOATS(name)
#define SIZES(name)   INTEGERS(name), [INK_F32] = name##_i32, [INK_F64] = name##_i64

/* By the type of the first operand, or of what is selected. */
static const ink_kernel kernels[INK_GREATEST_LANE + 1][INK_SCALARS] = {
   [INK_ADD] = {NUMBERS(add)},
   [INK_SUB] = {NUMBERS(sub)},
   [INK_MUL] = {NUMBERS(mul)},
   [INK_DIV] = {NUMBERS(div)},
   [INK_AND] = {INTEGERS(and)},
   [INK_OR] = {INTEGERS(or)},
   [INK_XOR] = {INTEGERS(xor)},
   [INK_SHL] = {INTEGERS(shl)},
   [INK_SHR] = {INTEGERS(shr)},
   [INK_USHR] = {INTEGERS(ushr)},
   [INK_UDIV] = {INTEGERS(udiv)},
   [INK_MIN] = {NUMBERS(min)},
   [INK_MAX] = {NUMBERS(max)},
   [INK_UMIN] = {INTEGERS(umin)},
   [INK_UMAX] = {INTEGERS(umax)},
   [INK_EQ] = {NUMBERS(eq)},
   [INK_NE] = {NUMBERS(ne)},
   [INK_LT] = {NUMBERS(lt)},
   [INK_LE] = {NUMBERS(le)},
   [INK_GT] = {NUMBERS(gt)},
   [INK_GE] = {NUMBERS(ge)},
   [INK_ULT] = {INTEGERS(ult)},
   [INK_ABS] = {NUMBERS(abs)},
   [INK_NEG] = {FLOATS(neg)},
   [INK_SQRT] = {FLOATS(sqrt)},
   [INK_FLOOR] = {FLOATS(floor)},
   [INK_CEIL] = {FLOATS(ceil)},
   [INK_TRUNC] = {FLOATS(trunc)},
   [INK_ROUND_EVEN] = {FLOATS(round_even)},
   [INK_COPYSIGN] = {FLOATS(copysign)},
   [INK_COUNT_BITS] = {[INK_I32] = count_bits},
   [INK_LEADING_ZEROS] = {[INK_I32] = leading_zeros},
   [INK_TRAILING_ZEROS] = {[INK_I32] = trailing_zeros},
   [INK_REVERSE_BITS] = {[INK_I32] = reverse_bits},
   [INK_ADD_SATURATED] = {[INK_I16] = add_saturated},
   [INK_SUB_SATURATED] = {[INK_I16] = sub_saturated},
   [INK_ROUND_TO_INT] = {FLOATS(round_to_int)},
   [INK_SELECT] = {SIZES(select)},
   [INK_SHUFFLE] = {SIZES(shuffle)},
   [INK_MASK_BITS] = {[INK_I1] = mask_bits},
   [INK_MASK_FROM_BITS] = {[INK_I32] = mask_from_bits},
   [INK_GREATEST_LANE] = {[INK_I32] = greatest_lane},
};

/* By whether integers are unsigned, then from which type to which. */
static const ink_kernel conversions[2][INK_SCALARS][INK_SCALARS] = {
   {
      [INK_I1] = {NUMBERS(i32_to)},
      [INK_I8] = {NUMBERS(i8_to)},
      [INK_I16] = {NUMBERS(i16_to)},
      [INK_I32] = {NUMBERS(i32_to)},
      [INK_I64] = {NUMBERS(i64_to)},
      [INK_F32] = {[INK_I32] = f32_to_i32, [INK_I64] = f32_to_i64, [INK_F64] = f32_to_f64},
      [INK_F64] = {[INK_I32] = f64_to_i32, [INK_I64] = f64_to_i64, [INK_F32] = f64_to_f32},
   },
   {
      [INK_I8] = {NUMBERS(u8_to)},
      [INK_I16] = {NUMBERS(u16_to)},
      [INK_I32] = {NUMBERS(u32_to)},
      [INK_I64] = {NUMBERS(u64_to)},
      [INK_F32] = {[INK_I32] = f32_to_u32, [INK_I64] = f32_to_u64},
      [INK_F64] = {[INK_I32] = f64_to_u32, [INK_I64] = f64_to_u64},
   },
};

ink_kernel
ink_find_kernel(const struct ink_instruction *x, unsigned *elements)
{
   if (x->operation < INK_ADD || x->operation > INK_GREATEST_LANE)
      return NULL;

   const ink_type from = x->operands[0]->type;
   *elements = ink_type_elements(x->type);
   switch (x->operation) {
   case INK_CONVERT:
   case INK_CONVERT_UNSIGNED:
      return conversions[x->operation == INK_CONVERT_UNSIGNED][ink_scalar_of(from)]
                        [ink_scalar_of(x->type)];
   case INK_BITCAST:
   case INK_FREEZE:
   case INK_OPAQUE:
      *elements = ink_type_bytes(x->type);
      return copy_bytes;
   case INK_SELECT:
      if (ink_type_width(from))
         return kernels[INK_SELECT][ink_scalar_of(x->type)];
      *elements = ink_type_bytes(x->type);
      return select_bytes;
   case INK_MASK_BITS:
   case INK_GREATEST_LANE:
      *elements = ink_type_elements(from);
      FALLTHROUGH;
   default:
      return kernels[x->operation][ink_scalar_of(from)];
   }
}
