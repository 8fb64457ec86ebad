/* SPDX-License-Identifier: MIT
 * The line stipple (OpenGL 2.1, section 3.4.2). The counter is a function of the place on the
 * line, so no fragment depends on the ones before it.
 */
#include "jit/line/ink_line_stipple.h"

ink_value
ink_stipple_phase(struct ink_builder *b, const struct ink_line *line)
{
   ink_value carry = ink_select(b, ink_has_bits(b, line->flags, INK_FLAG_ADDS_CARRY),
                                ink_tile_member(b, stipple_carry), 0);
   ink_value phase = ink_add(b, ink_int_field(b, line->record, INK_FIELD_PHASE), carry);

   /* Reduced, so that its rounding to a float does not depend on where batches were cut. */
   return ink_umin(b, phase, ink_sub(b, phase, ink_constant(b, stipple_period)));
}

ink_value
ink_stipple_keeps(struct ink_builder *b, ink_value counter)
{
   /* Half a step keeps the quotient clear of whole numbers, by far more than it is rounded. */
   ink_value quotient =
      ink_mul(b, ink_add(b, counter, 0.5), ink_constant(b, stipple_inverse_factor));
   ink_value bit = ink_and(b, ink_convert(b, quotient, b->i32), 15);
   return ink_has_bits(b, ink_ushr(b, ink_constant(b, stipple_pattern), bit), 1);
}
