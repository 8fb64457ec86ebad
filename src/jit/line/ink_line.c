/* SPDX-License-Identifier: MIT
 * Reads a line's record, finds its columns in the tile, and interpolates along it
 * (OpenGL 2.1, equations 3.5 to 3.7).
 */
#include "jit/line/ink_line.h"

#include "jit/ir/ink_flow.h"

/* Below this many vectors, walking them costs less than finding which ones miss the tile. */
#define WORTH_NARROWING 4

static struct ink_line_axis
load_axis(struct ink_builder *b, ink_value is_y)
{
   if (ink_width(is_y)) {
      return (struct ink_line_axis){
         .min =
            ink_select(b, is_y, ink_tile_member(b, axis[1].min), ink_tile_member(b, axis[0].min)),
         .max =
            ink_select(b, is_y, ink_tile_member(b, axis[1].max), ink_tile_member(b, axis[0].max)),
         .step = ink_select(b, is_y, ink_tile_member(b, axis[1].step), 1),
      };
   }

   /* Indexing leaves the compiler no branch to make of it. */
   ink_value axis =
      ink_address(b, ink_offset(b, ink_fn(b)->call, offsetof(struct ink_tile_call, axis)),
                  ink_zero_extend(b, is_y, b->i32), sizeof(struct ink_tile_axis));
   return (struct ink_line_axis){
      .min = ink_member(b, axis, struct ink_tile_axis, min),
      .max = ink_member(b, axis, struct ink_tile_axis, max),
      .step = ink_member(b, axis, struct ink_tile_axis, step),
   };
}

ink_value
ink_lane_column(struct ink_builder *b)
{
   return ink_ushr(b, ink_lane_index(b), ink_key(b)->fragment.needs_quads ? 2 : 0);
}

void
ink_open_line(struct ink_builder *b, const ink_value *record, struct ink_line *line)
{
   line->record = record;
   line->flags = ink_int_field(b, record, INK_FIELD_FLAGS);
   line->y_major = ink_has_bits(b, line->flags, INK_FLAG_Y_MAJOR);
   line->columns = ink_and(b, line->flags, 0xffff);
   line->first_column = ink_shr(b, ink_shl(b, ink_int_field(b, record, INK_FIELD_START), 16), 16);
   line->slope = ink_float_field(b, record, INK_FIELD_SLOPE);
   line->u = load_axis(b, line->y_major);
   line->v = load_axis(b, ink_not(b, line->y_major));
   line->is_bundle = false;
}

void
ink_columns_across_tile(struct ink_builder *b, const struct ink_line *line, ink_value *first,
                        ink_value *end)
{
   *first = ink_max(b, ink_sub(b, line->u.min, line->first_column), 0);
   *end = ink_min(b, ink_sub(b, line->u.max, line->first_column), line->columns);
}

void
ink_columns_in_tile(struct ink_builder *b, const struct ink_line *line, ink_value low,
                    ink_value high, ink_value *first, ink_value *end)
{
   ink_value from, to;
   ink_columns_across_tile(b, line, &from, &to);
   ink_value narrow_from = ink_variable(b, from), narrow_to = ink_variable(b, to);

   INK_IF(b, ink_gt(b, ink_sub(b, to, from), WORTH_NARROWING * ink_columns_per_vector(b))) {
      const double margin = 0.125;
      ink_value steep = ink_copysign(b, ink_max(b, ink_abs(b, line->slope), 1e-7), line->slope);
      ink_value below = ink_sub(b, ink_to_float(b, line->v.min), ink_add(b, high, margin));
      ink_value above = ink_sub(b, ink_to_float(b, line->v.max), ink_sub(b, low, margin));
      ink_value one = ink_div(b, below, steep), other = ink_div(b, above, steep);

      ink_value least = ink_to_float(b, from), most = ink_to_float(b, to);
      ink_value enters = ink_clamp(b, ink_min(b, one, other), least, most);
      ink_value leaves = ink_clamp(b, ink_add(b, ink_max(b, one, other), 1), least, most);
      ink_set(b, narrow_from, ink_convert(b, enters, b->i32));
      ink_set(b, narrow_to, ink_convert(b, leaves, b->i32));
   }
   *first = ink_get(b, narrow_from);
   *end = ink_get(b, narrow_to);
}

ink_value
ink_without_helpers(struct ink_builder *b, ink_value mask)
{
   if (!ink_key(b)->fragment.needs_quads)
      return mask;
   return ink_and(b, mask, ink_eq(b, ink_and(b, ink_lane_index(b), 3), 0));
}

ink_value
ink_rows_if_live(struct ink_builder *b, ink_value live, ink_value v)
{
   return ink_select(b, live, v, -2 * INK_MAX_TARGET_SIZE);
}

static void
interpolate_at(struct ink_builder *b, const struct ink_line *line, ink_value t,
               struct ink_fragment *f)
{
   ink_value z = ink_float_field(b, line->record, INK_FIELD_Z);
   if (z)
      f->z = ink_mad(b, t, ink_float_field(b, line->record, INK_FIELD_Z_SPAN), z);

