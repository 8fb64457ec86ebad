/* SPDX-License-Identifier: MIT
 * Emits NIR's arithmetic. Where GLSL leaves a result open, as for a division by zero or a NaN, it
 * is the one that gallivm gives, so that a picture does not depend on the translator.
 */
#include "jit/nir/ink_alu.h"

#include "compiler/nir/nir_range_analysis.h"
#include "jit/nir/ink_mask.h"

/* An instruction, with its sources in the types that NIR declares for them. */
struct operands {
   struct ink_builder *b;
   struct ink_values *values;
   const nir_alu_instr *alu;
   ink_value x, y, z;
};

static bool
is_zero(ink_value x)
{
   return ink_is_constant(x) && LLVMIsNull(x);
}

static ink_value
widen_like(struct ink_builder *b, ink_value x, ink_value other)
{
   return ink_width(other) ? ink_splat(b, x) : x;
}

static ink_value
binary(struct ink_builder *b, LLVMOpcode opcode, ink_value x, ink_value y)
{
   return LLVMBuildBinOp(b->ir, opcode, widen_like(b, x, y), widen_like(b, y, x), "");
}

/* The zeros are those of inputs that nothing feeds, such as the z of a position in two dimensions.
 */
static ink_value
add_floats(const struct operands *o)
{
   return is_zero(o->x) ? o->y : is_zero(o->y) ? o->x : ink_add(o->b, o->x, o->y);
}

static ink_value
multiply_floats(const struct operands *o)
{
   return is_zero(o->x) || is_zero(o->y) ? ink_float(o->b, 0) : ink_mul(o->b, o->x, o->y);
}

static ink_value
divide_floats(const struct operands *o)
{
   return is_zero(o->x) ? o->x : ink_div(o->b, o->x, o->y);
}

static ink_value
reciprocal(const struct operands *o)
{
   return ink_div(o->b, 1, o->alu->op == nir_op_frsq ? ink_sqrt(o->b, o->x) : o->x);
}

/* A NaN gives the other operand. */
static ink_value
extreme_float(const struct operands *o)
{
   struct ink_builder *b = o->b;
   const enum ink_operation operation = o->alu->op == nir_op_fmin ? INK_MIN : INK_MAX;
   if (nir_analyze_range(o->values->ranges, o->alu, 1).is_a_number)
      return INK_OPERATE(b, operation, o->x, o->y);
   if (nir_analyze_range(o->values->ranges, o->alu, 0).is_a_number)
      return INK_OPERATE(b, operation, o->y, o->x);

   ink_value y = widen_like(b, o->y, o->x);
   return ink_select(b, ink_ne(b, y, y), o->x, INK_OPERATE(b, operation, o->x, y));
}

static ink_value
saturate(const struct operands *o)
{
   return ink_clamp(o->b, o->x, 0, 1);
}

static ink_value
fraction(const struct operands *o)
{
   return ink_sub(o->b, o->x, ink_floor(o->b, o->x));
}

/* A NaN gives 0. */
static ink_value
float_sign(const struct operands *o)
{
   struct ink_builder *b = o->b;
   return ink_select(b, ink_gt(b, ink_abs(b, o->x), 0), ink_copysign(b, ink_float(b, 1), o->x), 0);
}

static ink_value
integer_sign(const struct operands *o)
{
   return ink_clamp(o->b, o->x, -1, 1);
}

static ink_value
negate(const struct operands *o)
{
   return ink_neg(o->b, o->x);
}

static ink_value
absolute(const struct operands *o)
{
   return ink_abs(o->b, o->x);
}

static ink_type
shaped_like(ink_value x, ink_type element)
{
   return ink_width(x) ? ink_vector_type(element, ink_width(x)) : element;
}

/* These two saturate, and turn a NaN into 0. LLVM's own intrinsics for that go lane by lane. */
static ink_value
float_to_signed(const struct operands *o)
{
   struct ink_builder *b = o->b;
   ink_value whole = ink_convert(b, ink_max(b, o->x, -0x1p31), b->i32);
   return ink_select(b, ink_lt(b, o->x, 0x1p31), whole,
                     ink_select(b, ink_ge(b, o->x, 0x1p31), INT32_MAX, 0));
}

static ink_value
float_to_unsigned(const struct operands *o)
{
   struct ink_builder *b = o->b;
   ink_value whole = LLVMBuildFPToUI(b->ir, ink_max(b, o->x, 0), shaped_like(o->x, b->i32), "");
   return ink_select(b, ink_ge(b, o->x, 0x1p32), -1, LLVMBuildFreeze(b->ir, whole, ""));
}

static ink_value
integer_to_float(const struct operands *o)
{
   return LLVMBuildCast(o->b->ir, o->alu->op == nir_op_i2f32 ? LLVMSIToFP : LLVMUIToFP, o->x,
                        shaped_like(o->x, o->b->f32), "");
}

