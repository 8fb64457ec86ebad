/* SPDX-License-Identifier: MIT
 * Draws points in blocks, column by column.
 *
 * All of a point's fragments have its vertex's data, and all in a column have the same x, so the
 * optimiser moves most of the work out of the loops. Where a costly shader is left, the blocks are
 * packed instead, so that the fragments of several points share its vectors. With a short shader
 * and blending they are listed, and merged in a loop of their own.
 */
#include "jit/point/ink_point_private.h"

#include "jit/shader/ink_shader.h"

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

/* How a sprite's coordinates follow from the pixel (OpenGL 2.1, equations 3.3 and 3.4). */
struct sprite {
   ink_value middle[2], scale[2];
};

static struct sprite
make_sprite(struct ink_builder *b, const ink_value *record)
{
   const struct ink_point point = ink_open_point(b, record);
   struct sprite sprite = {0};
   for (unsigned axis = 0; ink_key(b)->raster.has_sprite_coords && axis < 2; axis++) {
      sprite.middle[axis] = ink_sub(b, point.center[axis], 0.5);
      sprite.scale[axis] =
         ink_div(b, axis ? ink_constant(b, sprite_t_sign) : ink_float(b, 1), point.size);
   }
   return sprite;
}

static void
give_sprite_coords(struct ink_builder *b, const struct sprite *sprite, struct ink_fragment *f)
{
   for (unsigned axis = 0; ink_key(b)->raster.has_sprite_coords && axis < 2; axis++) {
      ink_value away = ink_sub(b, ink_to_float(b, axis ? f->y : f->x), sprite->middle[axis]);
      ink_value shift = ink_own_sample_shift(b, axis);
      f->point_coord[axis] =
         ink_mad(b, shift ? ink_add(b, away, shift) : away, sprite->scale[axis], 0.5);
   }
}

/* Returns whether any point needs more than a row of four pixels. */
static ink_value
place_chunk(struct ink_builder *b, ink_value records, ink_value count, ink_value places)
{
   ink_value large = ink_variable(b, ink_splat(b, ink_bool(b, false)));
   INK_FOR(b, i, 0, count, b->lanes) {
      const struct ink_point_place place = ink_place_vector(b, records, i);
      ink_store_places(b, places, i, &place);
      ink_value beyond =
         ink_or(b, ink_gt(b, place.box[0].end, ink_add(b, place.start[0], INK_CELL)),
                ink_gt(b, place.box[1].end, ink_add(b, place.start[1], 1)));
      ink_set(b, large,
              ink_or(b, ink_get(b, large), ink_and(b, ink_lanes_before(b, i, count), beyond)));
   }
   return ink_any(b, ink_get(b, large));
}

/* A block of a multisampled point. */
struct point_block {
   const struct ink_placed_point *placed;
   ink_value corner[2]; /* its lower left pixel */
};

static ink_value
covers(struct ink_builder *b, const void *primitive, const ink_value shift[2])
{
   const struct point_block *block = primitive;
   return ink_point_covers(b, &block->placed->point, block->placed->place.box, block->corner,
                           shift);
}

static void
take_areas(struct ink_builder *b, ink_value areas, ink_value up, struct ink_fragment *f)
{
   const struct ink_block_shape shape = ink_block_shape(b);
   const size_t row_bytes = sizeof(float) * INK_CELL * b->lanes;
   ink_value rows[INK_MAX_LANES / INK_CELL] = {0};
   int picks[INK_MAX_LANES];
   for (size_t row = 0; row < shape.height; row++)
      rows[row] = ink_load(b, ink_vector_type(b->f32, INK_CELL),
                           ink_offset(b, ink_address(b, areas, up, row_bytes), row * row_bytes));
   for (unsigned lane = 0; lane < b->lanes; lane++)
      picks[lane] = shape.up[lane] * INK_CELL + shape.right[lane];
   f->alpha_factor = ink_shuffle(b, ink_join(b, rows, shape.height), NULL, picks, b->lanes);
   f->mask = ink_and(b, f->mask, ink_eq(b, f->alpha_factor, f->alpha_factor));
}

