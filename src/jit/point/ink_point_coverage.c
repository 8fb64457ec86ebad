/* SPDX-License-Identifier: MIT
 * Coverage of smooth and multisampled points (OpenGL 2.1, sections 3.3.1 and 3.3.3).
 *
 * A smooth point covers the area of disc and pixel. Let G(x, y) be the signed area of the disc
 * within the rectangle from its centre to (x, y); a pixel's area is then G at its four corners.
 * With x and y clamped to the radius r, G is x y where that corner is inside the disc. Elsewhere
 * it is sign(y) T(x) + sign(x) T(y), with T(x) = (x sqrt(r^2 - x^2) + r^2 asin(x / r)) / 2
 * - sign(x) pi r^2 / 8. T depends on one coordinate, so each point fills two small tables.
 *
 * In a large disc those terms would cancel, but there a pixel sees a nearly straight edge.
 */
#include "jit/point/ink_point_coverage.h"

#include <math.h>

#include "jit/fragment/ink_edge_area.h"
#include "jit/ir/ink_flow.h"

#define LARGEST_TABLED_RADIUS 16

/* 33 pixels, their last edge, a quad's alignment, and one block or vector more. */
#define TABLE_SIZE 64

/* acos(1 - rest), within 2e-8: Abramowitz and Stegun, formula 4.4.46. Near 1, the argument itself
 * would have lost the digits that matter.
 */
static ink_value
arc_cosine(struct ink_builder *b, ink_value rest)
{
   static const double terms[] = {1.5707963050, -0.2145988016, 0.0889789874, -0.0501743046,
                                  0.0308918810, -0.0170881256, 0.0066700901, -0.0012624911};
   /* In pairs, to shorten the chain of dependent steps. */
   ink_value x = ink_sub(b, 1, rest), x2 = ink_mul(b, x, x), pairs[4];
   for (size_t i = 0; i < 4; i++)
      pairs[i] = ink_mad(b, x, terms[2 * i + 1], terms[2 * i]);
   ink_value sum = ink_mad(b, ink_mad(b, pairs[3], x2, pairs[2]), ink_mul(b, x2, x2),
                           ink_mad(b, pairs[1], x2, pairs[0]));
   return ink_mul(b, sum, ink_sqrt(b, rest));
}

static ink_value
sign_of(struct ink_builder *b, ink_value x)
{
   return ink_and(b, ink_as_int(b, x), INT32_MIN);
}

static ink_value
times_sign(struct ink_builder *b, ink_value x, ink_value signed_value)
{
   return ink_as_float(b, ink_xor(b, ink_as_int(b, x), sign_of(b, signed_value)));
}

static ink_value
radius_of(struct ink_builder *b, const struct ink_point *point)
{
   return ink_mul(b, point->size, 0.5);
}

static void
fill_tables(struct ink_builder *b, struct ink_point *point, unsigned axis, ink_value i)
{
   ink_value r = radius_of(b, point), r2 = ink_mul(b, r, r);
   ink_value pixel = ink_add(b, ink_add(b, point->table_start[axis], i), ink_lane_index(b));
   ink_value edge = ink_sub(b, ink_to_float(b, pixel), point->center[axis]);
   ink_value x = ink_min(b, ink_abs(b, edge), r);

   ink_value to_rim = ink_sub(b, r, x);
   ink_value chord = ink_mul(b, x, ink_sqrt(b, ink_mul(b, to_rim, ink_add(b, r, x))));
   ink_value angle = ink_sub(b, M_PI / 4, arc_cosine(b, ink_mul(b, to_rim, ink_div(b, 1, r))));
   ink_value area = ink_mul(b, ink_mad(b, r2, angle, chord), 0.5);

   ink_store(b, ink_address(b, point->edges[axis], i, 4), times_sign(b, x, edge));
   ink_store(b, ink_address(b, point->areas[axis], i, 4), times_sign(b, area, edge));
}

void
ink_prepare_point_coverage(struct ink_builder *b, const struct ink_block *block,
                           struct ink_point *point)
{
   if (!ink_is_smooth(&ink_key(b)->raster))
      return;

   ink_value last = ink_int(b, 0);
   for (unsigned axis = 0; axis < 2; axis++) {
      point->table_start[axis] = ink_first_block(b, block, point->box.min[axis]);
      point->edges[axis] = ink_stack_words(b, TABLE_SIZE);
      point->areas[axis] = ink_stack_words(b, TABLE_SIZE);
      last = ink_max(b, last, ink_sub(b, point->box.max[axis], point->table_start[axis]));
   }

   ink_value tabled = ink_le(b, point->size, 2 * LARGEST_TABLED_RADIUS);
   INK_FOR(b, i, 0, ink_select(b, tabled, ink_add(b, last, 1), 0), b->lanes) {
      fill_tables(b, point, 0, i);
      fill_tables(b, point, 1, i);
   }
}

/* A table's entries for the low (0) or high (1) edge of each lane's pixel. */
static ink_value
look_up(struct ink_builder *b, const struct ink_block *block, ink_value table, ink_value index,
        unsigned axis, unsigned side)
{
   LLVMTypeRef type = LLVMVectorType(b->f32, axis ? block->height : block->width);
   ink_value entries = ink_load(b, type, ink_address(b, table, ink_add(b, index, side), 4));
   return LLVMBuildShuffleVector(b->ir, entries, entries, axis ? block->y : block->x, "");
}

