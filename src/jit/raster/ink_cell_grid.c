/* SPDX-License-Identifier: MIT
 * Lays cells over a shape's pixels.
 *
 * A rectangle's cells start at its span's first pixel, even where that is outside the tile, so that
 * rounding within a cell does not depend on the size of tiles. Quads sit on even pixels.
 */
#include "jit/raster/ink_raster.h"

static_assert(INK_ENTRY_X_BIAS == INK_CELL, "a span may start a cell before the corner");

ink_value
ink_grid_corner(struct ink_builder *b, unsigned axis)
{
   return ink_tile_member(b, axis[axis].corner);
}

struct ink_range
ink_grid_range(struct ink_builder *b, unsigned axis, struct ink_range pixels)
{
   const struct ink_cell_shape cell = ink_cell_shape(ink_key(b));
   const struct ink_range inside = ink_intersect(b, pixels, ink_tile_range(b, axis));
   const int size = (int)(axis ? cell.height : cell.width);

   ink_value first = inside.first;
   if (cell.form == INK_CELL_QUAD)
      first = ink_and(b, first, ~(size - 1));
   else if (size > 1 && ink_key(b)->raster.shape == INK_LINE_RECTANGLE)
      first = ink_sub(b, first, ink_and(b, ink_sub(b, first, pixels.first), size - 1));

   ink_value end =
      size > 1 ? ink_select(b, ink_lt(b, inside.first, inside.end), inside.end, first) : inside.end;
   return (struct ink_range){ink_sub(b, first, ink_grid_corner(b, axis)),
                             ink_sub(b, end, ink_grid_corner(b, axis))};
}

void
ink_place_cells(struct ink_builder *b, ink_value x, ink_value y,
                struct ink_fragment steps[INK_CELL])
{
   const struct ink_cell_shape cell = ink_cell_shape(ink_key(b));
   const unsigned width = cell.form == INK_CELL_QUAD ? 2 : INK_CELL;
   ink_value at[] = {ink_add(b, x, ink_grid_corner(b, 0)), ink_add(b, y, ink_grid_corner(b, 1))};

   struct ink_biased_range live[2];
   for (unsigned axis = 0; axis < 2; axis++) {
      const struct ink_range tile = ink_tile_range(b, axis);
      live[axis] = ink_bias_range(b, ink_sub(b, tile.first, ink_grid_corner(b, axis)),
                                  ink_max(b, ink_sub(b, tile.end, tile.first), 0));
   }

   ink_value offset = ink_pixel_offset(b, at[0], at[1]);
   for (unsigned i = 0; i < INK_CELL; i++) {
      struct ink_fragment *f = &steps[i];
      const unsigned right = i % width, up = i / width;
      f->x = ink_add(b, at[0], right);
      f->y = ink_add(b, at[1], up);
      f->mask = ink_in_range(b, live[0], ink_add(b, x, right));
      if (cell.form == INK_CELL_QUAD)
         f->mask = ink_and(b, f->mask, ink_in_range(b, live[1], ink_add(b, y, up)));

      f->offset = offset;
   }
}

ink_value
ink_count_steps(struct ink_builder *b, struct ink_range range, unsigned step, ink_value live)
{
   ink_value count =
      ink_shr(b, ink_add(b, ink_sub(b, range.end, range.first), step - 1), util_logbase2(step));
   return ink_select(b, live, ink_max(b, count, 0), 0);
}

ink_value
ink_entry_x(struct ink_builder *b, ink_value entry)
{
   return ink_sub(b, ink_and(b, entry, INK_ENTRY_AXIS_MASK), INK_ENTRY_X_BIAS);
}

ink_value
ink_entry_y(struct ink_builder *b, ink_value entry)
{
   return ink_and(b, ink_ushr(b, entry, INK_ENTRY_Y_SHIFT), INK_ENTRY_AXIS_MASK);
}
