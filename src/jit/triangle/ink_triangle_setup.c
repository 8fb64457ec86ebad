/* SPDX-License-Identifier: MIT
 * A triangle's face, box and record (OpenGL 2.1, sections 3.5.1 and 3.5.5).
 */
#include "jit/triangle/ink_triangle_private.h"

/* Starting on a triangle costs about as much as this many of its rows. */
#define ROWS_PER_START 6

static ink_value
difference(struct ink_builder *b, ink_value to, ink_value from)
{
   return ink_convert(b, ink_sub(b, to, from), b->f64);
}

/* Twice the area, in pixels. Doubles hold the products exactly, so its sign is never in doubt. */
static ink_value
signed_area(struct ink_builder *b, const struct ink_vertex c[3])
{
   ink_value area =
      ink_sub(b, ink_mul(b, difference(b, c[1].x, c[0].x), difference(b, c[2].y, c[0].y)),
              ink_mul(b, difference(b, c[2].x, c[0].x), difference(b, c[1].y, c[0].y)));
   return ink_mul(b, ink_to_float(b, area), 1.0 / (INK_ONE * INK_ONE));
}

static struct ink_vertex
choose_vertex(struct ink_builder *b, ink_value condition, const struct ink_vertex *x,
              const struct ink_vertex *y)
{
   return (struct ink_vertex){
      .index = ink_select(b, condition, x->index, y->index),
      .x = ink_select(b, condition, x->x, y->x),
      .y = ink_select(b, condition, x->y, y->y),
      .z = ink_select(b, condition, x->z, y->z),
      .inverse_w = ink_select(b, condition, x->inverse_w, y->inverse_w),
   };
}

void
ink_triangle_span(struct ink_builder *b, const ink_value corners[3], ink_value *min, ink_value *max)
{
   const int reach = ink_sample_reach(&ink_key(b)->raster);
   ink_value low = ink_min(b, ink_min(b, corners[0], corners[1]), corners[2]);
   ink_value high = ink_max(b, ink_max(b, corners[0], corners[1]), corners[2]);
   *min = ink_shr(b, ink_add(b, low, INK_HALF - 1 - reach), INK_SUBPIXEL_BITS);
   *max = ink_shr(b, ink_add(b, high, reach - INK_HALF), INK_SUBPIXEL_BITS);
}

static void
take_box_of_outline(struct ink_builder *b, struct ink_setup *setup)
{
   ink_value outline = ink_select(b, setup->live, ink_primitive_words(b, setup, outline), 0);
   ink_value addresses[INK_MAX_LANES], box[4];
   ink_lane_addresses(b, ink_offset(b, setup->outlines, offsetof(struct ink_outline, min)), outline,
                      4, addresses);
   ink_gather_rows(b, addresses, box, 4);
   for (unsigned axis = 0; axis < 2; axis++) {
      setup->min[axis] = box[axis];
      setup->max[axis] = box[2 + axis];
   }
   ink_put(b, setup, INK_FIELD_OUTLINE, outline);
}

static void
find_box(struct ink_builder *b, struct ink_setup *setup, const struct ink_vertex c[3])
{
   if (ink_key(b)->raster.smooth_polygon) {
      take_box_of_outline(b, setup);
   } else {
      ink_triangle_span(b, (ink_value[]){c[0].x, c[1].x, c[2].x}, &setup->min[0], &setup->max[0]);
      ink_triangle_span(b, (ink_value[]){c[0].y, c[1].y, c[2].y}, &setup->min[1], &setup->max[1]);
   }
   ink_scissor_box(b, setup);
}

static ink_value
depth_offset(struct ink_builder *b, const struct ink_vertex c[3], ink_value dz_dx, ink_value dz_dy)
{
   ink_value units = ink_constant(b, offset_units);
   if (ink_key(b)->raster.offset_for_float) {
      /* The resolvable difference follows the exponent of the largest depth. */
      ink_value largest = ink_max(b, ink_max(b, c[0].z, c[1].z), c[2].z);
      largest = ink_max(b, ink_mul(b, largest, INK_DEPTH_OVERSHOOT), INK_SMALLEST_OFFSET_DEPTH);
      units = ink_mul(b, units, ink_as_float(b, ink_and(b, ink_as_int(b, largest), 0x7f800000)));
   }

   ink_value steepest = ink_max(b, ink_abs(b, dz_dx), ink_abs(b, dz_dy));
   ink_value offset = ink_mad(b, steepest, ink_constant(b, offset_scale), units);
   return ink_clamp(b, offset, ink_constant(b, offset_min), ink_constant(b, offset_max));
}

