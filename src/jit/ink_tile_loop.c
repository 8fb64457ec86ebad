/* SPDX-License-Identifier: MIT
 * The tile function: walks a run of records, and draws each with the loop for its shape.
 */
#include "jit/ink_tile_loop.h"

ink_value
ink_record_at(struct ink_builder *b, ink_value index)
{
   return ink_address(b, ink_tile_member(b, records), index, 4 * b->layout.words);
}

static ink_value
load_field(struct ink_builder *b, LLVMTypeRef type, ink_value record, enum ink_field field,
           size_t byte)
{
   if (b->layout.word[field] < 0)
      return NULL;
   return ink_load_fixed(b, type, ink_offset(b, record, 4 * (size_t)b->layout.word[field] + byte));
}

ink_value
ink_int_field(struct ink_builder *b, ink_value record, enum ink_field field)
{
   return load_field(b, b->i32, record, field, 0);
}

ink_value
ink_float_field(struct ink_builder *b, ink_value record, enum ink_field field)
{
   return load_field(b, b->f32, record, field, 0);
}

ink_value
ink_half_field(struct ink_builder *b, ink_value record, enum ink_field field, unsigned half)
{
   ink_value value = load_field(b, b->i16, record, field, sizeof(uint16_t) * half);
   return value ? ink_zero_extend(b, value, b->i32) : NULL;
}

ink_value
ink_clip_to_tile(struct ink_builder *b, struct ink_box *box)
{
   box->min[0] = ink_max(b, box->min[0], ink_tile_member(b, axis[0].min));
   box->min[1] = ink_max(b, box->min[1], ink_tile_member(b, axis[1].min));
   box->max[0] = ink_min(b, box->max[0], ink_tile_member(b, axis[0].max));
   box->max[1] = ink_min(b, box->max[1], ink_tile_member(b, axis[1].max));
   return ink_and(b, ink_lt(b, box->min[0], box->max[0]), ink_lt(b, box->min[1], box->max[1]));
}

ink_value
ink_first_block(struct ink_builder *b, const struct ink_block *block, ink_value min)
{
   return block->quads ? ink_and(b, min, ~1) : min;
}

ink_value
ink_within(struct ink_builder *b, ink_value x, ink_value min, ink_value max)
{
   return ink_and(b, ink_ge(b, x, min), ink_lt(b, x, max));
}

double
ink_sample_shift(const struct ink_builder *b, unsigned sample, unsigned axis)
{
   return ink_sample_offset(b->key->raster.samples, sample)[axis] / 16.0;
}

static void
prefetch_vertex(struct ink_builder *b, ink_value record)
{
   ink_value index = ink_half_field(b, record, INK_FIELD_VERTICES, 0);
   if (index) {
      ink_prefetch(b, ink_address(b, ink_tile_member(b, varyings), index,
                                  4 * ink_varying_stride(&b->key->varyings)));
   }
}

void
ink_emit_tile_function(struct ink_builder *b)
{
   const enum ink_shape shape = b->key->raster.shape;
   if (ink_is_point(shape)) {
      ink_emit_point_loop(b);
      return;
   }

   INK_FOR(b, i, 0, ink_tile_member(b, count), 1) {
      prefetch_vertex(b, ink_record_at(b, ink_add(b, i, INK_PREFETCH_DISTANCE)));
      if (shape == INK_LINE_ALIASED)
         ink_draw_aliased_line(b, ink_record_at(b, i));
      else if (shape == INK_LINE_RECTANGLE)
         ink_draw_line_rectangle(b, ink_record_at(b, i));
      else
         ink_draw_triangle(b, ink_record_at(b, i));
   }
}
