/* SPDX-License-Identifier: MIT
 * A triangle's rows, spans and fragments (OpenGL 2.1, sections 3.5.1, 3.5.2 and 3.5.6).
 *
 * A span is exact, so without samples a fragment needs no test against the edges. The span's note
 * has a byte each for its first and its end, counted from a cell before the grid's corner; a row of
 * quads has those of its upper row too.
 *
 * A triangle of a smooth polygon has other edges. They cut the whole plane into wedges along the
 * polygon's diagonals, so each pixel is drawn once, with the coverage of the whole polygon.
 */
#include "jit/triangle/ink_triangle_private.h"

#include "jit/shader/ink_shader.h"

/* Nothing but values; those that are used together are neighbours. */
struct triangle {
   ink_value columns, rows; /* of its box within the tile: first and end, 16 bits each */
   struct ink_edges edges;
   ink_value corner[2]; /* the first, in pixels from the grid's origin */
   ink_value z, dz_dx, dz_dy, z_offset;
   ink_value flags, id, outline;
   struct ink_planes planes;
};

/* The pixel that entries count from. Measuring from it too lets the conversions to and from window
 * coordinates cancel.
 */
static ink_value
grid_origin(struct ink_builder *b, unsigned axis)
{
   return ink_sub(b, ink_grid_corner(b, axis), axis ? 0 : INK_CELL);
}

/* Behind the hub, the first and last wedges would overlap; the first diagonal parts them. */
static void
make_wedge(struct ink_builder *b, const ink_value hub[2], struct triangle *t,
           struct ink_range box[2])
{
   ink_value addresses[INK_MAX_LANES], words[8];
   ink_lane_addresses(b, ink_tile_member(b, outlines), t->outline, 4, addresses);
   ink_gather_rows(b, addresses, words, 8);
   for (size_t axis = 0; axis < 2; axis++)
      box[axis] = (struct ink_range){words[offsetof(struct ink_outline, min) / 4 + axis],
                                     words[offsetof(struct ink_outline, max) / 4 + axis]};

   ink_make_edge(b, hub, &words[offsetof(struct ink_outline, first_diagonal) / 4], 1, &t->edges);
   for (unsigned i = 0; i < 3; i++)
      ink_waive_edge(b, &t->edges.edge[i],
                     ink_has_bits(b, t->flags, i < 2 ? INK_FLAG_STARTS_FAN : INK_FLAG_ENDS_FAN));
}

/* Exact, since pixels and corners fit in a float's digits. */
static ink_value
from_corner(struct ink_builder *b, const struct triangle *t, ink_value pixel, unsigned axis)
{
   ink_value within = ink_sub(b, pixel, grid_origin(b, axis));
   return ink_sub(b, ink_to_float(b, within), t->corner[axis]);
}

static ink_value
depth_at(struct ink_builder *b, const struct triangle *t, ink_value x, ink_value y)
{
   ink_value dx = from_corner(b, t, x, 0), dy = from_corner(b, t, y, 1);
   return ink_add(b, ink_mad(b, dx, t->dz_dx, ink_mul(b, dy, t->dz_dy)), t->z);
}

/* Rounding is monotonic, so no sample in the box gets a nearer depth than this. */
static ink_value
nearest_depth(struct ink_builder *b, const struct triangle *t, const struct ink_range box[2])
{
   ink_value x = ink_select(b, ink_lt(b, t->dz_dx, 0), ink_sub(b, box[0].end, 1), box[0].first);
   ink_value y = ink_select(b, ink_lt(b, t->dz_dy, 0), ink_sub(b, box[1].end, 1), box[1].first);
   struct ink_fragment f = {.z = depth_at(b, t, x, y), .z_offset = t->z_offset};
   if (ink_key(b)->raster.multisample)
      f.z = ink_sub(b, f.z,
                    ink_mad(b, ink_abs(b, t->dz_dx), 0.5, ink_mul(b, ink_abs(b, t->dz_dy), 0.5)));
   ink_quantize_depth(b, &f);
   return f.depth;
}

static void
prepare_coverage(struct ink_builder *b, const ink_value *corners, struct triangle *t)
{
   struct ink_range box[2];
   for (size_t i = 0; i < 3; i++)
      ink_make_edge(b, &corners[2 * i], &corners[(2 * i + 2) % 6], i, &t->edges);
   for (unsigned axis = 0; axis < 2; axis++)
      ink_triangle_span(b, (ink_value[]){corners[axis], corners[2 + axis], corners[4 + axis]},
                        &box[axis].first, &box[axis].end);
   if (t->outline)
      make_wedge(b, corners, t, box);

   for (unsigned axis = 0; axis < 2; axis++) {
      box[axis].end = ink_max(b, ink_add(b, box[axis].end, 1), 0);
      box[axis] = ink_intersect(b, box[axis], ink_tile_range(b, axis));
   }
   if (ink_only_tests(ink_key(b)) && ink_ignores_farther(&ink_key(b)->target))
      box[1].end = ink_select(b, ink_fails_hiz(b, box, nearest_depth(b, t, box)), 0, box[1].end);
   t->columns = ink_pair(b, box[0].first, box[0].end);
   t->rows = ink_pair(b, box[1].first, box[1].end);
}

