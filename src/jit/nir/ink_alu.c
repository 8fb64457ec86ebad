/* SPDX-License-Identifier: MIT
 * Emits NIR's arithmetic, at any size. Where GLSL leaves a result open, as for a division by zero
 * or a NaN, it is the same on every CPU, and the one that llvmpipe gives.
 */
#include "jit/nir/ink_alu.h"

#include <math.h>

#include "jit/nir/ink_conversions.h"
#include "jit/nir/ink_mask.h"
#include "jit/nir/ink_math.h"
#include "util/log.h"

/* An instruction, with its sources in the types that NIR declares for them. */
struct operands {
   struct ink_builder *b;
   nir_alu_instr *alu;
   ink_value x, y, z, w;
};

static nir_alu_type
source_type(const nir_alu_instr *alu, unsigned index)
{
   return nir_op_infos[alu->op].input_types[index] | nir_src_bit_size(alu->src[index].src);
}

static nir_alu_type
result_type(const nir_alu_instr *alu)
{
   return nir_op_infos[alu->op].output_type | alu->def.bit_size;
}

static ink_value
convert(const struct operands *o)
{
   return ink_convert_operand(o->b, o->x, source_type(o->alu, 0), result_type(o->alu));
}

/* The zeros are those of inputs that nothing feeds, such as the z of a position in two dimensions.
 */
static ink_value
add_floats(const struct operands *o)
{
   return ink_is_zero(o->x) ? o->y : ink_is_zero(o->y) ? o->x : ink_add(o->b, o->x, o->y);
}

static ink_value
multiply_floats(const struct operands *o)
{
   return ink_is_zero(o->x) || ink_is_zero(o->y) ? ink_zero(o->b, ink_element_type(o->x))
                                                 : ink_mul(o->b, o->x, o->y);
}

static ink_value
divide_floats(const struct operands *o)
{
   return ink_is_zero(o->x) ? o->x : ink_div(o->b, o->x, o->y);
}

static ink_value
reciprocal(const struct operands *o)
{
   return ink_div(o->b, 1, o->alu->op == nir_op_frsq ? ink_sqrt(o->b, o->x) : o->x);
}

static bool
is_never_nan(nir_alu_instr *alu, unsigned index)
{
   const nir_scalar value = nir_scalar_chase_alu_src(nir_get_scalar(&alu->def, 0), index);
   if (nir_scalar_is_const(value))
      return !isnan(nir_scalar_as_float(value));
   if (!nir_scalar_is_alu(value))
      return false;

   const nir_op op = nir_scalar_alu_op(value);
   return op == nir_op_fsat || op == nir_op_b2f32 || op == nir_op_i2f32 || op == nir_op_u2f32;
}

/* A NaN gives the other operand. */
static ink_value
extreme_float(const struct operands *o)
{
   struct ink_builder *b = o->b;
   const enum ink_operation operation = o->alu->op == nir_op_fmin ? INK_MIN : INK_MAX;
   if (is_never_nan(o->alu, 1))
      return INK_OPERATE(b, operation, o->x, o->y);
   if (is_never_nan(o->alu, 0))
      return INK_OPERATE(b, operation, o->y, o->x);

   ink_value y = ink_width(o->x) ? ink_splat(b, o->y) : o->y;

   /* LLVM would merge the two choices into one that takes more instructions. */
   return ink_select(b, ink_ne(b, y, y), o->x, ink_opaque(b, INK_OPERATE(b, operation, o->x, y)));
}

/* 0 unless it is a constant. */
static double
exponent_of(nir_alu_instr *power)
{
   const nir_scalar exponent = nir_scalar_resolved(power->src[1].src.ssa, power->src[1].swizzle[0]);
   return nir_scalar_is_const(exponent) ? nir_scalar_as_float(exponent) : 0;
}

bool
ink_is_long_power(nir_instr *instr)
{
   return instr->type == nir_instr_type_alu && nir_instr_as_alu(instr)->op == nir_op_fpow &&
          !ink_is_small_whole(exponent_of(nir_instr_as_alu(instr)));
}

static ink_value
power(const struct operands *o)
{
   return ink_is_long_power(&o->alu->instr)
             ? ink_pow(o->b, o->x, o->y)
             : ink_whole_power(o->b, o->x, (unsigned)exponent_of(o->alu));
}

static ink_value
saturate(struct ink_builder *b, ink_value x)
{
   return ink_clamp(b, x, 0, 1);
}

static ink_value
fraction(struct ink_builder *b, ink_value x)
{
   return ink_sub(b, x, ink_floor(b, x));
}

/* A NaN gives 0. */
static ink_value
float_sign(struct ink_builder *b, ink_value x)
{
   ink_value one = ink_convert(b, ink_int(b, 1), ink_element_type(x));
   return ink_select(b, ink_gt(b, ink_abs(b, x), 0), ink_copysign(b, one, x), 0);
}

