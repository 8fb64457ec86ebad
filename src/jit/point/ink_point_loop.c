/* SPDX-License-Identifier: MIT
 * The tile loop for points. One-pixel points take a lane each; larger ones take blocks of pixels.
 */
#include "jit/point/ink_point_loop.h"

#include "jit/fragment/ink_alpha.h"
#include "jit/fragment/ink_fragment.h"
#include "jit/fragment/ink_pixels.h"
#include "jit/fragment/ink_retire.h"
#include "jit/fragment/ink_tile_loop.h"
#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/point/ink_point_coverage.h"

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
   return ink_mad(b, away, scale, 0.5);
}

static void
draw_blocks(struct ink_builder *b, struct ink_point *point, const struct ink_fragment *whole)
{
   struct ink_block block = ink_block_shape(b);
   const struct ink_box *box = &point->box;
   ink_value width = ink_int(b, block.width), height = ink_int(b, block.height);

   /* From 5 to 8 pixels across, a row fills a flat block and no more. */
   if (ink_key(b)->target.flat_blocks && b->lanes >= 8) {
      ink_value flat = ink_ult(b, ink_sub(b, ink_sub(b, box->max[0], box->min[0]), 5), 4);
      ink_flatten_block_if(b, &block, flat);
      width = ink_select(b, flat, 2 * block.width, width);
      height = ink_select(b, flat, block.height >> 1, height);
   }
   ink_prepare_point_coverage(b, &block, point);

   INK_FOR(b, y, ink_first_block(b, &block, box->min[1]), box->max[1], height) {
      INK_FOR(b, x, ink_first_block(b, &block, box->min[0]), box->max[0], width) {
         struct ink_fragment f = *whole;
         f.x = ink_add(b, x, block.x);
         f.y = ink_add(b, y, block.y);
         f.mask = ink_and(b, ink_lt(b, f.x, box->max[0]), ink_lt(b, f.y, box->max[1]));
         if (block.quads) {
            f.mask = ink_and(b, f.mask,
                             ink_and(b, ink_ge(b, f.x, box->min[0]), ink_ge(b, f.y, box->min[1])));
         }

         ink_cover_point(b, &block, point, x, y, &f);
         if (ink_key(b)->raster.has_sprite_coords) {
            f.point_coord[0] = sprite_coord(b, point, 0, f.x);
            f.point_coord[1] = sprite_coord(b, point, 1, f.y);
         }

         struct ink_pixels pixels = ink_block_pixels(b, &block, x, y);
         ink_process_fragments(b, &f, &pixels);
      }
   }
}

void
ink_draw_point(struct ink_builder *b, const ink_value *record)
{
   struct ink_point point = {.size = ink_float_field(b, record, INK_FIELD_SIZE)};
   for (unsigned axis = 0; axis < 2; axis++) {
      point.box.min[axis] = ink_half_field(b, record, INK_FIELD_BOX_MIN, axis);
      point.box.max[axis] = ink_add(b, ink_half_field(b, record, INK_FIELD_BOX_MAX, axis), 1);
      point.center[axis] = ink_float_field(b, record, INK_FIELD_CENTER_X + axis);
   }

   struct ink_fragment whole = {0};
   take_record(b, record, &whole);

   INK_IF(b, ink_clip_to_tile(b, &point.box))
      draw_blocks(b, &point, &whole);
}

static void
draw_pixel_points(struct ink_builder *b, const ink_value *records, ink_value live)
{
   ink_value x = ink_half_field(b, records, INK_FIELD_BOX_MIN, 0),
             y = ink_half_field(b, records, INK_FIELD_BOX_MIN, 1);
   ink_value in_tile =
      ink_and(b, ink_within(b, x, ink_tile_member(b, axis[0].min), ink_tile_member(b, axis[0].max)),
              ink_within(b, y, ink_tile_member(b, axis[1].min), ink_tile_member(b, axis[1].max)));

   struct ink_fragment f = {.mask = ink_and(b, live, in_tile)};
   struct ink_pixels pixels = {.offsets = ink_pixel_offset(b, x, y), .may_collide = true};
   take_record(b, records, &f);
   ink_process_fragments(b, &f, &pixels);
}

void
ink_emit_pixel_point_loop(struct ink_builder *b)
{
   ink_value count = ink_tile_member(b, count);

   INK_FOR(b, first, 0, count, b->lanes) {
      ink_value records[INK_MAX_RECORD_WORDS];
      ink_prefetch_vector(b, first);
      ink_load_rows(b, ink_record_at(b, first), records, ink_layout(b)->words);
      ink_value live = ink_lt(b, ink_lane_index(b), ink_sub(b, count, first));
      ink_value larger = ink_ne(b, ink_int_field(b, records, INK_FIELD_BOX_MIN),
                                ink_int_field(b, records, INK_FIELD_BOX_MAX));

      LLVMBasicBlockRef branch = ink_if_begin(b, ink_any(b, ink_and(b, live, larger)));
      ink_draw_records(b, first, ink_min(b, ink_add(b, first, b->lanes), count), ink_draw_point);
      branch = ink_else(b, branch);
      draw_pixel_points(b, records, live);
      ink_if_end(b, branch);
   }
}