static void
prepare_depth(struct ink_builder *b, const ink_value *record, struct triangle *t)
{
   t->z = ink_float_field(b, record, INK_FIELD_Z);
   t->dz_dx = ink_float_field(b, record, INK_FIELD_DZ_DX);
   t->dz_dy = ink_float_field(b, record, INK_FIELD_DZ_DY);
   t->z_offset = ink_float_field(b, record, INK_FIELD_Z_OFFSET);
   for (unsigned axis = 0; axis < 2; axis++)
      t->corner[axis] =
         ink_to_pixels(b, ink_sub(b, ink_int_field(b, record, INK_FIELD_CORNERS + axis),
                                  ink_mad(b, grid_origin(b, axis), INK_ONE, INK_HALF)));
}

/* The routes that only test have no shader. */
static unsigned
shader_reads(const struct ink_builder *b, enum ink_input_slot slot)
{
   return ink_only_tests(ink_key(b)) ? 0 : ink_shader_reads(ink_fn(b)->fragment_shader, slot);
}

/* INK_ROUTE_DEFERRED is told which samples are seen, but a shader may ask which are covered. */
static bool
finds_coverage(const struct ink_builder *b)
{
   return ink_key(b)->route != INK_ROUTE_DEFERRED ||
          (ink_key(b)->raster.multisample &&
           ink_component_slots(&ink_fn(b)->fragment_shader->centroid));
}

static void
prepare(struct ink_builder *b, const ink_value *record, ink_value *primitive)
{
   const struct ink_key *key = ink_key(b);
   struct triangle *t = (struct triangle *)primitive;
   t->outline = ink_int_field(b, record, INK_FIELD_OUTLINE);
   if (t->outline || key->target.two_sided_stencil || shader_reads(b, INK_INPUT_FRONT_FACE))
      t->flags = ink_int_field(b, record, INK_FIELD_FLAGS);
   if (key->target.depth_test || (shader_reads(b, INK_INPUT_FRAG_COORD) & INK_FRAG_COORD_Z))
      prepare_depth(b, record, t);
   if (finds_coverage(b))
      prepare_coverage(b, &record[ink_layout(b)->word[INK_FIELD_CORNERS]], t);
   if (!ink_only_tests(key)) {
      t->id = ink_int_field(b, record, INK_FIELD_ID);
      ink_make_planes(b, record, &t->planes);
   }
}

static struct ink_range
unpack_range(struct ink_builder *b, ink_value pair)
{
   return (struct ink_range){ink_and(b, pair, 0xffff), ink_ushr(b, pair, 16)};
}

static struct ink_range
rows(struct ink_builder *b, const ink_value *primitive)
{
   return ink_grid_range(b, 1, unpack_range(b, ((const struct triangle *)primitive)->rows));
}

static struct ink_range
span(struct ink_builder *b, const ink_value *primitive, ink_value row, ink_value *note)
{
   const struct triangle *t = (const struct triangle *)primitive;
   const unsigned height = ink_cell_shape(ink_key(b)).height;
   struct ink_range all = {ink_int(b, INK_MAX_TARGET_SIZE), ink_int(b, 0)};
   *note = ink_int(b, 0);
   for (unsigned i = 0; i < height; i++) {
      ink_value y = ink_add(b, row, ink_add(b, ink_grid_corner(b, 1), i));
      const struct ink_range one = ink_edges_span(b, &t->edges, y, unpack_range(b, t->columns)),
                             box = unpack_range(b, t->rows);
      ink_value bytes = ink_or(b, ink_sub(b, one.first, grid_origin(b, 0)),
                               ink_shl(b, ink_sub(b, one.end, grid_origin(b, 0)), 8));
      if (height == 1) {
         *note = bytes;
         return ink_grid_range(b, 0, one);
      }

      ink_value has_pixels =
         ink_and(b, ink_lt(b, one.first, one.end), ink_within(b, y, box.first, box.end));
      *note = ink_or(b, *note, ink_select(b, has_pixels, ink_shl(b, bytes, 16 * i), 0));
      all.first = ink_select(b, has_pixels, ink_min(b, all.first, one.first), all.first);
      all.end = ink_select(b, has_pixels, ink_max(b, all.end, one.end), all.end);
   }
   return ink_grid_range(b, 0, all);
}

