/* SPDX-License-Identifier: MIT
 * The setup function: gathers each primitive's vertices, and stores its record and its tiles.
 * Its primitives have been through the clipper already.
 */
#include "jit/ink_flow.h"
#include "jit/ink_front.h"
#include "jit/ink_memory.h"

#define CALL(member) ink_member(b, b->call, struct ink_setup_call, member)

void
ink_put(struct ink_builder *b, struct ink_setup *setup, enum ink_field field, ink_value value)
{
   if (b->layout.word[field] >= 0)
      setup->words[b->layout.word[field]] = value;
}

ink_value
ink_pair(struct ink_builder *b, ink_value low, ink_value high)
{
   return ink_or(b, ink_and(b, low, 0xffff), ink_shl(b, high, 16));
}

ink_value
ink_to_pixels(struct ink_builder *b, ink_value fixed)
{
   return ink_mul(b, ink_to_float(b, fixed), 1.0 / INK_ONE);
}

int
ink_sample_reach(const struct ink_raster_key *raster)
{
   int reach = 0;
   for (unsigned s = 0; raster->multisample && s < raster->samples; s++) {
      const int8_t *offset = ink_sample_offset(raster->samples, s);
      reach = MAX3(reach, abs(offset[0]), abs(offset[1]));
   }
   return reach * (INK_ONE / 16);
}

void
ink_scissor_box(struct ink_builder *b, struct ink_setup *setup)
{
   ink_value low[2], high[2];
   for (unsigned axis = 0; axis < 2; axis++) {
      const bool points = ink_is_point(b->key->raster.shape);
      low[axis] =
         points ? ink_constant(b, point_scissor.min[axis]) : ink_constant(b, scissor.min[axis]);
      high[axis] =
         points ? ink_constant(b, point_scissor.max[axis]) : ink_constant(b, scissor.max[axis]);
   }

   for (unsigned axis = 0; axis < 2; axis++) {
      setup->min[axis] = ink_max(b, setup->min[axis], low[axis]);
      setup->max[axis] = ink_min(b, setup->max[axis], ink_sub(b, high[axis], 1));
      setup->live = ink_and(b, setup->live, ink_le(b, setup->min[axis], setup->max[axis]));
   }
}

void
ink_store_tiles(struct ink_builder *b, struct ink_setup *setup)
{
   /* With m = ~0, (y ^ m) + (height & m) is height - 1 - y. */
   ink_value mirror = ink_constant(b, upside_down);
   ink_value height = ink_and(b, ink_constant(b, height), mirror);
   ink_value one = ink_add(b, ink_xor(b, setup->min[1], mirror), height);
   ink_value other = ink_add(b, ink_xor(b, setup->max[1], mirror), height);
   ink_value bounds[] = {setup->min[0], ink_min(b, one, other), setup->max[0],
                         ink_max(b, one, other)};

   ink_value tiles = ink_int(b, 0);
   for (unsigned i = 0; i < 4; i++) {
      ink_value tile = ink_ushr(b, bounds[i], ink_constant(b, tile_shift));
      tiles = ink_or(b, tiles, ink_shl(b, tile, 8 * i));
   }
   ink_put_result(b, setup, tiles, ink_select(b, setup->live, tiles, INK_NO_TILES));
}

void
ink_store_records(struct ink_builder *b, struct ink_setup *setup)
{
   ink_put(b, setup, INK_FIELD_ID, ink_primitive_words(b, setup, id));
   ink_prefetch_rows(b, setup->destination, setup->first, b->layout.words);
   ink_value word = ink_mul(b, setup->first, b->layout.words);
   ink_store_rows(b, ink_entry(b, setup->results, struct ink_setup_results, records, word),
                  setup->words, b->layout.words);
}

static struct ink_vertex
gather_vertex(struct ink_builder *b, const struct ink_setup *setup, ink_value index)
{
   index = ink_select(b, setup->live, index, 0);
   ink_value addresses[INK_MAX_LANES], words[4];
   ink_lane_addresses(b, ink_offset(b, CALL(vertices), offsetof(struct ink_vertices, window)),
                      ink_mul(b, index, sizeof(struct ink_window_vertex)), 1, addresses);
   ink_gather_rows(b, addresses, words, 4);

   return (struct ink_vertex){
      .index = index,
      .x = ink_shr(b, words[0], INK_CODE_BITS),
      .y = ink_shr(b, words[1], INK_CODE_BITS),
      .z = ink_as_float(b, words[2]),
      .inverse_w = ink_as_float(b, words[3]),
      .sides = ink_and(b, words[0], INK_OUTSIDE_SIDES),
      .unclipped = ink_bool(b, true),
   };
}

static ink_value
gather_word(struct ink_builder *b, size_t offset, ink_value index)
{
   ink_value addresses[INK_MAX_LANES];
   ink_lane_addresses(b, ink_offset(b, CALL(vertices), offset), index, 4, addresses);
   return ink_as_float(b, ink_gather(b, addresses));
}

/* A polygon's corner has its own smooth varyings, and the polygon's flat ones. */
static void
set_up_corner(struct ink_builder *b, struct ink_setup *setup, const struct ink_vertex *vertex)
{
   const unsigned stride = ink_varying_stride(&b->key->varyings);
   ink_value provoking = ink_select(b, setup->live, ink_primitive_words(b, setup, provoking), 0);
   ink_value varyings[INK_MAX_VARYING_WORDS];

   uint8_t list[256];
   const unsigned count = ink_list_components(&b->key->varyings, list);
   for (unsigned i = 0; i < count; i++) {
      const bool flat = ink_has_component(&b->fragment_shader->flat, list[i] / 4, list[i] % 4);
      varyings[i] = gather_word(b, offsetof(struct ink_vertices, varyings),
                                ink_mad(b, flat ? provoking : vertex->index, stride, i));
   }

   ink_value size =
      gather_word(b, offsetof(struct ink_vertices, channel[INK_CHANNEL_POINT_SIZE]), vertex->index);
   ink_set_up_point(b, setup, vertex, size, varyings);
}

void
ink_emit_setup_function(struct ink_builder *b)
{
   const enum ink_shape shape = b->key->raster.shape;
   ink_value count = ink_member(b, CALL(primitives), struct ink_primitives, count);

   INK_FOR(b, i, 0, count, b->lanes) {
      ink_value live = ink_lt(b, ink_lane_index(b), ink_sub(b, count, i));
      struct ink_setup setup = {CALL(primitives), CALL(results), i, live, CALL(destination)};
      struct ink_vertex corners[] = {
         gather_vertex(b, &setup, ink_primitive_words(b, &setup, corner[0])),
         gather_vertex(b, &setup, ink_primitive_words(b, &setup, corner[1])),
         gather_vertex(b, &setup, ink_primitive_words(b, &setup, corner[2])),
      };

      if (ink_is_point(shape))
         set_up_corner(b, &setup, corners);
      else if (ink_is_line(shape))
         ink_set_up_line(b, &setup, corners);
      else
         ink_set_up_triangle(b, &setup, corners);
   }
}