static ink_value
tabled_area(struct ink_builder *b, const struct ink_block *block, const struct ink_point *point,
            const ink_value corner[2])
{
   ink_value edge[2][2], area[2][2], g[2][2];
   for (unsigned axis = 0; axis < 2; axis++) {
      ink_value index = ink_sub(b, corner[axis], point->table_start[axis]);
      for (unsigned side = 0; side < 2; side++) {
         edge[axis][side] = look_up(b, block, point->edges[axis], index, axis, side);
         area[axis][side] = look_up(b, block, point->areas[axis], index, axis, side);
      }
   }

   ink_value r2 = ink_mul(b, radius_of(b, point), radius_of(b, point));
   for (unsigned i = 0; i < 4; i++) {
      ink_value x = edge[0][i % 2], y = edge[1][i / 2];
      ink_value inside = ink_lt(b, ink_mul(b, x, x), ink_sub(b, r2, ink_mul(b, y, y)));
      ink_value beyond =
         ink_add(b, times_sign(b, area[0][i % 2], y), times_sign(b, area[1][i / 2], x));
      g[i / 2][i % 2] = ink_select(b, inside, ink_mul(b, x, y), beyond);
   }
   return ink_sub(b, ink_sub(b, g[1][1], g[1][0]), ink_sub(b, g[0][1], g[0][0]));
}

/* The arc falls short of its tangent by 1 / (24 r) on average across a pixel. */
static ink_value
straight_edge_area(struct ink_builder *b, ink_value r, const ink_value away[2])
{
   ink_value x = ink_max(b, ink_abs(b, away[0]), 1e-3), y = ink_abs(b, away[1]);
   ink_value distance = ink_sqrt(b, ink_mad(b, x, x, ink_mul(b, y, y)));
   ink_value depth = ink_sub(b, ink_sub(b, r, distance), ink_div(b, 1.0 / 24, r));
   ink_value major = ink_div(b, ink_max(b, x, y), distance);
   ink_value minor = ink_div(b, ink_min(b, x, y), distance);
   return ink_add(b, ink_area_up_to_edge(b, depth, major, minor), 0.5);
}

static void
cover_smooth(struct ink_builder *b, const struct ink_block *block, const struct ink_point *point,
             const ink_value corner[2], const ink_value away[2], struct ink_fragment *f)
{
   ink_value r = radius_of(b, point), area = ink_variable(b, ink_splat(b, ink_float(b, 0)));

   LLVMBasicBlockRef branch = ink_if_begin(b, ink_le(b, point->size, 2 * LARGEST_TABLED_RADIUS));
   ink_set(b, area, tabled_area(b, block, point, corner));
   branch = ink_else(b, branch);
   ink_set(b, area, straight_edge_area(b, r, away));
   ink_if_end(b, branch);

   ink_value gap_x = ink_max(b, ink_sub(b, ink_abs(b, away[0]), 0.5), 0);
   ink_value gap_y = ink_max(b, ink_sub(b, ink_abs(b, away[1]), 0.5), 0);
   ink_value touched =
      ink_lt(b, ink_mul(b, gap_x, gap_x), ink_sub(b, ink_mul(b, r, r), ink_mul(b, gap_y, gap_y)));
   f->mask = ink_and(b, f->mask, touched);
   f->alpha_factor = ink_get(b, area);
}

static void
cover_samples(struct ink_builder *b, const struct ink_point *point, const ink_value away[2],
              struct ink_fragment *f)
{
   ink_value r = radius_of(b, point), low = ink_neg(b, r);
   f->samples = ink_int(b, 0);

   for (unsigned s = 0; s < ink_key(b)->raster.samples; s++) {
      ink_value x = ink_add(b, away[0], ink_sample_shift(b, s, 0));
      ink_value y = ink_add(b, away[1], ink_sample_shift(b, s, 1));
      ink_value inside = ink_key(b)->raster.shape == INK_POINT_DISC
                            ? ink_lt(b, ink_mad(b, x, x, ink_mul(b, y, y)), ink_mul(b, r, r))
                            : ink_and(b, ink_within(b, x, low, r), ink_within(b, y, low, r));
      f->samples = ink_or(b, f->samples, ink_select(b, inside, 1 << s, 0));
   }
}

void
ink_cover_point(struct ink_builder *b, const struct ink_block *block, const struct ink_point *point,
                ink_value x, ink_value y, struct ink_fragment *f)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   if (!raster->multisample && !ink_is_smooth(raster))
      return;

   ink_value away[] = {
      ink_sub(b, ink_to_float(b, f->x), ink_sub(b, point->center[0], 0.5)),
      ink_sub(b, ink_to_float(b, f->y), ink_sub(b, point->center[1], 0.5)),
   };
   if (raster->multisample)
      cover_samples(b, point, away, f);
   else
      cover_smooth(b, block, point, (ink_value[]){x, y}, away, f);
}