static ink_value
is_in_span(struct ink_builder *b, ink_value note, const struct ink_fragment *f)
{
   if (ink_cell_shape(ink_key(b)).height > 1)
      note = ink_and(b, ink_ushr(b, note, ink_shl(b, ink_and(b, f->y, 1), 4)), 0xffff);
   return ink_within(b, ink_sub(b, f->x, grid_origin(b, 0)), ink_and(b, note, 0xff),
                     ink_ushr(b, note, 8));
}

static ink_value
stipple_keeps(struct ink_builder *b, const struct ink_fragment *f)
{
   ink_value addresses[INK_MAX_LANES];
   ink_lane_addresses(
      b, ink_offset(b, ink_fn(b)->constants, offsetof(struct ink_constants, polygon_stipple)),
      ink_and(b, f->y, 31), 4, addresses);
   return ink_lt(b, ink_shl(b, ink_gather(b, addresses), ink_and(b, f->x, 31)), 0);
}

static void
give_depth_and_face(struct ink_builder *b, const struct triangle *t, struct ink_fragment *f)
{
   f->back_face = t->flags ? ink_has_bits(b, t->flags, INK_FLAG_BACK_FACE) : NULL;
   if (t->z) {
      f->z = depth_at(b, t, f->x, f->y);
      f->dz_dx = t->dz_dx;
      f->dz_dy = t->dz_dy;
      f->z_offset = t->z_offset;
   }
}

static void
interpolate(struct ink_builder *b, const struct triangle *t, struct ink_fragment *f)
{
   give_depth_and_face(b, t, f);
   if (ink_only_tests(ink_key(b)))
      return;

   ink_value to_centroid[2];
   for (unsigned axis = 0; f->samples && axis < 2; axis++)
      to_centroid[axis] = ink_centroid_shift(b, f->samples, axis);
   ink_evaluate_planes(b, &t->planes, f->samples ? to_centroid : NULL, f);
   f->id = t->id;
}

static void
cover_pixels(struct ink_builder *b, const ink_value *primitive, ink_value note,
             struct ink_fragment *f)
{
   const struct triangle *t = (const struct triangle *)primitive;
   f->mask = note ? is_in_span(b, note, f) : ink_bool(b, true);
   if (ink_key(b)->raster.multisample)
      f->samples = ink_edges_samples(b, &t->edges, f->x, f->y);
   if (ink_key(b)->raster.stippled)
      f->mask = ink_and(b, f->mask, stipple_keeps(b, f));
   if (t->outline) {
      assert(ink_is_large_route(ink_key(b)->route));
      f->alpha_factor = ink_polygon_area(
         b, ink_address(b, ink_tile_member(b, outlines), t->outline, 4), f->x, f->y);
      f->mask = ink_and(b, f->mask, ink_gt(b, f->alpha_factor, INK_LEAST_COVERAGE));
   }
   interpolate(b, t, f);
}

/* The note has a byte for each of the cell's fragments. */
static void
cover_seen_pixels(struct ink_builder *b, const ink_value *primitive, ink_value note,
                  struct ink_fragment *f)
{
   const struct triangle *t = (const struct triangle *)primitive;
   if (finds_coverage(b))
      f->samples = ink_edges_samples(b, &t->edges, f->x, f->y);
   interpolate(b, t, f);

   ink_value place = ink_cell_shape(ink_key(b)).form == INK_CELL_ROW
                        ? ink_and(b, f->x, 3)
                        : ink_mad(b, ink_and(b, f->y, 1), 2, ink_and(b, f->x, 1));
   ink_value seen = ink_ushr(b, note, ink_mul(b, place, 8));
   if (ink_key(b)->raster.samples > 1) {
      f->mask = ink_bool(b, true);
      f->samples = ink_and(b, seen, 0xff);
   } else {
      f->mask = ink_has_bits(b, seen, 1);
   }
}

static ink_value
test_block(struct ink_builder *b, const ink_value *primitive, ink_value note,
           struct ink_fragment *f)
{
   static const int shifts[] = {0, 0, 0, 0, 16, 16, 16, 16};
   const struct triangle *t = (const struct triangle *)primitive;
   ink_value row = ink_and(b, ink_ushr(b, note, ink_ints(b, shifts)), 0xffff);
   f->mask = ink_within(b, ink_sub(b, f->x, grid_origin(b, 0)), ink_and(b, row, 0xff),
                        ink_ushr(b, row, 8));
   if (ink_key(b)->raster.stippled)
      f->mask = ink_and(b, f->mask, stipple_keeps(b, f));
   give_depth_and_face(b, t, f);
   return ink_test_block(b, &t->edges, f);
}

struct ink_shape_emitters
ink_triangle_emitters(const struct ink_key *key)
{
   return (struct ink_shape_emitters){
      .prepare = prepare,
      .values = sizeof(struct triangle) / sizeof(ink_value),
      .rows = rows,
      .span = span,
      .cover_pixels = key->route == INK_ROUTE_DEFERRED ? cover_seen_pixels : cover_pixels,
      .test_block = test_block,
   };
}
