/* SPDX-License-Identifier: MIT
 * The line stipple (OpenGL 2.1, section 3.4.2). The counter is a function of the place on the
 * line, so no fragment depends on the ones before it.
 */
#include "jit/line/ink_line_private.h"

ink_value
ink_stipple_phase(struct ink_builder *b, const ink_value *record)
{
   ink_value carry =
      ink_select(b, ink_has_bits(b, ink_int_field(b, record, INK_FIELD_FLAGS), INK_FLAG_ADDS_CARRY),
                 ink_tile_member(b, stipple_carry), 0);
   ink_value phase = ink_add(b, ink_int_field(b, record, INK_FIELD_PHASE), carry);

   /* Reduced, so that its rounding to a float does not depend on where batches were cut. */
   return ink_umin(b, phase, ink_sub(b, phase, ink_constant(b, stipple_period)));
}

ink_value
ink_stipple_group(struct ink_builder *b, ink_value counter)
{
   /* Half a step keeps the quotient clear of whole numbers, by far more than it is rounded. */
   return ink_convert(
      b, ink_mul(b, ink_add(b, counter, 0.5), ink_constant(b, stipple_inverse_factor)), b->i32);
}

ink_value
ink_stipple_keeps(struct ink_builder *b, ink_value counter)
{
   /* With the pattern reversed, the bit is a shift away from the sign. */
   ink_value pattern = ink_constant(b, stipple_pattern);
   ink_value reversed = ink_reverse_bits(b, pattern);
   return ink_lt(b, ink_shl(b, reversed, ink_and(b, ink_stipple_group(b, counter), 15)), 0);
}

struct ink_stipple_window
ink_open_stipple(struct ink_builder *b, ink_value counter, double reach)
{
   /* A place on a group's start must not be rounded into the group before. */
   const double margin = 0x1p-19;
   assert(reach <= 7);
   ink_value per_pixel = ink_constant(b, stipple_inverse_factor);
   ink_value first = ink_floor_to_int(b, ink_mul(b, ink_sub(b, counter, reach), per_pixel));
   ink_value twice = ink_reverse_bits(b, ink_mul(b, ink_constant(b, stipple_pattern), 0x10001));
   return (struct ink_stipple_window){
      ink_shl(b, twice, ink_and(b, first, 15)),
      ink_mad(b, ink_sub(b, counter, ink_group_start(b, first)), per_pixel, margin)};
}

ink_value
ink_window_keeps(struct ink_builder *b, struct ink_stipple_window window, ink_value distance)
{
   ink_value group = ink_convert(b, ink_add(b, window.place, distance), b->i32);
   return ink_lt(b, ink_shl(b, window.groups, group), 0);
}

ink_value
ink_stipple_keeps_near(struct ink_builder *b, ink_value counter, ink_value distance)
{
   const struct ink_stipple_window window = ink_open_stipple(b, counter, 3);
   ink_value reach = ink_mul(b, distance, ink_constant(b, stipple_inverse_factor));
   ink_value first = ink_convert(b, ink_sub(b, window.place, reach), b->i32);
   ink_value last = ink_convert(b, ink_add(b, window.place, reach), b->i32);
   ink_value groups =
      ink_ushr(b, ink_shl(b, window.groups, first), ink_sub(b, 31, ink_sub(b, last, first)));
   return ink_ne(b, groups, 0);
}

ink_value
ink_next_group(struct ink_builder *b, ink_value group, bool kept)
{
   ink_value pattern =
      ink_mul(b, ink_xor(b, ink_constant(b, stipple_pattern), kept ? 0 : 0xffff), 0x10001);
   ink_value bits = ink_or(b, ink_ushr(b, pattern, ink_and(b, group, 15)), 1 << 16);

   /* The lowest bit's place is its exponent as a float. */
   ink_value lowest = ink_to_float(b, ink_and(b, bits, ink_neg(b, bits)));
   return ink_add(b, group, ink_sub(b, ink_ushr(b, ink_as_int(b, lowest), 23), 127));
}

ink_value
ink_group_start(struct ink_builder *b, ink_value group)
{
   ink_value factor = ink_ushr(b, ink_constant(b, stipple_period), INK_PHASE_BITS + 4);
   return ink_mul(b, ink_to_float(b, group), ink_to_float(b, factor));
}
