/* SPDX-License-Identifier: MIT
 * The vocabulary's constants, arithmetic and conversions.
 */
#include "jit/ir/ink_builder.h"

#include "jit/ir/ink_emission.h"

ink_type
ink_int_type(const struct ink_builder *b, unsigned bits)
{
   assert(bits == 1 || bits == 8 || bits == 16 || bits == 32 || bits == 64);
   return bits == 1 ? INK_I1 : INK_I8 + util_logbase2(bits / 8);
}

static ink_value
constant(struct ink_builder *b, ink_type type, double number)
{
   union {
      float single;
      double twice;
      int64_t bits;
   } value = {.bits = 0};
   if (ink_scalar_of(type) == INK_F32)
      value.single = (float)number;
   else if (ink_scalar_of(type) == INK_F64)
      value.twice = number;
   else
      value.bits = (int64_t)number;
   return ink_uniform_constant(b->emission->module, type, value.bits);
}

/* Gives both operands one type, at least `width` wide. */
static void
unify(struct ink_builder *b, struct ink_operand x, struct ink_operand y, unsigned width,
      ink_value out[2])
{
   ink_value typed = x.value ? x.value : y.value;
   width = MAX3(width, x.value ? ink_width(x.value) : 0, y.value ? ink_width(y.value) : 0);
   const ink_type type = ink_vector_type(typed ? ink_element_type(typed) : INK_I32, width);
   out[0] = x.value ? ink_broadcast(b, x.value, width) : constant(b, type, x.number);
   out[1] = y.value ? ink_broadcast(b, y.value, width) : constant(b, type, y.number);
   assert(out[0]->type == out[1]->type);
}

ink_value
ink_operate(struct ink_builder *b, enum ink_operation operation, struct ink_operand x,
            struct ink_operand y)
{
   ink_value operands[2];
   unify(b, x, y, 0, operands);
   if (operation == INK_ULT && ink_is_float_type(operands[0]->type))
      operation = INK_LT;
   return ink_emit(b, operation,
                   ink_is_comparison(operation) ? ink_shaped_like(operands[0], INK_I1)
                                                : operands[0]->type,
                   operands, 2);
}

ink_value
ink_choose(struct ink_builder *b, ink_value condition, struct ink_operand x, struct ink_operand y)
{
   ink_value operands[3] = {condition};
   unify(b, x, y, ink_width(condition), operands + 1);
   assert(ink_element_type(condition) == INK_I1);
   assert(!ink_width(condition) || ink_width(condition) == ink_width(operands[1]));
   return ink_emit(b, INK_SELECT, operands[1]->type, operands, 3);
}

ink_value
ink_compare(struct ink_builder *b, enum pipe_compare_func func, ink_value x, ink_value y)
{
   static const enum ink_operation operations[] = {
      [PIPE_FUNC_LESS] = INK_LT,    [PIPE_FUNC_EQUAL] = INK_EQ,    [PIPE_FUNC_LEQUAL] = INK_LE,
      [PIPE_FUNC_GREATER] = INK_GT, [PIPE_FUNC_NOTEQUAL] = INK_NE, [PIPE_FUNC_GEQUAL] = INK_GE,
   };
   if (func == PIPE_FUNC_NEVER || func == PIPE_FUNC_ALWAYS)
      return ink_bool(b, func == PIPE_FUNC_ALWAYS);
   return INK_OPERATE(b, operations[func], x, y);
}

ink_value
ink_int(struct ink_builder *b, int64_t number)
{
   return ink_uniform_constant(b->emission->module, INK_I32, number);
}

ink_value
ink_int64(struct ink_builder *b, int64_t number)
{
   return ink_uniform_constant(b->emission->module, INK_I64, number);
}

ink_value
ink_float(struct ink_builder *b, double number)
{
   return constant(b, INK_F32, number);
}

ink_value
ink_double(struct ink_builder *b, double number)
{
   return constant(b, INK_F64, number);
}

ink_value
ink_bool(struct ink_builder *b, bool truth)
{
   return ink_uniform_constant(b->emission->module, INK_I1, truth);
}

ink_value
ink_zero(struct ink_builder *b, ink_type type)
{
   return ink_uniform_constant(b->emission->module, type, 0);
}

ink_value
ink_undefined(struct ink_builder *b, ink_type type)
{
   ink_value value = ink_new_instruction(b->emission->module, INK_CONSTANT, type, NULL, 0);
   value->flags = INK_UNDEFINED;
   return value;
}

ink_value
ink_ints(struct ink_builder *b, const int *numbers)
{
   return ink_constant_from_bytes(b->emission->module, ink_vector_type(INK_I32, b->lanes), numbers);
}

static ink_value
unary(struct ink_builder *b, enum ink_operation operation, ink_value x)
{
   return ink_emit(b, operation, x->type, &x, 1);
}

static ink_value
on_floats(struct ink_builder *b, enum ink_operation operation, ink_value x)
{
   assert(ink_is_float_type(x->type));
   return unary(b, operation, x);
}

static ink_value
on_words(struct ink_builder *b, enum ink_operation operation, ink_value x)
{
   assert(ink_element_type(x) == INK_I32);
   return unary(b, operation, x);
}

ink_value
ink_not(struct ink_builder *b, ink_value x)
{
   return ink_xor(b, x, -1);
}

ink_value
ink_neg(struct ink_builder *b, ink_value x)
{
   return ink_is_float_type(x->type) ? unary(b, INK_NEG, x) : ink_sub(b, 0, x);
}