void
ink_draw_point_column(struct ink_builder *b, const struct ink_placed_point *placed, ink_value right,
                      ink_value areas, struct ink_packing *packing)
{
   const struct ink_block_shape shape = ink_block_shape(b);
   const struct ink_point_place *place = &placed->place;

   ink_value x = ink_add(b, ink_add(b, place->start[0], right), ink_ints(b, shape.right));
   ink_value ys = ink_variable(b, ink_add(b, place->start[1], ink_ints(b, shape.up)));
   ink_value offsets = ink_variable(b, ink_add(b, place->offset, right));
   ink_value rows = ink_variable(b, ink_int(b, 0));

   ink_label head = ink_do(b);
   ink_value y = ink_get(b, ys), offset = ink_get(b, offsets), up = ink_get(b, rows);
   struct ink_fragment f = {.x = x, .y = y};
   f.mask = ink_and(b, ink_within(b, x, place->box[0].first, place->box[0].end),
                    ink_lt(b, y, place->box[1].end));
   if (ink_key(b)->fragment.needs_quads)
      f.mask = ink_and(b, f.mask, ink_ge(b, y, place->box[1].first));
   take_record(b, placed->record, &f);
   if (areas)
      take_areas(b, areas, up, &f);
   const struct sprite sprite = make_sprite(b, placed->record);
   give_sprite_coords(b, &sprite, &f);

   const struct point_block part = {
      placed, {ink_add(b, place->start[0], right), ink_add(b, place->start[1], up)}};
   struct ink_block block = ink_block_at(b, offset);
   block.coverage =
      (struct ink_late_coverage){ink_key(b)->raster.multisample ? covers : NULL, &part};
   if (packing)
      ink_pack_block(b, packing, block, placed->index, &f);
   else
      ink_draw_block(b, block, &f);

   ink_set(b, ys, ink_add(b, y, shape.height));
   ink_set(b, offsets, ink_mad(b, ink_tile_member(b, axis[1].step), shape.height, offset));
   ink_set(b, rows, ink_add(b, up, shape.height));
   ink_while(b, head, ink_lt(b, ink_get(b, rows), ink_sub(b, place->box[1].end, place->start[1])));
}

static void
draw_in_blocks(struct ink_builder *b, ink_value records, ink_value count, ink_value places)
{
   INK_FOR(b, i, 0, count, 1) {
      struct ink_placed_point placed;
      ink_open_placed_point(b, ink_point_record(b, records, i), places, i, &placed);
      ink_value width = ink_sub(b, placed.place.box[0].end, placed.place.start[0]);
      ink_value right = ink_variable(b, ink_int(b, 0));
      ink_label head = ink_do(b);
      ink_draw_point_column(b, &placed, ink_get(b, right), NULL, NULL);
      ink_set(b, right, ink_add(b, ink_get(b, right), ink_block_shape(b).width));
      ink_while(b, head, ink_lt(b, ink_get(b, right), width));
   }
}

/* A point in each lane. */
struct points {
   ink_value record[INK_MAX_RECORD_WORDS];
   struct sprite sprite;
};

static void
describe(struct ink_builder *b, const void *primitives, ink_value owners, struct ink_fragment *f)
{
   struct points own = *(const struct points *)primitives;
   INK_FOREACH_VALUE(value, &own)
      *value = *value ? ink_permute(b, *value, owners) : NULL;
   take_record(b, own.record, f);
   give_sprite_coords(b, &own.sprite, f);
}

/* One loop takes the columns of all the points, so that it can break off after any of them. */
static void
draw_through_list(struct ink_builder *b, ink_value records, ink_value count, ink_value places,
                  struct ink_packing *packing)
{
   const struct ink_block_shape shape = ink_block_shape(b);
   const unsigned most_rows = (1 << ink_max_tile_shift(ink_key(b)->raster.samples)) + 1;
   ink_value next = ink_variable(b, ink_int(b, 0)), rights = ink_variable(b, ink_int(b, 0));

