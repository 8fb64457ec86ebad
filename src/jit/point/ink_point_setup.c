/* SPDX-License-Identifier: MIT
 * A point's box of pixels and its record (OpenGL 2.1, sections 3.3.1 and 3.3.3).
 * Where its fragments all shade alike, the fragment shader runs here, a point in each lane.
 */
#include "jit/point/ink_point_private.h"

#include "jit/shader/ink_shader.h"

/* An odd square is centred on a pixel's centre, an even one on a corner. */
static void
aliased_span(struct ink_builder *b, ink_value center, ink_value width, ink_value *min,
             ink_value *max)
{
   ink_value extra = ink_sub(b, ink_convert(b, width, b->i32), 1);
   *min = ink_shr(b, ink_sub(b, center, ink_mul(b, extra, INK_HALF)), INK_SUBPIXEL_BITS);
   *max = ink_add(b, *min, extra);
}

/* The pixels with a centre, sample or corner in [center - width / 2, center + width / 2). */
static void
unrounded_span(struct ink_builder *b, ink_value center, ink_value width, ink_value *min,
               ink_value *max)
{
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   const int reach = ink_is_smooth(raster) ? INK_HALF - 1 : ink_sample_reach(raster);
   ink_value half = ink_mul(b, width, INK_HALF);
   ink_value low = ink_sub(b, center, ink_add(b, ink_floor_to_int(b, half), reach));
   ink_value high = ink_add(b, center, ink_add(b, ink_ceil_to_int(b, half), reach + !!reach));

   *min = ink_shr(b, ink_add(b, low, INK_HALF - 1), INK_SUBPIXEL_BITS);
   *max = ink_shr(b, ink_sub(b, high, INK_HALF + 1), INK_SUBPIXEL_BITS);
}

static void
fill_payload(struct ink_builder *b, struct ink_setup *setup, struct ink_fragment *fragment)
{
   ink_value *payload = setup->words + ink_layout(b)->payload;
   if (!ink_key(b)->raster.shaded_once) {
      memcpy(payload, fragment->varyings, ink_key(b)->raster.payload_words * sizeof(ink_value));
      return;
   }

   ink_shade(b, fragment);
   ink_save_colors(b, fragment, payload);
   setup->live = fragment->mask;
   ink_put(b, setup, INK_FIELD_Z, fragment->z);
}

static void
fill_record(struct ink_builder *b, struct ink_setup *setup, const struct ink_vertex *vertex,
            struct ink_point_size size, const ink_value *varyings)
{
   struct ink_fragment fragment = {
      .mask = setup->live,
      .z = vertex->z,
      .inverse_w = vertex->inverse_w,
      .id = ink_primitive_words(b, setup, id),
      .alpha_factor = size.fade,
   };
   memcpy(fragment.varyings, varyings,
          ink_count_components(&ink_key(b)->varyings) * sizeof(ink_value));

   if (ink_key(b)->raster.from_polygon) {
      ink_value flags = ink_primitive_words(b, setup, flags);
      fragment.back_face = ink_has_bits(b, flags, INK_FLAG_BACK_FACE);
      fragment.z =
         ink_add(b, fragment.z, ink_as_float(b, ink_primitive_words(b, setup, depth_offset)));
      ink_put(b, setup, INK_FIELD_FLAGS, flags);
   }

   ink_put(b, setup, INK_FIELD_BOX_MIN, ink_pair(b, setup->min[0], setup->min[1]));
   ink_put(b, setup, INK_FIELD_BOX_MAX, ink_pair(b, setup->max[0], setup->max[1]));
   ink_put(b, setup, INK_FIELD_CENTER_X, ink_to_pixels(b, vertex->x));
   ink_put(b, setup, INK_FIELD_CENTER_Y, ink_to_pixels(b, vertex->y));
   ink_put(b, setup, INK_FIELD_SIZE, size.width);
   ink_put(b, setup, INK_FIELD_FADE, size.fade);
   ink_put(b, setup, INK_FIELD_INVERSE_W, vertex->inverse_w);
   ink_put(b, setup, INK_FIELD_Z, fragment.z);
   fill_payload(b, setup, &fragment);
   ink_store_records(b, setup);
}

void
ink_set_up_point(struct ink_builder *b, struct ink_setup *setup, const struct ink_vertex *vertex,
                 ink_value written_size, const ink_value *varyings)
{
   const struct ink_point_size size = ink_derive_point_size(b, written_size);
   ink_value center[] = {vertex->x, vertex->y};

   setup->live = ink_and(b, setup->live, vertex->unclipped);
   if (!ink_key(b)->raster.keeps_visible_part)
      setup->live = ink_and(b, setup->live, ink_eq(b, vertex->sides, 0));

   for (unsigned axis = 0; axis < 2; axis++) {
      if (ink_key(b)->raster.shape == INK_POINT_ALIASED)
         aliased_span(b, center[axis], size.width, &setup->min[axis], &setup->max[axis]);
      else
         unrounded_span(b, center[axis], size.width, &setup->min[axis], &setup->max[axis]);
   }
   ink_scissor_box(b, setup);
   ink_store_tiles(b, setup);

   INK_IF(b, ink_any(b, setup->live)) {
      fill_record(b, setup, vertex, size, varyings);
      if (ink_key(b)->raster.shaded_once && ink_fn(b)->fragment_shader->discards)
         ink_store_tiles(b, setup);
   }
}