static ink_value
integer_sign(struct ink_builder *b, ink_value x)
{
   return ink_clamp(b, x, -1, 1);
}

static ink_value
shift(const struct operands *o)
{
   const nir_op op = o->alu->op;
   const enum ink_operation operation = op == nir_op_ishl   ? INK_SHL
                                        : op == nir_op_ishr ? INK_SHR
                                                            : INK_USHR;
   ink_value count = ink_and(o->b, o->y, o->alu->def.bit_size - 1);
   return INK_OPERATE(o->b, operation, o->x, ink_zero_extend(o->b, count, ink_element_type(o->x)));
}

static ink_value
unsigned_at_least(const struct operands *o)
{
   return ink_not(o->b, ink_ult(o->b, o->x, o->y));
}

static ink_value
high_product(const struct operands *o)
{
   struct ink_builder *b = o->b;
   assert(o->alu->def.bit_size <= 32);
   ink_value (*widen)(struct ink_builder *, ink_value, ink_type) =
      o->alu->op == nir_op_imul_high ? ink_convert : ink_zero_extend;
   ink_value product = ink_mul(b, widen(b, o->x, b->i64), widen(b, o->y, b->i64));
   return ink_convert(b, ink_ushr(b, product, o->alu->def.bit_size), b->i32);
}

/* These two give -1 if no bit is set. */
static ink_value
highest_bit(struct ink_builder *b, ink_value x)
{
   return ink_sub(b, 31, ink_leading_zeros(b, x));
}

static ink_value
lowest_bit(struct ink_builder *b, ink_value x)
{
   return highest_bit(b, ink_and(b, x, ink_neg(b, x)));
}

static ink_value
reverse_bits(const struct operands *o)
{
   assert(o->alu->def.bit_size <= 32);
   return ink_ushr(o->b, ink_reverse_bits(o->b, o->x), 32 - o->alu->def.bit_size);
}

static ink_value
select_bits(const struct operands *o)
{
   struct ink_builder *b = o->b;
   return ink_or(b, ink_and(b, o->x, o->y), ink_and(b, ink_not(b, o->x), o->z));
}

/* The first source is the lowest. */
static ink_value
pack(const struct operands *o)
{
   struct ink_builder *b = o->b;
   const unsigned bits = nir_src_bit_size(o->alu->src[0].src);
   ink_type type = o->alu->def.bit_size == 64 ? b->i64 : b->i32;
   const ink_value parts[] = {o->x, o->y, o->z, o->w};

   ink_value whole = ink_zero_extend(b, parts[0], type);
   for (unsigned i = 1; i < ARRAY_SIZE(parts) && parts[i]; i++)
      whole = ink_or(b, whole, ink_shl(b, ink_zero_extend(b, parts[i], type), i * bits));
   return whole;
}

static ink_value
low_half(const struct operands *o)
{
   return ink_convert(o->b, o->x, o->b->i32);
}

static ink_value
high_half(const struct operands *o)
{
   return ink_convert(o->b, ink_ushr(o->b, o->x, o->alu->def.bit_size), o->b->i32);
}

/* CPUs divide no vectors of integers, but doubles hold enough bits for a 32-bit quotient. */
static ink_value
quotient(struct ink_builder *b, ink_value x, ink_value y, bool is_signed)
{
   if (ink_is_constant(y) || !(ink_width(x) || ink_width(y)) || ink_element_type(x) == b->i64)
      return INK_OPERATE(b, is_signed ? INK_DIV : INK_UDIV, x, y);

   ink_value (*cast)(struct ink_builder *, ink_value, ink_type) =
      is_signed ? ink_convert : ink_convert_unsigned;
   return cast(b, ink_div(b, cast(b, x, b->f64), cast(b, y, b->f64)), b->i32);
}

/* Where the quotient would be undefined or too large, this divides by 1 instead. */
static ink_value
safe_divisor(struct ink_builder *b, ink_value x, ink_value y, bool is_signed)
{
   ink_value divisor = ink_select(b, ink_eq(b, y, 0), 1, y), by_minus_one = ink_eq(b, y, -1);
   if (!is_signed || ink_is_zero(by_minus_one))
      return divisor;
   ink_value is_least = ink_eq(b, x, ink_element_type(x) == b->i64 ? -0x1p63 : -0x1p31);
   return ink_select(b, ink_and(b, by_minus_one, is_least), 1, divisor);
}

