/* SPDX-License-Identifier: MIT
 * Reads and writes a tile's planes. No access is masked: one thread owns the tile, and an idle lane
 * that hangs over its edge falls in the margin.
 */
#include "jit/merger/ink_merger_private.h"

static ink_value
run_address(const struct ink_unit *unit, unsigned run, unsigned plane)
{
   struct ink_builder *b = unit->builder;
   const unsigned samples = ink_key(b)->raster.samples;
   ink_value first = ink_address(b, ink_tile_member(b, planes),
                                 ink_zero_extend(b, unit->offsets[run], b->i64), 4 * samples);
   return ink_offset(b, first,
                     sizeof(uint32_t) * (ink_plane_words(samples) * plane + unit->first_sample));
}

ink_value
ink_read_plane(const struct ink_unit *unit, unsigned plane)
{
   struct ink_builder *b = unit->builder;
   assert(unit->runs && b->lanes % unit->runs == 0);
   const unsigned length = b->lanes / unit->runs;
   ink_type type = length == 1 ? b->i32 : length == 2 ? b->f64 : ink_vector_type(b->i32, length);
   ink_value parts[INK_MAX_LANES];
   for (unsigned run = 0; run < unit->runs; run++)
      parts[run] = ink_load(b, type, run_address(unit, run, plane));
   return ink_bitcast(b, ink_join(b, parts, unit->runs), ink_vector_type(b->i32, b->lanes));
}

void
ink_write_plane(const struct ink_unit *unit, unsigned plane, ink_value value, ink_value mask,
                ink_value old)
{
   struct ink_builder *b = unit->builder;
   const unsigned length = b->lanes / unit->runs;
   value = ink_splat(b, ink_select(b, mask, value, old ? old : ink_read_plane(unit, plane)));
   if (length == 2)
      value = ink_bitcast(b, value, ink_vector_type(b->f64, unit->runs));
   for (unsigned run = 0; run < unit->runs; run++) {
      ink_store(b, run_address(unit, run, plane),
                length <= 2 ? ink_lane(b, value, run) : ink_slice(b, value, run * length, length));
   }
}
