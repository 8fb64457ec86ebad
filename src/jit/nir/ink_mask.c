/* SPDX-License-Identifier: MIT
 * Without mask registers, LLVM packs a vector of truth values into narrow lanes between blocks, and
 * at every step if it spans two registers. So a mask is then a vector of 0 and ~0, made behind a
 * fence that emits nothing and that LLVM cannot see through.
 */
#include "jit/nir/ink_mask.h"

#include "jit/nir/ink_values.h"

bool
ink_prefers_masks(const struct ink_builder *b)
{
   return !ink_has_mask_registers(b) && b->lanes > ink_register_lanes(b);
}

ink_value
ink_mask_of(struct ink_builder *b, ink_value truth)
{
   if (ink_has_mask_registers(b))
      return ink_splat(b, ink_read_truth(b, truth));
   if (!ink_width(truth))
      return ink_splat(b, ink_read_int(b, ink_read_truth(b, truth)));
   if (!ink_is_truth(b, truth) || ink_is_constant(truth))
      return ink_read_int(b, truth);

   return ink_as_int(b, ink_opaque(b, ink_read_float(b, truth)));
}

ink_value
ink_mask_has_lanes(struct ink_builder *b, ink_value mask)
{
   for (unsigned half = b->lanes / 2; !ink_has_mask_registers(b) && half >= ink_register_lanes(b);
        half /= 2)
      mask = ink_or(b, ink_slice(b, mask, 0, half), ink_slice(b, mask, half, half));
   return ink_any(b, ink_read_truth(b, mask));
}
