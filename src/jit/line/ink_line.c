/* SPDX-License-Identifier: MIT
 * Interpolates along a line (OpenGL 2.1, equations 3.5 to 3.7).
 */
#include "jit/line/ink_line_private.h"

#include <float.h>

#include "jit/shader/ink_shader.h"

void
ink_prepare_ends(struct ink_builder *b, const ink_value *record, struct ink_line_ends *ends)
{
   ends->z = ink_float_field(b, record, INK_FIELD_Z);
   ends->z_span = ink_float_field(b, record, INK_FIELD_Z_SPAN);
   ends->z_offset = ink_float_field(b, record, INK_FIELD_Z_OFFSET);
   if (ends->z && ink_key(b)->raster.multisample) {
      struct ink_fragment bounded = {.z_offset = ends->z_offset};
      ink_bound_depth(b, &bounded, ink_add(b, ends->z, ink_min(b, ends->z_span, 0)),
                      ink_add(b, ends->z, ink_max(b, ends->z_span, 0)));
      ends->z_min = bounded.z_min;
      ends->z_max = bounded.z_max;
   }

   ends->inverse_w = ink_float_field(b, record, INK_FIELD_INVERSE_W);
   if (ends->inverse_w)
      ends->inverse_w_span =
         ink_sub(b, ink_float_field(b, record, INK_FIELD_INVERSE_W + 1), ends->inverse_w);
   ends->w_ratio = ink_float_field(b, record, INK_FIELD_W_RATIO);
   ends->id = ink_int_field(b, record, INK_FIELD_ID);
   if (ink_key(b)->raster.from_polygon)
      ends->flags = ink_int_field(b, record, INK_FIELD_FLAGS);
   ink_load_varyings(b, record, &ends->varyings);
}

/* The end's weight in perspective is t over this. Rounding would make it 0 at the end of a line
 * that runs to the horizon.
 */
static ink_value
perspective_divisor(struct ink_builder *b, ink_value t, ink_value w_ratio)
{
   return ink_max(b, ink_mad(b, t, ink_sub(b, 1, w_ratio), w_ratio), t);
}

static ink_value
has_distant_start(struct ink_builder *b, ink_value w_ratio)
{
   return ink_lt(b, w_ratio, INK_DISTANT_START);
}

/* Of the end whose varyings come second in the record. */
static ink_value
perspective_weight(struct ink_builder *b, ink_value t, ink_value w_ratio)
{
   ink_value swapped = has_distant_start(b, w_ratio);
   ink_value share = ink_mul(b, ink_sub(b, t, ink_select(b, swapped, ink_float(b, 1), 0)),
                             ink_select(b, swapped, ink_neg(b, w_ratio), 1));
   return ink_div(b, share, perspective_divisor(b, t, w_ratio));
}

static void
interpolate_varyings(struct ink_builder *b, const struct ink_line_ends *line,
                     struct ink_weights weights, struct ink_fragment *f)
{
   ink_value ratio = line->w_ratio;
   if (ratio)
      weights.linear =
         ink_select(b, has_distant_start(b, ratio), ink_sub(b, 1, weights.linear), weights.linear);
   ink_interpolate(b, &line->varyings, weights, f);
}

static void
interpolate_at(struct ink_builder *b, const struct ink_line_ends *line, struct ink_weights weights,
               struct ink_fragment *f)
{
   ink_value t = weights.linear;
   if (line->z)
      f->z = ink_mad(b, t, line->z_span, line->z);
   if (line->inverse_w)
      f->inverse_w = ink_mad(b, t, line->inverse_w_span, line->inverse_w);
   interpolate_varyings(b, line, weights, f);
}

/* A helper lane is a whole pixel along, which may be many lengths of a short line, and in
 * perspective behind the eye. So it follows the tangent at the fragment instead.
 */
static void
extend_to_helpers(struct ink_builder *b, const struct ink_line_ends *line, ink_value t,
                  ink_value dt, struct ink_fragment *f)
{
   struct ink_weights weights = {.linear = ink_add(b, t, dt)};
   ink_value ratio = line->w_ratio;
   if (ratio) {
      ink_value divisor = perspective_divisor(b, t, ratio);
      ink_value tangent = ink_div(b, ratio, ink_max(b, ink_mul(b, divisor, divisor), FLT_MIN));
      tangent = ink_select(b, has_distant_start(b, ratio), ink_neg(b, tangent), tangent);
      weights.perspective = ink_mad(b, dt, tangent, perspective_weight(b, t, ratio));
   }
   interpolate_varyings(b, line, weights, f);
   if (f->z)
      f->z = ink_mad(b, dt, line->z_span, f->z);
}

static void
spread_depth_over_samples(struct ink_builder *b, const struct ink_line_ends *line, ink_value t,
                          ink_value t_per_x, ink_value t_per_y, struct ink_fragment *f)
{
   f->z = ink_mad(b, t, line->z_span, line->z);
   f->dz_dx = ink_mul(b, line->z_span, t_per_x);
   f->dz_dy = ink_mul(b, line->z_span, t_per_y);
   f->z_min = line->z_min;
   f->z_max = line->z_max;
}

/* Those of the tangent, which is near enough within a pixel. */
static void
give_slopes(struct ink_builder *b, const struct ink_line_ends *line, ink_value t, ink_value dt,
            unsigned axis, struct ink_fragment *f)
{
   struct ink_fragment next = {0};
   extend_to_helpers(b, line, t, dt, &next);
   for (unsigned i = 0; i < ink_count_components(&ink_key(b)->varyings); i++) {
      if (line->varyings.step[i])
         f->neighbours[axis].varyings[i] = ink_sub(b, next.varyings[i], f->varyings[i]);
   }
}