   ink_label round = ink_do(b);
   ink_packing_init(b, packing, DIV_ROUND_UP(most_rows, shape.height));

   ink_label column = ink_do(b);
   ink_value i = ink_get(b, next);
   struct ink_placed_point placed;
   ink_open_placed_point(b, ink_point_record(b, records, i), places, i, &placed);

   ink_draw_point_column(b, &placed, ink_get(b, rights), NULL, packing);
   ink_value right = ink_add(b, ink_get(b, rights), shape.width);
   ink_value is_done = ink_ge(b, right, ink_sub(b, placed.place.box[0].end, placed.place.start[0]));
   ink_set(b, rights, ink_select(b, is_done, 0, right));
   ink_set(b, next, ink_add(b, i, ink_zero_extend(b, is_done, b->i32)));
   ink_value has_more = ink_lt(b, ink_get(b, next), count);
   ink_while(b, column, ink_and(b, has_more, ink_packing_has_room(b, packing)));

   ink_draw_packed(b, packing);
   ink_while(b, round, has_more);
}

static void
draw_packed(struct ink_builder *b, ink_value records, ink_value count)
{
   struct points points = {0};
   ink_load_rows(b, records, points.record, ink_layout(b)->words);
   points.sprite = make_sprite(b, points.record);
   const struct ink_point_place place = ink_place_vector(b, records, ink_int(b, 0));
   ink_value places = ink_make_places(b);
   ink_store_places(b, places, ink_int(b, 0), &place);
   draw_through_list(b, records, count, places,
                     &(struct ink_packing){.describe = describe, .primitives = &points});
}

/* The points of a cloud: each fits a row of four pixels, and needs no loop. */
static void
draw_tiny(struct ink_builder *b, ink_value records, ink_value count, ink_value places)
{
   b = ink_with_lanes(b, INK_CELL);
   INK_FOR(b, i, 0, count, 1) {
      struct ink_placed_point placed;
      ink_open_placed_point(b, ink_point_record(b, records, i), places, i, &placed);
      struct ink_fragment f = {.x = ink_add(b, placed.place.start[0], ink_lane_index(b))};
      f.mask = ink_within(b, f.x, placed.place.box[0].first, placed.place.box[0].end);
      take_record(b, placed.record, &f);
      ink_draw_block(b, ink_block_at(b, placed.place.offset), &f);
   }
}

/* Without blending, the merger has too few instructions to stand in the shader's way. */
static bool
gains_from_list(const struct ink_builder *b)
{
   const struct ink_key *key = ink_key(b);
   return key->fragment.interleaves && key->target.blend[0].blend_enable &&
          ink_can_list_blocks(ink_fn(b)->fragment_shader, key);
}

void
ink_draw_points(struct ink_builder *b, ink_value records, ink_value count)
{
   ink_value places = ink_make_places(b);
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   ink_value any_large = place_chunk(b, records, count, places);
   if (gains_from_list(b)) {
      draw_through_list(b, records, count, places, &(struct ink_packing){0});
      return;
   }

   ink_label branch = NULL;
   if (raster->shaded_once && raster->samples == 1) {
      branch = ink_if_begin(b, ink_not(b, any_large));
      draw_tiny(b, records, count, places);
      branch = ink_else(b, branch);
   }
   draw_in_blocks(b, records, count, places);
   if (branch)
      ink_if_end(b, branch);
}

/* A CPU that cannot permute a vector draws the same blocks one by one. */
void
ink_draw_packed_points(struct ink_builder *b, ink_value records, ink_value count)
{
   if (!ink_permutes_natively(b)) {
      ink_draw_points(b, records, count);
      return;
   }
   INK_FOR(b, first, 0, count, b->lanes)
      draw_packed(b, ink_point_record(b, records, first),
                  ink_min(b, ink_sub(b, count, first), b->lanes));
}
