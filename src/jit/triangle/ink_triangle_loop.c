/* SPDX-License-Identifier: MIT
 * The tile loop for a triangle (OpenGL 2.1, sections 3.5.1, 3.5.2 and 3.5.6): exact integer edge
 * functions over blocks of pixels.
 *
 * A triangle of a smooth polygon has other edges. They cut the whole plane into wedges along the
 * polygon's diagonals, so each pixel is drawn once, with the coverage of the whole polygon.
 */
#include "jit/triangle/ink_triangle_loop.h"

#include "jit/fragment/ink_fragment.h"
#include "jit/fragment/ink_pixels.h"
#include "jit/fragment/ink_retire.h"
#include "jit/fragment/ink_tile_loop.h"
#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/triangle/ink_planes.h"
#include "jit/triangle/ink_polygon_area.h"
#include "jit/triangle/ink_triangle_setup.h"
#include "jit/vertex/ink_setup.h"

/* Wider than this, a row's ends are worked out rather than searched for. */
#define WORTH_NARROWING 16

/* Inside where start + per_x * dx + per_y * dy >= 0, in whole pixels from the first block. */
struct edge {
   ink_value per_x, per_y;
   ink_value start; /* 64 bits */
   ink_value sample_shift[INK_MAX_SAMPLES];
};

struct triangle {
   const ink_value *record;
   ink_value x[4], y[4]; /* the last is the far end of a smooth polygon's first diagonal */
   ink_value outline;    /* NULL unless it is smooth */
   struct ink_block block;
   struct ink_box box;
   ink_value first[2]; /* the first block's pixel */
   struct edge edges[3];
   struct ink_planes planes;
};

static ink_value
wide_product(struct ink_builder *b, ink_value x, ink_value y)
{
   return ink_mul(b, ink_convert(b, x, b->i64), ink_convert(b, y, b->i64));
}

static struct edge
make_edge(struct ink_builder *b, const struct triangle *t, unsigned from, unsigned to)
{
   struct edge e = {ink_sub(b, t->y[from], t->y[to]), ink_sub(b, t->x[to], t->x[from])};

   /* Left edges belong to the triangle, and so do the level ones on one side. */
   ink_value level_side = ink_xor(b, e.per_y, ink_not(b, ink_constant(b, low_edges_inclusive)));
   ink_value owned =
      ink_select(b, ink_eq(b, e.per_x, 0), ink_ge(b, level_side, 0), ink_gt(b, e.per_x, 0));

   ink_value dx = ink_sub(b, ink_mad(b, t->first[0], INK_ONE, INK_HALF), t->x[from]);
   ink_value dy = ink_sub(b, ink_mad(b, t->first[1], INK_ONE, INK_HALF), t->y[from]);
   ink_value exact = ink_add(b, wide_product(b, e.per_x, dx), wide_product(b, e.per_y, dy));
   exact = ink_add(b, exact, ink_convert(b, ink_not(b, owned), b->i64));

   /* A pixel's step is a multiple of INK_ONE, so the low bits matter only to samples. */
   e.start = ink_shr(b, exact, INK_SUBPIXEL_BITS);
   ink_value low_bits = ink_and(b, ink_convert(b, exact, b->i32), INK_ONE - 1);
   for (unsigned s = 0; ink_key(b)->raster.multisample && s < ink_key(b)->raster.samples; s++) {
      ink_value shift = ink_mad(b, e.per_x, ink_sample_shift(b, s, 0) * INK_ONE,
                                ink_mul(b, e.per_y, ink_sample_shift(b, s, 1) * INK_ONE));
      e.sample_shift[s] = ink_shr(b, ink_add(b, shift, low_bits), INK_SUBPIXEL_BITS);
   }
   return e;
}

static void
waive_edge_if(struct ink_builder *b, struct edge *e, ink_value condition)
{
   e->per_x = ink_select(b, condition, 0, e->per_x);
   e->per_y = ink_select(b, condition, 0, e->per_y);
   e->start = ink_select(b, condition, 0, e->start);
}

/* Behind the hub, the first and last wedges would overlap; the first diagonal parts them. */
static void
make_wedge(struct ink_builder *b, struct triangle *t)
{
   ink_value flags = ink_int_field(b, t->record, INK_FIELD_FLAGS);
   t->edges[1] = make_edge(b, t, 0, 3);
   for (unsigned i = 0; i < 3; i++)
      waive_edge_if(b, &t->edges[i],
                    ink_has_bits(b, flags, i < 2 ? INK_FLAG_STARTS_FAN : INK_FLAG_ENDS_FAN));
}

/* The guard band keeps a row of a tile from moving an edge function by 2^30, so beyond that only
 * its sign matters.
 */
static ink_value
edge_at_row(struct ink_builder *b, const struct edge *e, ink_value dy)
{
   ink_value value = ink_add(b, e->start, wide_product(b, e->per_y, dy));
   return ink_convert(b, ink_clamp(b, value, -(1 << 30), 1 << 30), b->i32);
}