static ink_value
truth_to_number(const struct operands *o)
{
   struct ink_builder *b = o->b;
   return ink_select(b, o->x, o->alu->op == nir_op_b2f32 ? ink_float(b, 1) : ink_int(b, 1), 0);
}

static ink_value
shift(const struct operands *o)
{
   const nir_op op = o->alu->op;
   const enum ink_operation operation = op == nir_op_ishl   ? INK_SHL
                                        : op == nir_op_ishr ? INK_SHR
                                                            : INK_USHR;
   return INK_OPERATE(o->b, operation, o->x, ink_and(o->b, o->y, 31));
}

static ink_value
unsigned_at_least(const struct operands *o)
{
   return ink_not(o->b, ink_ult(o->b, o->x, o->y));
}

static ink_value
unsigned_maximum(const struct operands *o)
{
   return ink_select(o->b, ink_ult(o->b, o->x, o->y), o->y, o->x);
}

static ink_value
high_product(const struct operands *o)
{
   struct ink_builder *b = o->b;
   ink_value (*widen)(struct ink_builder *, ink_value, ink_type) =
      o->alu->op == nir_op_imul_high ? ink_convert : ink_zero_extend;
   ink_value product = ink_mul(b, widen(b, o->x, b->i64), widen(b, o->y, b->i64));
   return ink_convert(b, ink_ushr(b, product, 32), b->i32);
}

/* Both give -1 if no bit is set. */
static ink_value
find_bit(const struct operands *o)
{
   struct ink_builder *b = o->b;
   ink_value bits = o->alu->op == nir_op_find_lsb ? ink_and(b, o->x, ink_neg(b, o->x)) : o->x;
   return ink_sub(b, 31, ink_intrinsic(b, "llvm.ctlz", (ink_value[]){bits, ink_bool(b, false)}, 2));
}

static ink_value
select_bits(const struct operands *o)
{
   struct ink_builder *b = o->b;
   return ink_or(b, ink_and(b, o->x, o->y), ink_and(b, ink_not(b, o->x), o->z));
}

/* CPUs divide no vectors of integers, but doubles hold enough bits to give the exact quotient. */
static ink_value
quotient(struct ink_builder *b, ink_value x, ink_value y, bool is_signed)
{
   if (ink_is_constant(y) || !(ink_width(x) || ink_width(y)))
      return binary(b, is_signed ? LLVMSDiv : LLVMUDiv, x, y);

   const LLVMOpcode widen = is_signed ? LLVMSIToFP : LLVMUIToFP;
   ink_value real = ink_div(b, LLVMBuildCast(b->ir, widen, x, shaped_like(x, b->f64), ""),
                            LLVMBuildCast(b->ir, widen, y, shaped_like(y, b->f64), ""));
   return LLVMBuildCast(b->ir, is_signed ? LLVMFPToSI : LLVMFPToUI, real, shaped_like(real, b->i32),
                        "");
}

/* Dividing by zero sets all bits, but for a signed quotient, which is 0. */
static ink_value
divide_integers(const struct operands *o)
{
   struct ink_builder *b = o->b;
   const nir_op op = o->alu->op;
   const bool is_signed = op != nir_op_udiv && op != nir_op_umod;

   ink_value by_zero = ink_eq(b, o->y, 0), divisor = ink_select(b, by_zero, 1, o->y);
   ink_value by_minus_one = ink_eq(b, o->y, -1);
   if (is_signed && !is_zero(by_minus_one))
      divisor = ink_select(b, ink_and(b, by_minus_one, ink_eq(b, o->x, INT32_MIN)), 1, divisor);

   ink_value result = quotient(b, o->x, divisor, is_signed);
   if (op != nir_op_idiv && op != nir_op_udiv)
      result = ink_sub(b, o->x, ink_mul(b, result, divisor));
   return ink_select(b, by_zero, op == nir_op_idiv ? 0 : -1, result);
}

/* Truth values stay such through logic and selects, so that they need no conversion. */
static bool
fits_truth(struct ink_builder *b, ink_value x)
{
   return ink_is_truth(b, x) ||
          (LLVMIsAConstantInt(x) && (ink_constant_int(x) == 0 || ink_constant_int(x) == -1));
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
   ink_value y = op == nir_op_inot ? ink_int(b, -1) : o->y;
   const bool as_masks = ink_prefers_masks(b) && (ink_width(o->x) || ink_width(y));
   if (are_truths(b, o->x, y) && !as_masks)
      return INK_OPERATE(b, operation, ink_read_truth(b, o->x), ink_read_truth(b, y));
   return INK_OPERATE(b, operation, read_bits(b, o->x), read_bits(b, y));
}