/* Dividing by zero sets all bits, but for a signed quotient, which is 0. */
static ink_value
divide_integers(const struct operands *o)
{
   struct ink_builder *b = o->b;
   const nir_op op = o->alu->op;
   const bool is_signed = op != nir_op_udiv && op != nir_op_umod;

   ink_value divisor = safe_divisor(b, o->x, o->y, is_signed);
   ink_value result = quotient(b, o->x, divisor, is_signed);
   if (op != nir_op_idiv && op != nir_op_udiv)
      result = ink_sub(b, o->x, ink_mul(b, result, divisor));
   if (op == nir_op_imod) {
      ink_value has_other_sign =
         ink_and(b, ink_ne(b, result, 0), ink_lt(b, ink_xor(b, result, divisor), 0));
      result = ink_select(b, has_other_sign, ink_add(b, result, divisor), result);
   }
   return ink_select(b, ink_eq(b, o->y, 0), op == nir_op_idiv ? 0 : -1, result);
}

/* Truth values stay such through logic and selects, so that they need no conversion. */
static bool
fits_truth(struct ink_builder *b, ink_value x)
{
   return ink_is_truth(b, x) || (ink_is_constant(x) && ink_type_of(x) == b->i32 &&
                                 (ink_constant_int(x) == 0 || ink_constant_int(x) == -1));
}

static bool
are_truths(struct ink_builder *b, ink_value x, ink_value y)
{
   return fits_truth(b, x) && fits_truth(b, y) && (ink_is_truth(b, x) || ink_is_truth(b, y));
}

static ink_value
read_bits(struct ink_builder *b, ink_value x)
{
   const bool as_mask = ink_prefers_masks(b) && ink_width(x) && ink_is_truth(b, x);
   return as_mask ? ink_mask_of(b, x) : ink_read_int(b, x);
}

static ink_value
logic(const struct operands *o)
{
   struct ink_builder *b = o->b;
   const nir_op op = o->alu->op;
   const enum ink_operation operation = op == nir_op_iand  ? INK_AND
                                        : op == nir_op_ior ? INK_OR
                                                           : INK_XOR;
   ink_value y = op == nir_op_inot ? ink_bits(b, o->alu->def.bit_size, UINT64_MAX) : o->y;
   const bool as_masks = ink_prefers_masks(b) && (ink_width(o->x) || ink_width(y));
   if (are_truths(b, o->x, y) && !as_masks)
      return INK_OPERATE(b, operation, ink_read_truth(b, o->x), ink_read_truth(b, y));
   return INK_OPERATE(b, operation, read_bits(b, o->x), read_bits(b, y));
}

static bool
is_float(struct ink_builder *b, ink_value x)
{
   return ink_element_type(x) == b->f32 || ink_element_type(x) == b->f64;
}

static ink_value
choose(const struct operands *o)
{
   struct ink_builder *b = o->b;
   ink_value (*read)(struct ink_builder *, ink_value) = are_truths(b, o->y, o->z) ? ink_read_truth
                                                        : is_float(b, o->y) || is_float(b, o->z)
                                                           ? ink_read_float
                                                           : ink_read_int;
   return ink_select(b, ink_read_truth(b, o->x), read(b, o->y), read(b, o->z));
}

#define OPERATION(name) {.is_operation = true, .operation = (name)}