/* The pixels of this row of blocks that no edge rules out, from the first block. */
static void
narrow_row(struct ink_builder *b, const struct triangle *t, const ink_value at_row[3],
           ink_value *from, ink_value *to)
{
   ink_value width = ink_sub(b, t->box.max[0], t->first[0]);
   ink_value first = ink_variable(b, ink_int(b, 0)), end = ink_variable(b, width);

   INK_IF(b, ink_gt(b, width, WORTH_NARROWING)) {
      ink_value low = ink_float(b, 0), high = ink_to_float(b, width);
      for (unsigned i = 0; i < 3; i++) {
         ink_value per_x = ink_to_float(b, t->edges[i].per_x);
         ink_value per_y = ink_to_float(b, t->edges[i].per_y);
         ink_value rise =
            ink_max(b, ink_mul(b, per_y, t->block.height - 0.5), ink_mul(b, per_y, -0.5));
         ink_value best = ink_add(b, ink_to_float(b, at_row[i]), ink_add(b, rise, 1));
         ink_value crossing = ink_mul(b, best, ink_div(b, -1, per_x));

         low = ink_select(b, ink_gt(b, per_x, 0), ink_max(b, ink_sub(b, crossing, 1), low), low);
         high = ink_select(b, ink_lt(b, per_x, 0), ink_min(b, ink_add(b, crossing, 2), high), high);
      }
      high = ink_max(b, high, 0);
      ink_set(b, first, ink_and(b, ink_convert(b, ink_min(b, low, high), b->i32), ~3));
      ink_set(b, end, ink_convert(b, high, b->i32));
   }
   *from = ink_get(b, first);
   *to = ink_get(b, end);
}

static void
cover(struct ink_builder *b, const struct triangle *t, const ink_value edges[3],
      struct ink_fragment *f)
{
   if (!ink_key(b)->raster.multisample) {
      ink_value signs = ink_or(b, ink_or(b, edges[0], edges[1]), edges[2]);
      f->mask = ink_and(b, f->mask, ink_ge(b, signs, 0));
      return;
   }

   f->samples = ink_int(b, 0);
   for (unsigned s = 0; s < ink_key(b)->raster.samples; s++) {
      ink_value signs = ink_int(b, 0);
      for (unsigned i = 0; i < 3; i++)
         signs = ink_or(b, signs, ink_add(b, edges[i], t->edges[i].sample_shift[s]));
      f->samples = ink_or(b, f->samples, ink_select(b, ink_ge(b, signs, 0), 1 << s, 0));
   }
   f->mask = ink_and(b, f->mask, ink_ne(b, f->samples, 0));
}

static ink_value
stipple_keeps(struct ink_builder *b, const struct triangle *t, ink_value x, ink_value y)
{
   ink_value rows[INK_MAX_LANES];
   for (unsigned i = 0; i < t->block.height; i++) {
      ink_value row = ink_and(b, ink_add(b, y, i), 31);
      rows[i] = ink_load_fixed(
         b, b->i32, ink_entry(b, ink_fn(b)->constants, struct ink_constants, polygon_stipple, row));
   }
   ink_value all = ink_join(b, rows, t->block.height);
   ink_value pattern = LLVMBuildShuffleVector(b->ir, all, all, t->block.y, "");
   return ink_lt(b, ink_shl(b, pattern, ink_and(b, x, 31)), 0);
}

/* The centre of a pixel that is wholly covered; otherwise its first covered sample. */
static ink_value
centroid_shift(struct ink_builder *b, ink_value samples, unsigned axis)
{
   const unsigned count = ink_key(b)->raster.samples;
   ink_value shift = ink_float(b, 0);
   for (unsigned s = count; s-- > 0;)
      shift = ink_select(b, ink_has_bits(b, samples, 1 << s), ink_sample_shift(b, s, axis), shift);
   return ink_select(b, ink_eq(b, samples, BITFIELD_MASK(count)), 0, shift);
}

static void
interpolate(struct ink_builder *b, const struct triangle *t, struct ink_fragment *f)
{
   ink_value dx =
      ink_sub(b, ink_to_float(b, f->x), ink_to_pixels(b, ink_sub(b, t->x[0], INK_HALF)));
   ink_value dy =
      ink_sub(b, ink_to_float(b, f->y), ink_to_pixels(b, ink_sub(b, t->y[0], INK_HALF)));

   if (ink_key(b)->raster.has_depth) {
      f->dz_dx = ink_float_field(b, t->record, INK_FIELD_DZ_DX);
      f->dz_dy = ink_float_field(b, t->record, INK_FIELD_DZ_DY);
      f->z = ink_add(b, ink_mad(b, dx, f->dz_dx, ink_mul(b, dy, f->dz_dy)),
                     ink_float_field(b, t->record, INK_FIELD_Z));
   }

   ink_value to_centroid[2];
   for (unsigned axis = 0; f->samples && axis < 2; axis++)
      to_centroid[axis] = centroid_shift(b, f->samples, axis);
   ink_evaluate_planes(b, &t->planes, f->samples ? to_centroid : NULL, f);

   f->z_offset = ink_float_field(b, t->record, INK_FIELD_Z_OFFSET);
   f->id = ink_int_field(b, t->record, INK_FIELD_ID);
   f->back_face = ink_has_bits(b, ink_int_field(b, t->record, INK_FIELD_FLAGS), INK_FLAG_BACK_FACE);
}