ink_value
ink_abs(struct ink_builder *b, ink_value x)
{
   return unary(b, INK_ABS, x);
}

ink_value
ink_sqrt(struct ink_builder *b, ink_value x)
{
   return on_floats(b, INK_SQRT, x);
}

ink_value
ink_floor(struct ink_builder *b, ink_value x)
{
   return on_floats(b, INK_FLOOR, x);
}

ink_value
ink_ceil(struct ink_builder *b, ink_value x)
{
   return on_floats(b, INK_CEIL, x);
}

ink_value
ink_trunc(struct ink_builder *b, ink_value x)
{
   return on_floats(b, INK_TRUNC, x);
}

ink_value
ink_round_even(struct ink_builder *b, ink_value x)
{
   return on_floats(b, INK_ROUND_EVEN, x);
}

ink_value
ink_copysign(struct ink_builder *b, ink_value magnitude, ink_value sign)
{
   return INK_OPERATE(b, INK_COPYSIGN, magnitude, sign);
}

ink_value
ink_count_bits(struct ink_builder *b, ink_value x)
{
   return on_words(b, INK_COUNT_BITS, x);
}

ink_value
ink_leading_zeros(struct ink_builder *b, ink_value x)
{
   return on_words(b, INK_LEADING_ZEROS, x);
}

ink_value
ink_trailing_zeros(struct ink_builder *b, ink_value x)
{
   return on_words(b, INK_TRAILING_ZEROS, x);
}

ink_value
ink_reverse_bits(struct ink_builder *b, ink_value x)
{
   return on_words(b, INK_REVERSE_BITS, x);
}

ink_value
ink_add_saturated(struct ink_builder *b, ink_value x, ink_value y)
{
   assert(ink_element_type(x) == INK_I16);
   return INK_OPERATE(b, INK_ADD_SATURATED, x, y);
}

ink_value
ink_sub_saturated(struct ink_builder *b, ink_value x, ink_value y)
{
   assert(ink_element_type(x) == INK_I16);
   return INK_OPERATE(b, INK_SUB_SATURATED, x, y);
}

ink_value
ink_freeze(struct ink_builder *b, ink_value x)
{
   return unary(b, INK_FREEZE, x);
}

ink_value
ink_opaque(struct ink_builder *b, ink_value x)
{
   return on_floats(b, INK_OPAQUE, x);
}

ink_value
ink_is_not_null(struct ink_builder *b, ink_value pointer)
{
   return ink_ne(b, pointer, 0);
}

ink_value
ink_pointer_bits(struct ink_builder *b, ink_value pointer)
{
   return ink_bitcast(b, pointer, INK_I64);
}

/* Truth values and narrow integers come and go by way of 32 bits. */
static ink_value
convert(struct ink_builder *b, enum ink_operation operation, ink_value x, ink_type element)
{
   const ink_type from = ink_element_type(x);
   if (from == element)
      return x;
   if (element == INK_I1)
      return ink_has_bits(b, ink_is_float_type(from) ? convert(b, operation, x, INK_I32) : x, 1);
   if (from == INK_I1 && operation == INK_CONVERT_UNSIGNED)
      return ink_convert(b, ink_and(b, ink_convert(b, x, INK_I32), 1), element);
   if (ink_is_float_type(from) && ink_is_float_type(element))
      operation = INK_CONVERT;
   if ((ink_is_float_type(from) && element < INK_I32) ||
       (ink_is_float_type(element) && from < INK_I32))
      return ink_convert(b, convert(b, operation, x, INK_I32), element);
   return ink_emit(b, operation, ink_shaped_like(x, element), &x, 1);
}

ink_value
ink_convert(struct ink_builder *b, ink_value x, ink_type element)
{
   return convert(b, INK_CONVERT, x, element);
}

ink_value
ink_convert_unsigned(struct ink_builder *b, ink_value x, ink_type element)
{
   return convert(b, INK_CONVERT_UNSIGNED, x, element);
}

ink_value
ink_zero_extend(struct ink_builder *b, ink_value x, ink_type element)
{
   assert(!ink_is_float_type(x->type) && !ink_is_float_type(element));
   return ink_convert_unsigned(b, x, element);
}

ink_value
ink_to_float(struct ink_builder *b, ink_value x)
{
   return ink_convert(b, x, INK_F32);
}

ink_value
ink_round_to_int(struct ink_builder *b, ink_value x)
{
   assert(ink_is_float_type(x->type));
   return ink_emit(b, INK_ROUND_TO_INT, ink_shaped_like(x, INK_I32), &x, 1);
}

ink_value
ink_floor_to_int(struct ink_builder *b, ink_value x)
{
   return ink_convert(b, ink_floor(b, x), INK_I32);
}

ink_value
ink_ceil_to_int(struct ink_builder *b, ink_value x)
{
   return ink_convert(b, ink_ceil(b, x), INK_I32);
}

ink_value
ink_bitcast(struct ink_builder *b, ink_value x, ink_type type)
{
   if (x->type == type)
      return x;
   assert(ink_type_bytes(x->type) == ink_type_bytes(type));
   assert(ink_element_type(x) != INK_I1 && ink_scalar_of(type) != INK_I1);
   return ink_emit(b, INK_BITCAST, type, &x, 1);
}

ink_value
ink_as_int(struct ink_builder *b, ink_value x)
{
   return ink_bitcast(b, x, ink_shaped_like(x, INK_I32));
}

ink_value
ink_as_float(struct ink_builder *b, ink_value x)
{
   return ink_bitcast(b, x, ink_shaped_like(x, INK_F32));
}
