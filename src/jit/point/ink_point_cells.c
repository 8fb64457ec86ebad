/* SPDX-License-Identifier: MIT
 * A point's rows and spans are those of its box, or for a disc its chords.
 */
#include "jit/point/ink_point_cells.h"

#include "jit/fragment/ink_alpha.h"
#include "jit/fragment/ink_cell_grid.h"
#include "jit/fragment/ink_samples.h"
#include "jit/point/ink_point_coverage.h"

static void
take_record(struct ink_builder *b, const ink_value *record, struct ink_fragment *f)
{
   f->z = ink_float_field(b, record, INK_FIELD_Z);
   f->inverse_w = ink_float_field(b, record, INK_FIELD_INVERSE_W);
   if (!f->alpha_factor)
      f->alpha_factor = ink_float_field(b, record, INK_FIELD_FADE);
   f->id = ink_int_field(b, record, INK_FIELD_ID);
   if (ink_key(b)->raster.from_polygon)
      f->back_face = ink_has_bits(b, ink_int_field(b, record, INK_FIELD_FLAGS), INK_FLAG_BACK_FACE);

   const ink_value *payload = record + ink_layout(b)->payload;
   if (ink_key(b)->raster.shaded_once)
      ink_restore_colors(b, f, payload);
   else
      memcpy(f->varyings, payload, ink_key(b)->raster.payload_words * sizeof(ink_value));
}

/* OpenGL 2.1, equations 3.3 and 3.4. */
static ink_value
sprite_coord(struct ink_builder *b, const struct ink_point *point, unsigned axis, ink_value pixel)
{
   ink_value scale =
      ink_div(b, axis ? ink_constant(b, sprite_t_sign) : ink_float(b, 1), point->size);
   ink_value away = ink_sub(b, ink_to_float(b, pixel), ink_sub(b, point->center[axis], 0.5));
   ink_value shift = ink_own_sample_shift(b, axis);
   return ink_mad(b, shift ? ink_add(b, away, shift) : away, scale, 0.5);
}

static struct ink_point
open_point(struct ink_builder *b, const ink_value *record)
{
   return (struct ink_point){{ink_float_field(b, record, INK_FIELD_CENTER_X),
                              ink_float_field(b, record, INK_FIELD_CENTER_Y)},
                             ink_float_field(b, record, INK_FIELD_SIZE)};
}

static struct ink_range
box_range(struct ink_builder *b, const ink_value *record, unsigned axis)
{
   return (struct ink_range){ink_half_field(b, record, INK_FIELD_BOX_MIN, axis),
                             ink_add(b, ink_half_field(b, record, INK_FIELD_BOX_MAX, axis), 1)};
}

static struct ink_range
rows(struct ink_builder *b, const ink_value *record)
{
   return ink_grid_range(b, 1, box_range(b, record, 1));
}

static struct ink_range
span(struct ink_builder *b, const ink_value *record, ink_value y, ink_value *note)
{
   struct ink_range pixels = box_range(b, record, 0);
   if (ink_key(b)->raster.shape == INK_POINT_DISC) {
      const struct ink_point point = open_point(b, record);
      pixels =
         ink_intersect(b, pixels, ink_disc_chord(b, &point, ink_add(b, y, ink_grid_corner(b, 1))));
   }
   return ink_grid_range(b, 0, pixels);
}

static void
cover_cells(struct ink_builder *b, const ink_value *record, struct ink_cells cells,
            struct ink_fragment steps[INK_CELL])
{
   const struct ink_point point = open_point(b, record);
   const struct ink_range box[] = {box_range(b, record, 0), box_range(b, record, 1)};
   ink_place_cells(b, cells.x, cells.y, box, steps);
   ink_cover_point(b, &point, steps);

   for (unsigned i = 0; i < INK_CELL; i++) {
      struct ink_fragment *f = &steps[i];
      take_record(b, record, f);
      if (ink_key(b)->raster.has_sprite_coords) {
         f->point_coord[0] = sprite_coord(b, &point, 0, f->x);
         f->point_coord[1] = sprite_coord(b, &point, 1, f->y);
      }
   }
}

struct ink_shape_emitters
ink_point_emitters(void)
{
   return (struct ink_shape_emitters){.rows = rows, .span = span, .cover_cells = cover_cells};
}
