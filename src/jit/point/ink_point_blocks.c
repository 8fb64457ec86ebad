/* SPDX-License-Identifier: MIT
 * Draws points. A vector of them is cut down to the tile at a time; each is then drawn in blocks,
 * column by column.
 *
 * All of a point's fragments have its vertex's data, and all in a column have the same x. So most
 * of what coverage, shader, sampler and blending work out does not change from block to block, and
 * LLVM moves it out of the loops. That saves more than lanes shared with other points would.
 * The areas of smooth points are the exception: those are found with a column in each lane.
 */
#include "jit/point/ink_point_blocks.h"

#include "jit/fragment/ink_alpha.h"
#include "jit/fragment/ink_block.h"
#include "jit/fragment/ink_pixels.h"
#include "jit/fragment/ink_samples.h"
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_list.h"
#include "jit/point/ink_point_coverage.h"

/* The points that are placed before any of them is drawn. */
#define CHUNK 32

/* Nothing but values. A point's blocks start at or before its first pixel. */
struct place {
   ink_value start[2], offset;
   struct ink_range box[2];
};

#define PLACE_VALUES (sizeof(struct place) / sizeof(ink_value))

static void
take_record(struct ink_builder *b, const ink_value *record, struct ink_fragment *f)
{
   f->z = ink_float_field(b, record, INK_FIELD_Z);
   f->inverse_w = ink_float_field(b, record, INK_FIELD_INVERSE_W);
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

/* A load is quicker if it lies where an earlier store did, so blocks start on multiples of their
 * width where that takes no more of them.
 */
static ink_value
start_of_blocks(struct ink_builder *b, unsigned axis, struct ink_range box)
{
   if (ink_key(b)->fragment.needs_quads)
      return ink_and(b, box.first, ~1);
   if (axis || ink_is_smooth(&ink_key(b)->raster) || ink_key(b)->raster.samples > 1)
      return box.first;

   ink_value skipped = ink_and(b, box.first, INK_CELL - 1);
   ink_value spare = ink_and(b, ink_sub(b, box.first, box.end), INK_CELL - 1);
   return ink_select(b, ink_le(b, skipped, spare), ink_sub(b, box.first, skipped), box.first);
}

/* A point that misses the tile gets an empty box in its corner. */
static struct place
place_points(struct ink_builder *b, const ink_value *record)
{
   struct place place;
   ink_value meets = ink_bool(b, true);
   for (unsigned axis = 0; axis < 2; axis++) {
      const struct ink_range whole = {
         ink_half_field(b, record, INK_FIELD_BOX_MIN, axis),
         ink_add(b, ink_half_field(b, record, INK_FIELD_BOX_MAX, axis), 1)};
      place.box[axis] = ink_intersect(b, whole, ink_tile_range(b, axis));
      meets = ink_and(b, meets, ink_lt(b, place.box[axis].first, place.box[axis].end));
   }
   for (unsigned axis = 0; axis < 2; axis++) {
      struct ink_range *box = &place.box[axis];
      ink_value corner = ink_tile_member(b, axis[axis].corner);
      *box = (struct ink_range){ink_select(b, meets, box->first, corner),
                                ink_select(b, meets, box->end, corner)};
      place.start[axis] = start_of_blocks(b, axis, *box);
   }
   place.offset = ink_pixel_offset(b, place.start[0], place.start[1]);
   return place;
}

static ink_value
place_value(struct ink_builder *b, ink_value places, size_t value, ink_value index)
{
   return ink_address(b, ink_offset(b, places, sizeof(uint32_t) * CHUNK * value), index, 4);
}

static void
store_places(struct ink_builder *b, ink_value places, ink_value first, const struct place *place)
{
   for (size_t value = 0; value < PLACE_VALUES; value++)
      ink_store(b, place_value(b, places, value, first), ((const ink_value *)place)[value]);
}

static struct place
place_vector(struct ink_builder *b, ink_value records, ink_value first)
{
   const unsigned words = ink_layout(b)->words;
   ink_value record[INK_MAX_RECORD_WORDS];
   ink_prefetch_rows(b, records, ink_add(b, first, CHUNK), words);
   ink_load_rows(b, ink_address(b, records, first, 4 * words), record, words);
   return place_points(b, record);
}

static ink_value
live_lanes(struct ink_builder *b, ink_value first, ink_value count)
{
   return ink_lt(b, ink_lane_index(b), ink_sub(b, count, first));
}

/* Returns whether any point is more than one cell. */
static ink_value
place_chunk(struct ink_builder *b, ink_value records, ink_value count, ink_value places)
{
   ink_value large = ink_variable(b, ink_splat(b, ink_bool(b, false)));
   INK_FOR(b, i, 0, count, b->lanes) {
      const struct place place = place_vector(b, records, i);
      store_places(b, places, i, &place);
      ink_value beyond =
         ink_or(b, ink_gt(b, place.box[0].end, ink_add(b, place.start[0], INK_CELL)),
                ink_gt(b, place.box[1].end, ink_add(b, place.start[1], 1)));
      ink_set(b, large, ink_or(b, ink_get(b, large), ink_and(b, live_lanes(b, i, count), beyond)));
   }
   return ink_any(b, ink_get(b, large));
}

/* One point, in scalars. */
struct drawing {
   ink_value record[INK_MAX_RECORD_WORDS];
   struct place place;
   struct ink_point point;
};

static struct ink_point
open_point(struct ink_builder *b, const ink_value *record)
{
   return (struct ink_point){{ink_float_field(b, record, INK_FIELD_CENTER_X),
                              ink_float_field(b, record, INK_FIELD_CENTER_Y)},
                             ink_float_field(b, record, INK_FIELD_SIZE)};
}

static ink_value
record_at(struct ink_builder *b, ink_value records, ink_value index)
{
   return ink_address(b, records, ink_zero_extend(b, index, b->i64), 4 * ink_layout(b)->words);
}

static void
open_drawing(struct ink_builder *b, ink_value record, ink_value places, ink_value index,
             struct drawing *d)
{
   for (size_t i = 0; i < ink_layout(b)->words; i++)
      d->record[i] = ink_load(b, b->i32, ink_offset(b, record, 4 * i));
   for (size_t value = 0; value < PLACE_VALUES; value++)
      ((ink_value *)&d->place)[value] =
         ink_load(b, b->i32, place_value(b, places, value, ink_zero_extend(b, index, b->i64)));
   d->point = open_point(b, d->record);
}

/* `f` has its pixels and its mask. */
static void
draw_block(struct ink_builder *b, const struct drawing *d, ink_value offset, struct ink_fragment *f)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   if (raster->has_sprite_coords) {
      f->point_coord[0] = sprite_coord(b, &d->point, 0, f->x);
      f->point_coord[1] = sprite_coord(b, &d->point, 1, f->y);
   }
   const struct ink_block block = {offset, raster->multisample ? ink_point_covers : NULL,
                                   &d->point};
   ink_draw_block(b, &block, f);
}

