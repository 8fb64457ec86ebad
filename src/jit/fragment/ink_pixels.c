/* SPDX-License-Identifier: MIT
 * Reads and writes a tile's planes. No access is masked: a tile has one owner, and a margin.
 */
#include "jit/fragment/ink_pixels.h"

#include "jit/fragment/ink_fields.h"
#include "jit/function/ink_function.h"

ink_value
ink_pixel_offset(struct ink_builder *b, ink_value x, ink_value y)
{
   return ink_add(b, ink_mad(b, y, ink_tile_member(b, axis[1].step), ink_tile_member(b, origin)),
                  x);
}

/* In the margin's second row, so that a quad fits whichever way is up. */
ink_value
ink_idle_offset(struct ink_builder *b, ink_value number)
{
   return ink_add(b, ink_and(b, number, 63), ink_tile_stride(ink_key(b)->raster.samples));
}

static ink_value
run_address(struct ink_builder *b, const struct ink_pixels *pixels, unsigned run, unsigned plane)
{
   const unsigned samples = ink_key(b)->raster.samples;
   ink_value first = ink_address(b, ink_tile_member(b, planes),
                                 ink_zero_extend(b, pixels->offsets[run], b->i64), 4 * samples);
   return ink_offset(b, first,
                     sizeof(uint32_t) * (ink_plane_words(samples) * plane + pixels->first_sample));
}

ink_value
ink_pixels_read(struct ink_builder *b, const struct ink_pixels *pixels, unsigned plane)
{
   const unsigned length = b->lanes / pixels->runs;
   ink_type type = length == 1 ? b->i32 : length == 2 ? b->f64 : ink_vector_type(b->i32, length);
   ink_value parts[INK_MAX_LANES];
   for (unsigned run = 0; run < pixels->runs; run++)
      parts[run] = ink_load(b, type, run_address(b, pixels, run, plane));
   return ink_bitcast(b, ink_join(b, parts, pixels->runs), ink_vector_type(b->i32, b->lanes));
}

void
ink_pixels_write(struct ink_builder *b, const struct ink_pixels *pixels, unsigned plane,
                 ink_value value, ink_value mask, ink_value old)
{
   const unsigned length = b->lanes / pixels->runs;
   value = ink_splat(b, ink_select(b, mask, value, old ? old : ink_pixels_read(b, pixels, plane)));
   if (length == 2)
      value = ink_bitcast(b, value, ink_vector_type(b->f64, pixels->runs));
   for (unsigned run = 0; run < pixels->runs; run++) {
      ink_store(b, run_address(b, pixels, run, plane),
                length <= 2 ? ink_lane(b, value, run) : ink_slice(b, value, run * length, length));
   }
}