   ink_value start_w = ink_float_field(b, line->record, INK_FIELD_INVERSE_W);
   if (start_w) {
      ink_value end_w = ink_float_field(b, line->record, INK_FIELD_INVERSE_W + 1);
      f->inverse_w = ink_mad(b, t, ink_sub(b, end_w, start_w), start_w);
   }

   struct ink_weights weights = {.linear = t};
   ink_value ratio = ink_float_field(b, line->record, INK_FIELD_W_RATIO);
   if (ratio)
      weights.perspective = ink_div(b, t, ink_mad(b, t, ink_sub(b, 1, ratio), ratio));
   ink_interpolate(b, &line->varyings, weights, f);
}

/* A helper lane is a whole pixel along, which may be many lengths of a short line, and in
 * perspective behind the eye. So it follows the tangent at the fragment instead.
 */
static void
extend_to_helpers(struct ink_builder *b, const struct ink_line *line, ink_value t, ink_value dt,
                  struct ink_fragment *f)
{
   struct ink_weights weights = {.linear = ink_add(b, t, dt)};
   ink_value ratio = ink_float_field(b, line->record, INK_FIELD_W_RATIO);
   if (ratio) {
      ink_value divisor = ink_mad(b, t, ink_sub(b, 1, ratio), ratio);
      ink_value tangent = ink_div(b, ratio, ink_mul(b, divisor, divisor));
      weights.perspective = ink_mad(b, dt, tangent, ink_div(b, t, divisor));
   }
   ink_interpolate(b, &line->varyings, weights, f);
   if (f->z)
      f->z = ink_mad(b, dt, ink_float_field(b, line->record, INK_FIELD_Z_SPAN), f->z);
}

static void
spread_depth_over_samples(struct ink_builder *b, const struct ink_line *line, ink_value t,
                          ink_value t_per_x, ink_value t_per_y, struct ink_fragment *f)
{
   ink_value start = ink_float_field(b, line->record, INK_FIELD_Z);
   ink_value span = ink_float_field(b, line->record, INK_FIELD_Z_SPAN);
   f->z = ink_mad(b, t, span, start);
   f->dz_dx = ink_mul(b, span, t_per_x);
   f->dz_dy = ink_mul(b, span, t_per_y);
   f->z_min = ink_add(b, start, ink_min(b, span, 0));
   f->z_max = ink_add(b, start, ink_max(b, span, 0));
}

void
ink_line_fragments(struct ink_builder *b, const struct ink_line *line, ink_value u, ink_value v,
                   ink_value t, ink_value t_per_u, ink_value t_per_v, struct ink_fragment *f)
{
   f->x = ink_select(b, line->y_major, v, u);
   f->y = ink_select(b, line->y_major, u, v);
   f->z_offset = ink_float_field(b, line->record, INK_FIELD_Z_OFFSET);
   f->id = ink_int_field(b, line->record, INK_FIELD_ID);
   if (ink_key(b)->raster.from_polygon)
      f->back_face = ink_has_bits(b, line->flags, INK_FLAG_BACK_FACE);

   /* The nearest point of the segment, so that nothing is extrapolated. */
   ink_value nearest = ink_clamp(b, t, 0, 1);
   interpolate_at(b, line, nearest, f);

   ink_value t_per_x = ink_select(b, line->y_major, t_per_v, t_per_u);
   ink_value t_per_y = ink_select(b, line->y_major, t_per_u, t_per_v);
   if (f->z && ink_key(b)->raster.multisample)
      spread_depth_over_samples(b, line, t, t_per_x, t_per_y, f);

   for (unsigned axis = 0; ink_key(b)->fragment.has_neighbours && axis < 2; axis++) {
      struct ink_fragment neighbour = {.z = f->z};
      extend_to_helpers(b, line, nearest, axis ? t_per_y : t_per_x, &neighbour);
      f->neighbours[axis].z = neighbour.z;
      memcpy(f->neighbours[axis].varyings, neighbour.varyings, sizeof(neighbour.varyings));
   }
   if (ink_key(b)->fragment.needs_quads) {
      ink_value right = ink_and(b, ink_lane_index(b), 1);
      ink_value up = ink_and(b, ink_ushr(b, ink_lane_index(b), 1), 1);
      f->x = ink_add(b, f->x, right);
      f->y = ink_add(b, f->y, up);
      extend_to_helpers(
         b, line, nearest,
         ink_mad(b, ink_to_float(b, right), t_per_x, ink_mul(b, ink_to_float(b, up), t_per_y)), f);
   }
}

struct ink_pixels
ink_line_pixels(struct ink_builder *b, const struct ink_line *line, ink_value u, ink_value v)
{
   ink_value column = ink_mad(b, u, line->u.step, ink_tile_member(b, origin));
   return (struct ink_pixels){.offsets = ink_mad(b, v, line->v.step, column),
                              .may_collide = line->is_bundle};
}