/* Where the shader's inputs are taken: at the pixel's centre, or at the sample that is shaded. */
static ink_value
shaded_place(struct ink_builder *b, ink_value t, const ink_value per_pixel[2])
{
   if (ink_own_sample_shift(b, 0) && !ink_fn(b)->fragment_shader->reads_slopes) {
      for (unsigned axis = 0; axis < 2; axis++)
         t = ink_mad(b, ink_own_sample_shift(b, axis), per_pixel[axis], t);
   }
   return ink_clamp(b, t, 0, 1);
}

/* The nearest point of the segment gives the data, so that nothing is extrapolated. A plot has no
 * perspective, and the division would change nothing.
 */
static void
find_weights(struct ink_builder *b, const struct ink_line_ends *line,
             const struct ink_projection *p, unsigned count, struct ink_weights *weights)
{
   ink_value ratio = line->w_ratio, shares[INK_CELL];
   for (unsigned i = 0; i < count; i++) {
      weights[i].linear = shaded_place(b, p->t[i], p->per_pixel);
      shares[i] = ink_variable(b, weights[i].linear);
   }
   if (ratio) {
      INK_IF(b, ink_any(b, ink_ne(b, ratio, 1))) {
         for (unsigned i = 0; i < count; i++)
            ink_set(b, shares[i], perspective_weight(b, weights[i].linear, ratio));
      }
   }
   for (unsigned i = 0; i < count; i++)
      weights[i].perspective = ink_get(b, shares[i]);
}

static void
fill_fragments(struct ink_builder *b, const struct ink_line_ends *line, ink_value t,
               struct ink_weights weights, const ink_value per_pixel[2], struct ink_fragment *f)
{
   f->z_offset = line->z_offset;
   f->id = line->id;
   if (line->flags)
      f->back_face = ink_has_bits(b, line->flags, INK_FLAG_BACK_FACE);

   ink_value nearest = weights.linear;
   interpolate_at(b, line, weights, f);
   if (f->z && ink_key(b)->raster.multisample)
      spread_depth_over_samples(b, line, t, per_pixel[0], per_pixel[1], f);

   for (unsigned axis = 0; ink_fn(b)->fragment_shader->reads_slopes && axis < 2; axis++)
      give_slopes(b, line, nearest, per_pixel[axis], axis, f);
   for (unsigned axis = 0; ink_key(b)->fragment.has_neighbours && axis < 2; axis++) {
      struct ink_fragment neighbour = {.z = f->z};
      extend_to_helpers(b, line, nearest, per_pixel[axis], &neighbour);
      f->neighbours[axis].z = neighbour.z;
      memcpy(f->neighbours[axis].varyings, neighbour.varyings, sizeof(neighbour.varyings));
   }
}

static void
add_helpers(struct ink_builder *b, const struct ink_line_ends *line, const struct ink_projection *p,
            struct ink_fragment steps[INK_CELL])
{
   ink_value dt[] = {NULL, p->per_pixel[0], p->per_pixel[1],
                     ink_add(b, p->per_pixel[0], p->per_pixel[1])};
   for (unsigned i = 1; i < INK_CELL; i++) {
      struct ink_fragment *f = &steps[i];
      *f = steps[0];
      f->mask = ink_bool(b, false);
      f->repeats = f->repeats ? ink_int(b, 0) : NULL;
      f->x = ink_add(b, f->x, i & 1);
      f->y = ink_add(b, f->y, i >> 1);
      extend_to_helpers(b, line, shaded_place(b, p->t[0], p->per_pixel), dt[i], f);
   }
}

static void
move_to_front(struct ink_builder *b, ink_value kept, struct ink_projection *projection,
              struct ink_fragment steps[INK_CELL])
{
   ink_value *first = (ink_value *)&steps[0];
   for (unsigned i = 1; i < INK_CELL; i++) {
      ink_value is_kept = ink_eq(b, kept, i);
      projection->t[0] = ink_select(b, is_kept, projection->t[i], projection->t[0]);
      for (size_t value = 0; value < INK_FRAGMENT_VALUES; value++) {
         if (first[value])
            first[value] = ink_select(b, is_kept, ((ink_value *)&steps[i])[value], first[value]);
      }
   }
   steps[0].offset = ink_pixel_offset(b, steps[0].x, steps[0].y);
}

void
ink_fill_line_cells(struct ink_builder *b, const struct ink_line_ends *line,
                    struct ink_projection *projection, ink_value kept,
                    struct ink_fragment steps[INK_CELL])
{
   if (kept)
      move_to_front(b, kept, projection, steps);
   const struct ink_cell_shape cell = ink_cell_shape(ink_key(b));
   struct ink_weights weights[INK_CELL];
   find_weights(b, line, projection, cell.width, weights);
   for (unsigned i = 0; i < cell.width; i++)
      fill_fragments(b, line, projection->t[i], weights[i], projection->per_pixel, &steps[i]);
   if (kept)
      add_helpers(b, line, projection, steps);

   for (unsigned i = 0; cell.form == INK_CELL_SCATTERED && i < INK_CELL; i++) {
      struct ink_fragment *f = &steps[i];
      if (!f->repeats)
         f->offset = ink_select(b, f->mask, f->offset,
                                ink_idle_offset(b, ink_mad(b, ink_lane_index(b), INK_CELL, i)));
   }
}
