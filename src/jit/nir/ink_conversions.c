/* SPDX-License-Identifier: MIT
 * Emits conversions, and settles their edge cases, where CPUs would differ.
 */
#include "jit/nir/ink_conversions.h"

#include <float.h>
#include <math.h>

#include "jit/format/ink_format.h"

/* To the nearest, with ties to even. */
static ink_value
to_half(struct ink_builder *b, ink_value x)
{
   const int32_t least_normal = 113 << 23, overflow = 143 << 23, infinity = 255 << 23;
   ink_value bits = ink_as_int(b, x), magnitude = ink_and(b, bits, INT32_MAX);

   ink_value is_odd = ink_and(b, ink_shr(b, magnitude, 13), 1);
   ink_value normal =
      ink_shr(b, ink_add(b, ink_sub(b, magnitude, (112 << 23) - 0xfff), is_odd), 13);
   /* Beside one half, a float's last bit is worth as much as a denormal half's. */
   ink_value denormal = ink_sub(b, ink_as_int(b, ink_add(b, ink_abs(b, x), 0.5)), fui(0.5f));

   ink_value half = ink_select(b, ink_lt(b, magnitude, least_normal), denormal, normal);
   half = ink_select(b, ink_lt(b, magnitude, overflow), half,
                     ink_select(b, ink_gt(b, magnitude, infinity), 0x7e00, 0x7c00));
   return ink_or(b, half, ink_and(b, ink_ushr(b, bits, 16), 0x8000));
}

ink_value
ink_to_operand(struct ink_builder *b, ink_value value, nir_alu_type type)
{
   const unsigned bits = nir_alu_type_get_type_size(type);
   switch (nir_alu_type_get_base_type(type)) {
   case nir_type_float:
      return bits == 16 ? ink_unpack_half(b, ink_read_int(b, value)) : ink_read_float(b, value);
   case nir_type_bool:
      return ink_read_truth(b, value);
   case nir_type_int:
      value = ink_read_int(b, value);
      return bits < 32 ? ink_shr(b, ink_shl(b, value, 32 - bits), 32 - bits) : value;
   default:
      return ink_read_int(b, value);
   }
}

ink_value
ink_from_result(struct ink_builder *b, ink_value result, nir_alu_type type)
{
   const unsigned bits = nir_alu_type_get_type_size(type);
   if (bits >= 32)
      return result;
   return type == nir_type_float16 ? to_half(b, result)
                                   : ink_and(b, ink_read_int(b, result), BITFIELD_MASK(bits));
}

/* These two saturate, and turn a NaN into 0. */
static ink_value
float_to_signed(struct ink_builder *b, ink_value x)
{
   ink_value whole = ink_convert(b, ink_max(b, x, -0x1p31), b->i32);
   return ink_select(b, ink_lt(b, x, 0x1p31), whole,
                     ink_select(b, ink_ge(b, x, 0x1p31), INT32_MAX, 0));
}

static ink_value
float_to_unsigned(struct ink_builder *b, ink_value x)
{
   ink_value whole = ink_convert_unsigned(b, ink_max(b, x, 0), b->i32);
   return ink_select(b, ink_ge(b, x, 0x1p32), -1, whole);
}

/* With 64 bits on either side, the nearest float that fits is converted; for a NaN, the lowest. */
static ink_value
float_to_integer(struct ink_builder *b, ink_value x, ink_type type, bool is_signed)
{
   const bool is_double = ink_element_type(x) == b->f64;
   if (!is_double && type == b->i32)
      return is_signed ? float_to_signed(b, x) : float_to_unsigned(b, x);

   const double end = ldexp(1, (int)ink_type_bits(type) - is_signed);
   x = ink_clamp(b, x, is_signed ? -end : 0,
                 is_double ? nextafter(end, 0) : nextafterf((float)end, 0));
   return is_signed ? ink_convert(b, x, type) : ink_convert_unsigned(b, x, type);
}

/* With denormals flushed, a double that rounds up to the least normal float may become 0. */
static ink_value
double_to_float(struct ink_builder *b, ink_value x)
{
   ink_value rounded = ink_convert(b, x, b->f32);
   ink_value is_normal = ink_ge(b, ink_abs(b, x), FLT_MIN * (1 - 0x1p-24));
   ink_value least = ink_as_float(b, ink_or(b, ink_as_int(b, rounded), fui(FLT_MIN)));
   return ink_select(b, ink_and(b, is_normal, ink_eq(b, rounded, 0)), least, rounded);
}

static ink_type
result_type(const struct ink_builder *b, nir_alu_type type)
{
   const bool is_wide = nir_alu_type_get_type_size(type) == 64;
   if (nir_alu_type_get_base_type(type) == nir_type_float)
      return is_wide ? b->f64 : b->f32;
   return is_wide ? b->i64 : b->i32;
}

ink_value
ink_convert_operand(struct ink_builder *b, ink_value x, nir_alu_type from, nir_alu_type to)
{
   const nir_alu_type base = nir_alu_type_get_base_type(to);
   ink_type type = result_type(b, to);

   switch (nir_alu_type_get_base_type(from)) {
   case nir_type_bool:
      return ink_select(b, x, ink_convert(b, ink_int(b, 1), type), 0);
   case nir_type_int:
      return ink_convert(b, x, type);
   case nir_type_uint:
      return base == nir_type_float ? ink_convert_unsigned(b, x, type)
                                    : ink_zero_extend(b, x, type);
   default:
      if (base != nir_type_float)
         return float_to_integer(b, x, type, base == nir_type_int);
      return from == nir_type_float64 && type == b->f32 ? double_to_float(b, x)
                                                        : ink_convert(b, x, type);
   }
}
