/* SPDX-License-Identifier: MIT
 * The tile loop for points. One-pixel points take a lane each; larger ones take blocks of pixels.
 */
#include "jit/ink_point_coverage.h"

static void
take_record(struct ink_builder *b, const ink_value *words, struct ink_fragment *f)
{
   const int8_t *word = b->layout.word;
   if (word[INK_FIELD_Z] >= 0)
      f->z = ink_as_float(b, words[word[INK_FIELD_Z]]);
   if (word[INK_FIELD_INVERSE_W] >= 0)
      f->inverse_w = ink_as_float(b, words[word[INK_FIELD_INVERSE_W]]);
   if (word[INK_FIELD_FADE] >= 0)
      f->alpha_factor = ink_as_float(b, words[word[INK_FIELD_FADE]]);
   if (word[INK_FIELD_ID] >= 0)
      f->id = words[word[INK_FIELD_ID]];
   if (word[INK_FIELD_FLAGS] >= 0)
      f->back_face = ink_has_bits(b, words[word[INK_FIELD_FLAGS]], INK_FLAG_BACK_FACE);

   const ink_value *payload = words + b->layout.payload;
   if (b->key->raster.shaded_once)
      ink_restore_colors(b, f, payload);
   else
      memcpy(f->varyings, payload, b->key->raster.payload_words * sizeof(ink_value));
}

/* OpenGL 2.1, equations 3.3 and 3.4. */
static ink_value
sprite_coord(struct ink_builder *b, const struct ink_point *point, unsigned axis, ink_value pixel)
{
   ink_value scale =
      ink_div(b, axis ? ink_constant(b, sprite_t_sign) : ink_float(b, 1), point->size);
   ink_value away = ink_sub(b, ink_to_float(b, pixel), ink_sub(b, point->center[axis], 0.5));
   return ink_mad(b, away, scale, 0.5);
}

static void
draw_blocks(struct ink_builder *b, struct ink_point *point, const struct ink_fragment *whole)
{
   const struct ink_block block = ink_block_shape(b);
   const struct ink_box *box = &point->box;
   ink_prepare_point_coverage(b, &block, point);

   INK_FOR(b, y, ink_first_block(b, &block, box->min[1]), box->max[1], block.height) {
      INK_FOR(b, x, ink_first_block(b, &block, box->min[0]), box->max[0], block.width) {
         struct ink_fragment f = *whole;
         f.x = ink_add(b, x, block.x);
         f.y = ink_add(b, y, block.y);
         f.mask = ink_and(b, ink_lt(b, f.x, box->max[0]), ink_lt(b, f.y, box->max[1]));
         if (block.quads) {
            f.mask = ink_and(b, f.mask,
                             ink_and(b, ink_ge(b, f.x, box->min[0]), ink_ge(b, f.y, box->min[1])));
         }

         ink_cover_point(b, &block, point, x, y, &f);
         if (b->key->raster.has_sprite_coords) {
            f.point_coord[0] = sprite_coord(b, point, 0, f.x);
            f.point_coord[1] = sprite_coord(b, point, 1, f.y);
         }

         struct ink_pixels pixels = ink_block_pixels(b, &block, x, y);
         ink_process_fragments(b, &f, &pixels);
      }
   }
}

static void
draw_point(struct ink_builder *b, ink_value record)
{
   struct ink_point point = {.size = ink_float_field(b, record, INK_FIELD_SIZE)};
   for (unsigned axis = 0; axis < 2; axis++) {
      point.box.min[axis] = ink_half_field(b, record, INK_FIELD_BOX_MIN, axis);
      point.box.max[axis] = ink_add(b, ink_half_field(b, record, INK_FIELD_BOX_MAX, axis), 1);
      point.center[axis] = ink_float_field(b, record, INK_FIELD_CENTER_X + axis);
   }

   ink_value words[256];
   for (size_t i = 0; i < b->layout.words; i++)
      words[i] = ink_load_fixed(b, b->i32, ink_offset(b, record, 4 * i));
   struct ink_fragment whole = {0};
   take_record(b, words, &whole);

   INK_IF(b, ink_clip_to_tile(b, &point.box))
      draw_blocks(b, &point, &whole);
}