static void
take_areas(struct ink_builder *b, ink_value areas, ink_value up, struct ink_fragment *f)
{
   const struct ink_block_shape shape = ink_block_shape(b);
   const size_t row_bytes = sizeof(float) * INK_CELL * b->lanes;
   ink_value rows[INK_MAX_LANES / INK_CELL] = {0};
   int picks[INK_MAX_LANES];
   for (size_t row = 0; row < shape.height; row++)
      rows[row] = ink_load(b, LLVMVectorType(b->f32, INK_CELL),
                           ink_offset(b, ink_address(b, areas, up, row_bytes), row * row_bytes));
   for (unsigned lane = 0; lane < b->lanes; lane++)
      picks[lane] = shape.up[lane] * INK_CELL + shape.right[lane];
   f->alpha_factor = ink_shuffle(b, ink_join(b, rows, shape.height), NULL, picks, b->lanes);
   f->mask = ink_and(b, f->mask, ink_eq(b, f->alpha_factor, f->alpha_factor));
}

/* `areas` is NULL unless the point is smooth. */
static void
draw_column(struct ink_builder *b, const struct drawing *d, ink_value right, ink_value areas)
{
   const struct ink_block_shape shape = ink_block_shape(b);
   const struct place *place = &d->place;

   ink_value x = ink_add(b, ink_add(b, place->start[0], right), ink_ints(b, shape.right));
   ink_value ys = ink_variable(b, ink_add(b, place->start[1], ink_ints(b, shape.up)));
   ink_value offsets = ink_variable(b, ink_add(b, place->offset, right));
   ink_value rows = ink_variable(b, ink_int(b, 0));

   LLVMBasicBlockRef head = ink_do(b);
   ink_value y = ink_get(b, ys), offset = ink_get(b, offsets), up = ink_get(b, rows);
   struct ink_fragment f = {.x = x, .y = y};
   f.mask = ink_and(b, ink_within(b, x, place->box[0].first, place->box[0].end),
                    ink_lt(b, y, place->box[1].end));
   if (ink_key(b)->fragment.needs_quads)
      f.mask = ink_and(b, f.mask, ink_ge(b, y, place->box[1].first));
   take_record(b, d->record, &f);
   if (areas)
      take_areas(b, areas, up, &f);
   draw_block(b, d, offset, &f);

   ink_set(b, ys, ink_add(b, y, shape.height));
   ink_set(b, offsets, ink_mad(b, ink_tile_member(b, axis[1].step), shape.height, offset));
   ink_set(b, rows, ink_add(b, up, shape.height));
   ink_while(b, head, ink_lt(b, ink_get(b, rows), ink_sub(b, place->box[1].end, place->start[1])));
}

