/* SPDX-License-Identifier: MIT
 * Chooses a record's fields. Those that place its primitive come first, where C code finds them.
 */
#include "abi/ink_record.h"

#include <string.h>

static void
add(struct ink_record_layout *layout, bool wanted, enum ink_field field, unsigned words)
{
   for (unsigned i = 0; wanted && i < words; i++)
      layout->word[field + i] = (int8_t)layout->words++;
}

static void
lay_out_point(struct ink_record_layout *layout, const struct ink_raster_key *raster)
{
   const bool fills_its_box = raster->shape != INK_POINT_DISC && !raster->multisample;

   add(layout, true, INK_FIELD_BOX_MIN, 2);
   add(layout, !fills_its_box || raster->has_sprite_coords, INK_FIELD_CENTER_X, 3);
   add(layout, raster->fades && !raster->shaded_once, INK_FIELD_FADE, 1);
   add(layout, raster->has_w && !raster->shaded_once, INK_FIELD_INVERSE_W, 1);
   add(layout, raster->from_polygon, INK_FIELD_FLAGS, 1);
}

static void
lay_out_line(struct ink_record_layout *layout, const struct ink_raster_key *raster)
{
   const bool aliased = raster->shape == INK_LINE_ALIASED;
   const bool weighs = raster->has_smooth_varyings || raster->carries_color;

   add(layout, !aliased, INK_FIELD_ORIGIN, 5);
   add(layout, aliased || raster->from_polygon || raster->stippled, INK_FIELD_FLAGS, 1);
   add(layout, aliased, INK_FIELD_START, 1);
   add(layout, aliased, INK_FIELD_DU, 2);
   add(layout, raster->has_depth, INK_FIELD_Z_SPAN, 1);
   add(layout, weighs, INK_FIELD_W_RATIO, 1);
   add(layout, raster->carries_color, INK_FIELD_COLOR, 4);
   add(layout, raster->has_smooth_varyings, INK_FIELD_VERTICES, 1);
   add(layout, raster->has_flat_varyings, INK_FIELD_PROVOKING, 1);
   add(layout, raster->has_w, INK_FIELD_INVERSE_W, 2);
   add(layout, raster->stippled, INK_FIELD_PHASE, 1);
}

static void
lay_out_triangle(struct ink_record_layout *layout, const struct ink_raster_key *raster)
{
   const bool weighs = raster->has_w || raster->has_smooth_varyings;

   add(layout, true, INK_FIELD_CORNERS, 6);
   add(layout, true, INK_FIELD_FLAGS, 1);
   add(layout, raster->smooth_polygon, INK_FIELD_OUTLINE, 1);
   add(layout, weighs, INK_FIELD_INVERSE_W, 3);
   add(layout, raster->has_depth, INK_FIELD_DZ_DX, 2);
   add(layout, raster->has_smooth_varyings, INK_FIELD_VERTICES, 1);
   add(layout, raster->has_smooth_varyings || raster->has_flat_varyings, INK_FIELD_PROVOKING, 1);
}

struct ink_record_layout
ink_record_layout(const struct ink_raster_key *raster)
{
   struct ink_record_layout layout = {0};
   memset(layout.word, -1, sizeof(layout.word));

   if (ink_is_point(raster->shape))
      lay_out_point(&layout, raster);
   else if (ink_is_line(raster->shape))
      lay_out_line(&layout, raster);
   else
      lay_out_triangle(&layout, raster);

   add(&layout, raster->has_depth, INK_FIELD_Z, 1);
   add(&layout, raster->offset, INK_FIELD_Z_OFFSET, 1);
   add(&layout, raster->has_id && !raster->shaded_once, INK_FIELD_ID, 1);
   assert(layout.words + raster->payload_words <= INK_MAX_RECORD_WORDS - 4);
   layout.payload = layout.words;
   layout.words = align(layout.words + raster->payload_words, 4);
   return layout;
}
