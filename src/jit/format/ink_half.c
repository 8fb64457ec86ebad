/* SPDX-License-Identifier: MIT
 * Converts halves. The portable forms give the bits of x86's instructions, NaNs included, and never
 * pass through a denormal float, which the CPU would flush.
 */
#include "jit/format/ink_format.h"

#define FLOAT_INFINITY (255 << 23)
#define FLOAT_QUIET    (1 << 22)
#define HALF_INFINITY  0x7c00
#define HALF_NAN       0x7e00
#define HALF_NORMAL    0x0400 /* the smallest */
#define MANTISSA_SHIFT 13
#define REBIAS         ((127 - 15) << 23)

ink_value
ink_unpack_half(struct ink_builder *b, ink_value bits)
{
   if (ink_converts_halves(b) && ink_width(bits) == b->lanes)
      return ink_half_to_float(b, ink_convert(b, bits, b->i16));

   ink_value magnitude = ink_and(b, bits, 0x7fff);
   ink_value normal = ink_add(b, ink_shl(b, magnitude, MANTISSA_SHIFT), REBIAS);
   ink_value denormal = ink_as_int(b, ink_mul(b, ink_to_float(b, magnitude), 0x1p-24));
   ink_value value = ink_select(b, ink_lt(b, magnitude, HALF_NORMAL), denormal, normal);
   value = ink_or(b, value, ink_select(b, ink_ge(b, magnitude, HALF_INFINITY), FLOAT_INFINITY, 0));
   value = ink_or(b, value, ink_select(b, ink_gt(b, magnitude, HALF_INFINITY), FLOAT_QUIET, 0));
   return ink_as_float(b, ink_or(b, value, ink_shl(b, ink_and(b, bits, 0x8000), 16)));
}

ink_value
ink_pack_half(struct ink_builder *b, ink_value value)
{
   if (ink_converts_halves(b) && ink_width(value) == b->lanes)
      return ink_zero_extend(b, ink_float_to_half(b, value), b->i32);

   ink_value bits = ink_as_int(b, value), magnitude = ink_and(b, bits, INT32_MAX);
   ink_value shifted = ink_shr(b, ink_sub(b, magnitude, REBIAS), MANTISSA_SHIFT);
   ink_value denormal = ink_convert(b, ink_mul(b, ink_abs(b, value), 0x1p24), b->i32);
   ink_value half = ink_select(b, ink_lt(b, shifted, HALF_NORMAL), denormal,
                               ink_min(b, shifted, HALF_INFINITY - 1));
   half = ink_select(b, ink_eq(b, magnitude, FLOAT_INFINITY), HALF_INFINITY, half);
   half = ink_select(b, ink_gt(b, magnitude, FLOAT_INFINITY),
                     ink_or(b, ink_and(b, shifted, 0x7fff), HALF_NAN), half);
   return ink_or(b, half, ink_shl(b, ink_ushr(b, bits, 31), 15));
}
