/* SPDX-License-Identifier: MIT
 * The part of a pixel on one side of a straight edge.
 */
#include "jit/raster/ink_raster.h"

struct ink_slant
ink_make_slant(struct ink_builder *b, ink_value major, ink_value minor)
{
   minor = ink_max(b, minor, 1e-6);
   return (struct ink_slant){.near = ink_mul(b, ink_sub(b, major, minor), 0.5),
                             .far = ink_mul(b, ink_add(b, major, minor), 0.5),
                             .per_major = ink_div(b, 1, major),
                             .bend = ink_div(b, 0.5, minor)};
}

/* The area grows linearly until the edge meets a corner, then along a parabola. */
struct growth {
   ink_value linear, square;
};

static struct growth
grow(struct ink_builder *b, const struct ink_slant *slant, ink_value distance)
{
   ink_value x = ink_clamp(b, distance, ink_neg(b, slant->far), slant->far);
   ink_value past = ink_sub(b, x, ink_clamp(b, x, ink_neg(b, slant->near), slant->near));
   return (struct growth){x, ink_mul(b, past, ink_abs(b, past))};
}

static ink_value
area_of(struct ink_builder *b, const struct ink_slant *slant, struct growth growth)
{
   return ink_mul(b, ink_sub(b, growth.linear, ink_mul(b, growth.square, slant->bend)),
                  slant->per_major);
}

ink_value
ink_area_up_to_edge(struct ink_builder *b, const struct ink_slant *slant, ink_value distance)
{
   return area_of(b, slant, grow(b, slant, distance));
}

/* The farther edge is never on the wrong side of the centre, so it needs half of the clamps. */
ink_value
ink_area_between_edges(struct ink_builder *b, const struct ink_slant *slant, ink_value distance,
                       ink_value half_width)
{
   distance = ink_abs(b, distance);
   const struct growth nearer = grow(b, slant, ink_sub(b, half_width, distance));
   ink_value farther = ink_min(b, ink_add(b, half_width, distance), slant->far);
   ink_value past = ink_max(b, ink_sub(b, farther, slant->near), 0);
   return area_of(
      b, slant,
      (struct growth){ink_add(b, nearer.linear, farther), ink_mad(b, past, past, nearer.square)});
}