static void
draw_in_blocks(struct ink_builder *b, ink_value records, ink_value count, ink_value places)
{
   INK_FOR(b, i, 0, count, 1) {
      struct drawing d;
      open_drawing(b, record_at(b, records, i), places, i, &d);
      ink_value width = ink_sub(b, d.place.box[0].end, d.place.start[0]);
      ink_value right = ink_variable(b, ink_int(b, 0));
      LLVMBasicBlockRef head = ink_do(b);
      draw_column(b, &d, ink_get(b, right), NULL);
      ink_set(b, right, ink_add(b, ink_get(b, right), ink_block_shape(b).width));
      ink_while(b, head, ink_lt(b, ink_get(b, right), width));
   }
}

/* The points of a cloud: each is one narrow block, and needs no loop. */
static void
draw_in_cells(struct ink_builder *b, ink_value records, ink_value count, ink_value places)
{
   const unsigned lanes = b->lanes;
   b->lanes = INK_CELL;
   INK_FOR(b, i, 0, count, 1) {
      struct drawing d;
      open_drawing(b, record_at(b, records, i), places, i, &d);
      struct ink_fragment f = {.x = ink_add(b, d.place.start[0], ink_lane_index(b))};
      f.mask = ink_within(b, f.x, d.place.box[0].first, d.place.box[0].end);
      take_record(b, d.record, &f);
      draw_block(b, &d, d.place.offset, &f);
   }
   b->lanes = lanes;
}

/* An entry has a point's number above a column's distance from its start. */
#define POINT_SHIFT 16