static void
draw_block(struct ink_builder *b, const struct triangle *t, ink_value x, ink_value y,
           const ink_value edges[3])
{
   struct ink_fragment f = {.x = ink_add(b, x, t->block.x), .y = ink_add(b, y, t->block.y)};
   f.mask = ink_and(b, ink_within(b, f.x, t->box.min[0], t->box.max[0]),
                    ink_within(b, f.y, t->box.min[1], t->box.max[1]));
   cover(b, t, edges, &f);
   if (ink_key(b)->raster.stippled)
      f.mask = ink_and(b, f.mask, stipple_keeps(b, t, f.x, y));

   INK_IF(b, ink_any(b, f.mask)) {
      struct ink_pixels pixels = ink_block_pixels(b, &t->block, x, y);
      if (t->outline) {
         f.alpha_factor = ink_polygon_area(b, t->outline, &t->block, x, y);
         f.mask = ink_and(b, f.mask, ink_gt(b, f.alpha_factor, INK_LEAST_COVERAGE));
      }
      interpolate(b, t, &f);
      ink_process_fragments(b, &f, &pixels);
   }
}

static void
draw_rows(struct ink_builder *b, struct triangle *t)
{
   ink_value in_block[3];
   for (unsigned i = 0; i < 3; i++)
      t->edges[i] = make_edge(b, t, i, (i + 1) % 3);
   if (t->outline)
      make_wedge(b, t);
   for (unsigned i = 0; i < 3; i++) {
      in_block[i] =
         ink_mad(b, t->block.x, t->edges[i].per_x, ink_mul(b, t->block.y, t->edges[i].per_y));
   }
   ink_make_planes(b, t->record, &t->planes);

   INK_FOR(b, y, t->first[1], t->box.max[1], t->block.height) {
      ink_value at_row[3], edges[3], from, to;
      for (unsigned i = 0; i < 3; i++)
         at_row[i] = edge_at_row(b, &t->edges[i], ink_sub(b, y, t->first[1]));
      narrow_row(b, t, at_row, &from, &to);

      INK_FOR(b, dx, from, to, t->block.width) {
         for (unsigned i = 0; i < 3; i++)
            edges[i] = ink_add(b, ink_mad(b, dx, t->edges[i].per_x, at_row[i]), in_block[i]);
         draw_block(b, t, ink_add(b, t->first[0], dx), y, edges);
      }
   }
}

static void
open_outline(struct ink_builder *b, struct triangle *t)
{
   t->outline = ink_address(b, ink_tile_member(b, outlines),
                            ink_int_field(b, t->record, INK_FIELD_OUTLINE), 4);
   t->x[3] = ink_member(b, t->outline, struct ink_outline, first_diagonal[0]);
   t->y[3] = ink_member(b, t->outline, struct ink_outline, first_diagonal[1]);
   for (unsigned axis = 0; axis < 2; axis++) {
      t->box.min[axis] = ink_member(b, t->outline, struct ink_outline, min[axis]);
      t->box.max[axis] = ink_member(b, t->outline, struct ink_outline, max[axis]);
   }
}

void
ink_draw_triangle(struct ink_builder *b, const ink_value *record)
{
   struct triangle t = {.record = record, .block = ink_block_shape(b)};
   for (unsigned i = 0; i < 3; i++) {
      t.x[i] = ink_int_field(b, record, INK_FIELD_CORNERS + 2 * i);
      t.y[i] = ink_int_field(b, record, INK_FIELD_CORNERS + 2 * i + 1);
   }
   if (ink_key(b)->raster.smooth_polygon)
      open_outline(b, &t);
   for (unsigned axis = 0; axis < 2; axis++) {
      if (!t.outline)
         ink_triangle_span(b, axis ? t.y : t.x, &t.box.min[axis], &t.box.max[axis]);
      t.box.max[axis] = ink_add(b, t.box.max[axis], 1);
   }

   INK_IF(b, ink_clip_to_tile(b, &t.box)) {
      for (unsigned axis = 0; axis < 2; axis++)
         t.first[axis] = ink_first_block(b, &t.block, t.box.min[axis]);
      draw_rows(b, &t);
   }
}