/* Each has one of the three. Conversions need no rule, and ink_nir_options has the rest lowered. */
static const struct rule {
   ink_value (*emit)(const struct operands *);
   ink_value (*unary)(struct ink_builder *, ink_value);
   enum ink_operation operation;
   bool is_operation;
   bool untyped;   /* takes its sources as they are */
   uint8_t length; /* in instructions, if that is many */
} rules[nir_num_opcodes] = {
   [nir_op_fadd] = {add_floats},
   [nir_op_fmul] = {multiply_floats},
   [nir_op_fdiv] = {divide_floats},
   [nir_op_frcp] = {reciprocal},
   [nir_op_frsq] = {reciprocal},
   [nir_op_fmin] = {extreme_float},
   [nir_op_fmax] = {extreme_float},
   [nir_op_fsat] = {.unary = saturate},
   [nir_op_ffract] = {.unary = fraction},
   [nir_op_fsign] = {.unary = float_sign},
   [nir_op_fneg] = {.unary = ink_neg},
   [nir_op_fabs] = {.unary = ink_abs},
   [nir_op_fsqrt] = {.unary = ink_sqrt},
   [nir_op_ffloor] = {.unary = ink_floor},
   [nir_op_fceil] = {.unary = ink_ceil},
   [nir_op_ftrunc] = {.unary = ink_trunc},
   [nir_op_fround_even] = {.unary = ink_round_even},
   [nir_op_fexp2] = {.unary = ink_exp2, .length = 22},
   [nir_op_flog2] = {.unary = ink_log2, .length = 22},
   [nir_op_fsin] = {.unary = ink_sin, .length = 25},
   [nir_op_fcos] = {.unary = ink_cos, .length = 27},
   [nir_op_fpow] = {power, .length = 7},

   [nir_op_iadd] = OPERATION(INK_ADD),
   [nir_op_isub] = OPERATION(INK_SUB),
   [nir_op_imul] = OPERATION(INK_MUL),
   [nir_op_imin] = OPERATION(INK_MIN),
   [nir_op_imax] = OPERATION(INK_MAX),
   [nir_op_umin] = OPERATION(INK_UMIN),
   [nir_op_umax] = OPERATION(INK_UMAX),
   [nir_op_ineg] = {.unary = ink_neg},
   [nir_op_iabs] = {.unary = ink_abs},
   [nir_op_isign] = {.unary = integer_sign},
   [nir_op_idiv] = {divide_integers},
   [nir_op_udiv] = {divide_integers},
   [nir_op_irem] = {divide_integers},
   [nir_op_imod] = {divide_integers},
   [nir_op_umod] = {divide_integers},
   [nir_op_ishl] = {shift},
   [nir_op_ishr] = {shift},
   [nir_op_ushr] = {shift},
   [nir_op_imul_high] = {high_product},
   [nir_op_umul_high] = {high_product},
   [nir_op_find_lsb] = {.unary = lowest_bit},
   [nir_op_ufind_msb] = {.unary = highest_bit},
   [nir_op_bit_count] = {.unary = ink_count_bits},
   [nir_op_bitfield_reverse] = {reverse_bits},
   [nir_op_bitfield_select] = {select_bits},

   [nir_op_pack_64_2x32_split] = {pack},
   [nir_op_pack_32_2x16_split] = {pack},
   [nir_op_pack_32_4x8_split] = {pack},
   [nir_op_unpack_64_2x32_split_x] = {low_half},
   [nir_op_unpack_32_2x16_split_x] = {low_half},
   [nir_op_unpack_64_2x32_split_y] = {high_half},
   [nir_op_unpack_32_2x16_split_y] = {high_half},

   [nir_op_iand] = {logic, .untyped = true},
   [nir_op_ior] = {logic, .untyped = true},
   [nir_op_ixor] = {logic, .untyped = true},
   [nir_op_inot] = {logic, .untyped = true},
   [nir_op_b32csel] = {choose, .untyped = true},

   [nir_op_feq32] = OPERATION(INK_EQ),
   [nir_op_fneu32] = OPERATION(INK_NE),
   [nir_op_flt32] = OPERATION(INK_LT),
   [nir_op_fge32] = OPERATION(INK_GE),
   [nir_op_ieq32] = OPERATION(INK_EQ),
   [nir_op_ine32] = OPERATION(INK_NE),
   [nir_op_ilt32] = OPERATION(INK_LT),
   [nir_op_ige32] = OPERATION(INK_GE),
   [nir_op_ult32] = OPERATION(INK_ULT),
   [nir_op_uge32] = {unsigned_at_least},
};

unsigned
ink_alu_length(nir_alu_instr *alu)
{
   if (ink_is_long_power(&alu->instr))
      return rules[nir_op_flog2].length + rules[nir_op_fexp2].length;
   return nir_op_is_vec_or_mov(alu->op) ? 0 : MAX2(rules[alu->op].length, 1);
}

static ink_value
operand(struct ink_values *values, const nir_alu_instr *alu, unsigned index)
{
   if (index >= nir_op_infos[alu->op].num_inputs)
      return NULL;
   ink_value value = ink_component(values, alu->src[index].src.ssa, alu->src[index].swizzle[0]);
   return rules[alu->op].untyped ? value
                                 : ink_to_operand(values->b, value, source_type(alu, index));
}

static ink_value
compute(const struct operands *o)
{
   const struct rule *rule = &rules[o->alu->op];
   if (rule->emit)
      return rule->emit(o);
   if (rule->unary)
      return rule->unary(o->b, o->x);
   if (rule->is_operation)
      return INK_OPERATE(o->b, rule->operation, o->x, o->y);
   if (nir_op_infos[o->alu->op].is_conversion)
      return convert(o);

   mesa_loge("internal error: no code for the operation %s", nir_op_infos[o->alu->op].name);
   ink_give_up(o->b);
   return ink_read_float(o->b, ink_bits(o->b, o->alu->def.bit_size, 0));
}

void
ink_emit_alu(struct ink_values *values, nir_alu_instr *alu)
{
   if (nir_op_is_vec_or_mov(alu->op))
      return;
   assert(alu->def.num_components == 1);

   struct operands o = {values->b, alu};
   o.x = operand(values, alu, 0);
   o.y = operand(values, alu, 1);
   o.z = operand(values, alu, 2);
   o.w = operand(values, alu, 3);
   ink_define(values, &alu->def, 0, ink_from_result(o.b, compute(&o), result_type(alu)));
}