static ink_value
list_columns(struct ink_builder *b, ink_value records, ink_value count, ink_value entries)
{
   const unsigned width = ink_block_shape(b).width;
   const struct ink_list list = {entries, .length = ink_variable(b, ink_int(b, 0))};
   INK_FOR(b, i, 0, count, b->lanes) {
      const struct place place = place_vector(b, records, i);
      ink_value pixels = ink_sub(b, place.box[0].end, place.start[0]);
      ink_value columns = ink_shr(b, ink_add(b, pixels, width - 1), util_logbase2(width));
      ink_append_runs(b, &list, ink_shl(b, ink_add(b, i, ink_lane_index(b)), POINT_SHIFT), NULL,
                      ink_select(b, live_lanes(b, i, count), columns, 0), width);
   }
   ink_value length = ink_get(b, list.length);
   ink_store(b, ink_address(b, entries, length, 4), ink_splat(b, ink_int(b, 0)));
   return length;
}

static ink_value
record_of_entry(struct ink_builder *b, ink_value records, ink_value entries, ink_value index)
{
   ink_value entry = ink_load(b, b->i32, ink_address(b, entries, index, 4));
   return record_at(b, records, ink_ushr(b, entry, POINT_SHIFT));
}

static void
cover_columns(struct ink_builder *b, ink_value records, ink_value entries, ink_value places,
              ink_value areas)
{
   ink_value addresses[INK_MAX_LANES], record[INK_MAX_RECORD_WORDS];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      addresses[lane] = record_of_entry(b, records, entries, ink_int(b, lane));
   ink_gather_rows(b, addresses, record, ink_layout(b)->words);

   struct place place = place_points(b, record);
   ink_value right = ink_and(b, ink_load_ints(b, entries), BITFIELD_MASK(POINT_SHIFT));
   place.start[0] = ink_add(b, place.start[0], right);
   place.offset = ink_add(b, place.offset, right);
   store_places(b, places, ink_int(b, 0), &place);

   const struct ink_point point = open_point(b, record);
   ink_value heights = ink_sub(b, place.box[1].end, place.start[1]);
   ink_cover_disc_columns(b, &point, place.start, ink_block_shape(b).width,
                          ink_intrinsic(b, "llvm.vector.reduce.smax", &heights, 1), areas);
}

static void
draw_smooth(struct ink_builder *b, ink_value records, ink_value count, ink_value places)
{
   const unsigned most = (1 << ink_max_tile_shift(1)) + INK_TILE_MARGIN;
   ink_value list = ink_stack_words(b, CHUNK * most / ink_block_shape(b).width + 2 * b->lanes);
   ink_value areas = ink_stack_words(b, most * INK_CELL * b->lanes);

   ink_value columns = list_columns(b, records, count, list);
   INK_FOR(b, first, 0, columns, b->lanes) {
      ink_value entries = ink_address(b, list, first, 4);
      cover_columns(b, records, entries, places, areas);
      INK_FOR(b, i, 0, ink_min(b, ink_sub(b, columns, first), b->lanes), 1) {
         struct drawing d;
         open_drawing(b, record_of_entry(b, records, entries, i), places, i, &d);
         draw_column(b, &d, ink_int(b, 0), ink_address(b, areas, i, 4 * INK_CELL));
      }
   }
}

static void
draw_sharp(struct ink_builder *b, ink_value records, ink_value count, ink_value places)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   ink_value any_large = place_chunk(b, records, count, places);
   LLVMBasicBlockRef branch = NULL;
   if (raster->shaded_once && raster->samples == 1 && !b->quick) {
      branch = ink_if_begin(b, ink_not(b, any_large));
      draw_in_cells(b, records, count, places);
      branch = ink_else(b, branch);
   }
   draw_in_blocks(b, records, count, places);
   if (branch)
      ink_if_end(b, branch);
}

void
ink_draw_points(struct ink_builder *b)
{
   ink_value places = ink_stack_words(b, CHUNK * PLACE_VALUES), all = ink_tile_member(b, count);
   INK_FOR(b, first, 0, all, CHUNK) {
      (ink_is_smooth(&ink_key(b)->raster) ? draw_smooth : draw_sharp)(
         b, record_at(b, ink_tile_member(b, records), first),
         ink_min(b, ink_sub(b, all, first), CHUNK), places);
   }
}