/* The lanes that share their pixel with an earlier lane of the mask. */
static ink_value
waiting_lanes(struct ink_builder *b, ink_value offsets, ink_value mask)
{
   /* Idle lanes get numbers that match nothing. */
   ink_value unique = ink_select(b, mask, offsets, ink_not(b, ink_lane_index(b)));
   ink_value waiting = ink_bool(b, false);

   for (int distance = 1; distance < (int)b->lanes; distance++) {
      int earlier[INK_MAX_LANES];
      for (int lane = 0; lane < (int)b->lanes; lane++)
         earlier[lane] = MAX2(lane - distance, 0);
      waiting =
         ink_or(b, waiting, ink_eq(b, unique, ink_shuffle(b, unique, NULL, earlier, b->lanes)));
   }
   return ink_and(b, waiting, ink_ne(b, ink_lane_index(b), 0));
}

/* Lanes are stored in order, so they need to take turns only where they read the target. */
static void
draw_pixel_points(struct ink_builder *b, const ink_value *words, ink_value live)
{
   ink_value place = words[b->layout.word[INK_FIELD_BOX_MIN]];
   ink_value x = ink_and(b, place, 0xffff), y = ink_ushr(b, place, 16);
   ink_value in_tile =
      ink_and(b, ink_within(b, x, ink_tile_member(b, axis[0].min), ink_tile_member(b, axis[0].max)),
              ink_within(b, y, ink_tile_member(b, axis[1].min), ink_tile_member(b, axis[1].max)));

   struct ink_fragment f = {.mask = ink_and(b, live, in_tile)};
   struct ink_pixels pixels = {.offsets = ink_pixel_offset(b, x, y)};
   take_record(b, words, &f);
   ink_apply_alpha(b, &f);

   if (!ink_reads_pixels(b->key)) {
      ink_retire(b, &f, &pixels);
      return;
   }

   ink_value pending = ink_variable(b, ink_convert(b, f.mask, b->i32));
   LLVMBasicBlockRef turn = ink_do(b);
   ink_value mask = ink_lt(b, ink_get(b, pending), 0);
   ink_value waiting = waiting_lanes(b, pixels.offsets, mask);
   f.mask = ink_and(b, mask, ink_not(b, waiting));
   ink_retire(b, &f, &pixels);
   ink_set(b, pending, ink_convert(b, waiting, b->i32));
   ink_while(b, turn, ink_any(b, waiting));
}

static void
draw_points(struct ink_builder *b, ink_value first, ink_value end)
{
   INK_FOR(b, i, first, end, 1)
      draw_point(b, ink_record_at(b, i));
}

void
ink_emit_point_loop(struct ink_builder *b)
{
   ink_value count = ink_tile_member(b, count);
   if (!b->key->target.pixel_points) {
      draw_points(b, ink_int(b, 0), count);
      return;
   }

   INK_FOR(b, first, 0, count, b->lanes) {
      ink_value words[256];
      ink_load_rows(b, ink_record_at(b, first), words, b->layout.words);
      ink_value live = ink_lt(b, ink_lane_index(b), ink_sub(b, count, first));
      ink_value larger = ink_ne(b, words[b->layout.word[INK_FIELD_BOX_MIN]],
                                words[b->layout.word[INK_FIELD_BOX_MAX]]);

      LLVMBasicBlockRef branch = ink_if_begin(b, ink_any(b, ink_and(b, live, larger)));
      draw_points(b, first, ink_min(b, ink_add(b, first, b->lanes), count));
      branch = ink_else(b, branch);
      draw_pixel_points(b, words, live);
      ink_if_end(b, branch);
   }
}