static bool
is_float(struct ink_builder *b, ink_value x)
{
   return ink_type_of(x) == shaped_like(x, b->f32);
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

/* Each has one of the three. */
static const struct rule {
   ink_value (*emit)(const struct operands *);
   const char *intrinsic;
   enum ink_operation operation;
   bool is_operation;
   bool untyped; /* takes its sources as they are */
} rules[nir_num_opcodes] = {
   [nir_op_fadd] = {add_floats},
   [nir_op_fmul] = {multiply_floats},
   [nir_op_fdiv] = {divide_floats},
   [nir_op_frcp] = {reciprocal},
   [nir_op_frsq] = {reciprocal},
   [nir_op_fmin] = {extreme_float},
   [nir_op_fmax] = {extreme_float},
   [nir_op_fsat] = {saturate},
   [nir_op_ffract] = {fraction},
   [nir_op_fsign] = {float_sign},
   [nir_op_fneg] = {negate},
   [nir_op_fabs] = {absolute},
   [nir_op_fsqrt] = {.intrinsic = "llvm.sqrt"},
   [nir_op_ffloor] = {.intrinsic = "llvm.floor"},
   [nir_op_fceil] = {.intrinsic = "llvm.ceil"},
   [nir_op_ftrunc] = {.intrinsic = "llvm.trunc"},
   [nir_op_fround_even] = {.intrinsic = "llvm.nearbyint"},

   [nir_op_iadd] = OPERATION(INK_ADD),
   [nir_op_isub] = OPERATION(INK_SUB),
   [nir_op_imul] = OPERATION(INK_MUL),
   [nir_op_imin] = OPERATION(INK_MIN),
   [nir_op_imax] = OPERATION(INK_MAX),
   [nir_op_umin] = OPERATION(INK_UMIN),
   [nir_op_umax] = {unsigned_maximum},
   [nir_op_ineg] = {negate},
   [nir_op_iabs] = {absolute},
   [nir_op_isign] = {integer_sign},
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
   [nir_op_find_lsb] = {find_bit},
   [nir_op_ufind_msb] = {find_bit},
   [nir_op_bitfield_select] = {select_bits},
   [nir_op_bit_count] = {.intrinsic = "llvm.ctpop"},
   [nir_op_bitfield_reverse] = {.intrinsic = "llvm.bitreverse"},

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

   [nir_op_f2i32] = {float_to_signed},
   [nir_op_f2u32] = {float_to_unsigned},
   [nir_op_i2f32] = {integer_to_float},
   [nir_op_u2f32] = {integer_to_float},
   [nir_op_b2f32] = {truth_to_number},
   [nir_op_b2i32] = {truth_to_number},
};

bool
ink_can_emit_alu(const nir_alu_instr *alu)
{
   const struct rule *rule = &rules[alu->op];
   return nir_op_is_vec_or_mov(alu->op) || rule->emit || rule->intrinsic || rule->is_operation;
}

static ink_value
source(struct ink_values *values, const nir_alu_instr *alu, unsigned index, unsigned component)
{
   return ink_component(values, alu->src[index].src.ssa, alu->src[index].swizzle[component]);
}

static ink_value
operand(struct ink_values *values, const nir_alu_instr *alu, unsigned index, unsigned component)
{
   if (index >= nir_op_infos[alu->op].num_inputs)
      return NULL;
   ink_value value = source(values, alu, index, component);
   if (rules[alu->op].untyped)
      return value;

   switch (nir_alu_type_get_base_type(nir_op_infos[alu->op].input_types[index])) {
   case nir_type_float:
      return ink_read_float(values->b, value);
   case nir_type_bool:
      return ink_read_truth(values->b, value);
   default:
      return ink_read_int(values->b, value);
   }
}

static ink_value
compute(struct ink_values *values, const nir_alu_instr *alu, unsigned c)
{
   if (nir_op_is_vec_or_mov(alu->op))
      return alu->op == nir_op_mov ? source(values, alu, 0, c) : source(values, alu, c, 0);

   const struct rule *rule = &rules[alu->op];
   struct operands o = {values->b, values, alu};
   o.x = operand(values, alu, 0, c);
   o.y = operand(values, alu, 1, c);
   o.z = operand(values, alu, 2, c);
   return rule->emit        ? rule->emit(&o)
          : rule->intrinsic ? ink_intrinsic(o.b, rule->intrinsic, &o.x, 1)
                            : INK_OPERATE(o.b, rule->operation, o.x, o.y);
}

void
ink_emit_alu(struct ink_values *values, nir_alu_instr *alu)
{
   for (unsigned c = 0; c < alu->def.num_components; c++)
      ink_define(values, &alu->def, c, compute(values, alu, c));
}

ink_value
ink_quad_difference(struct ink_builder *b, ink_value value, bool along_y)
{
   value = ink_read_float(b, value);
   if (!ink_width(value))
      return ink_sub(b, value, value);

   const int step = along_y ? 2 : 1;
   int from[INK_MAX_LANES], to[INK_MAX_LANES];
   for (int lane = 0; lane < (int)b->lanes; lane++) {
      from[lane] = lane & ~step;
      to[lane] = lane | step;
   }
   return ink_sub(b, ink_shuffle(b, value, NULL, to, b->lanes),
                  ink_shuffle(b, value, NULL, from, b->lanes));
}