static void
fill_depth(struct ink_builder *b, struct ink_setup *setup, const struct ink_vertex c[3],
           ink_value inverse_area)
{
   ink_value dx[3], dy[3], dz[3];
   for (unsigned i = 1; i < 3; i++) {
      dx[i] = ink_to_pixels(b, ink_sub(b, c[i].x, c[0].x));
      dy[i] = ink_to_pixels(b, ink_sub(b, c[i].y, c[0].y));
      dz[i] = ink_mul(b, ink_sub(b, c[i].z, c[0].z), inverse_area);
   }
   ink_value dz_dx = ink_sub(b, ink_mul(b, dz[1], dy[2]), ink_mul(b, dz[2], dy[1]));
   ink_value dz_dy = ink_sub(b, ink_mul(b, dz[2], dx[1]), ink_mul(b, dz[1], dx[2]));

   ink_put(b, setup, INK_FIELD_DZ_DX, dz_dx);
   ink_put(b, setup, INK_FIELD_DZ_DY, dz_dy);
   ink_put(b, setup, INK_FIELD_Z, c[0].z);
   ink_put(b, setup, INK_FIELD_Z_OFFSET, depth_offset(b, c, dz_dx, dz_dy));
}

static void
fill_record(struct ink_builder *b, struct ink_setup *setup, const struct ink_vertex c[3],
            ink_value area, ink_value back_face)
{
   ink_value inverse_area = ink_div(b, 1, area);
   for (unsigned i = 0; i < 3; i++) {
      ink_put(b, setup, INK_FIELD_CORNERS + 2 * i, c[i].x);
      ink_put(b, setup, INK_FIELD_CORNERS + 2 * i + 1, c[i].y);
      ink_put(b, setup, INK_FIELD_INVERSE_W + i, c[i].inverse_w);
   }
   ink_value flags = ink_select(b, back_face, INK_FLAG_BACK_FACE, 0);
   if (ink_key(b)->raster.smooth_polygon)
      flags = ink_or(b, flags, ink_primitive_words(b, setup, flags));
   ink_put(b, setup, INK_FIELD_FLAGS, flags);
   ink_put(b, setup, INK_FIELD_VERTICES, ink_pair(b, c[0].index, c[1].index));
   ink_put(b, setup, INK_FIELD_PROVOKING,
           ink_pair(b, ink_primitive_words(b, setup, provoking), c[2].index));
   fill_depth(b, setup, c, inverse_area);
   ink_store_records(b, setup);
}

void
ink_set_up_triangle(struct ink_builder *b, struct ink_setup *setup, struct ink_vertex corners[3])
{
   ink_value area = signed_area(b, corners), positive = ink_gt(b, area, 0);
   ink_value back_face = ink_xor(b, positive, ink_ne(b, ink_constant(b, positive_is_front), 0));
   ink_value culled =
      ink_select(b, back_face, ink_constant(b, cull_back), ink_constant(b, cull_front));

   setup->live = ink_and(b, setup->live, ink_and(b, ink_ne(b, area, 0), ink_eq(b, culled, 0)));
   find_box(b, setup, corners);
   ink_store_tiles(b, setup);

   INK_IF(b, ink_any(b, setup->live)) {
      const struct ink_vertex counter_clockwise[] = {
         corners[0],
         choose_vertex(b, positive, &corners[1], &corners[2]),
         choose_vertex(b, positive, &corners[2], &corners[1]),
      };
      fill_record(b, setup, counter_clockwise, ink_abs(b, area), back_face);

      ink_value rows = ink_box_size(b, setup, 1);
      ink_count_pixels(
         b, setup,
         ink_min(b, ink_mul(b, ink_abs(b, area), 0.5), ink_mul(b, ink_box_size(b, setup, 0), rows)),
         ink_add(b, rows, ROWS_PER_START));
   }
}
