/* SPDX-License-Identifier: MIT
 * Tests a box against a tile's hi-Z. Four of its windows, all of one level, cover a box of any
 * size; they may overlap.
 */
#include "jit/triangle/ink_triangle_private.h"

static ink_value
farthest_in(struct ink_builder *b, ink_value bounds, const struct ink_range box[2])
{
   const ink_value origin[] = {ink_tile_member(b, axis[0].corner),
                               ink_member(b, bounds, struct ink_depth_bounds, bottom)};
   ink_value ends[2][2], longest = ink_int(b, 0);
   for (unsigned axis = 0; axis < 2; axis++) {
      const ink_value pixels[] = {box[axis].first, ink_sub(b, box[axis].end, 1)};
      for (unsigned i = 0; i < 2; i++) {
         ink_value square =
            ink_shr(b, ink_sub(b, pixels[i], origin[axis]), util_logbase2(INK_SQUARE));
         ends[axis][i] = ink_clamp(b, square, 0, INK_SQUARES - 1);
      }
      longest = ink_max(b, longest, ink_sub(b, ends[axis][1], ends[axis][0]));
   }

   ink_value level = ink_int(b, 0), reach = ink_int(b, 0);
   for (int i = 1; i < INK_BOUND_LEVELS; i++) {
      ink_value needed = ink_ge(b, longest, 1 << i);
      level = ink_select(b, needed, i * INK_BOUNDS_PER_LEVEL, level);
      reach = ink_select(b, needed, (1 << i) - 1, reach);
   }
   for (unsigned axis = 0; axis < 2; axis++)
      ends[axis][1] = ink_max(b, ink_sub(b, ends[axis][1], reach), ends[axis][0]);

   ink_value farthest = ink_int(b, 0), addresses[INK_MAX_LANES];
   for (unsigned i = 0; i < 4; i++) {
      ink_value index = ink_mad(b, ends[1][i / 2], INK_SQUARES, ink_add(b, ends[0][i % 2], level));
      ink_lane_addresses(b, ink_offset(b, bounds, offsetof(struct ink_depth_bounds, farthest)),
                         index, 4, addresses);
      farthest = ink_max(b, farthest, ink_gather(b, addresses));
   }
   return farthest;
}

ink_value
ink_fails_hiz(struct ink_builder *b, const struct ink_range box[2], ink_value nearest)
{
   ink_value bounds = ink_tile_member(b, depth_bounds);
   ink_value farthest = ink_variable(b, ink_splat(b, ink_int(b, INT32_MAX)));
   INK_IF(b, ink_is_not_null(b, bounds))
      ink_set(b, farthest, farthest_in(b, bounds, box));
   return ink_gt(b, nearest, ink_get(b, farthest));
}
