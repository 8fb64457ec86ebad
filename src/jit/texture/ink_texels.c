/* SPDX-License-Identifier: MIT
 * Loads texels lane by lane, which is quicker than the gather instructions of most CPUs. It reads
 * no byte more than it is asked for.
 */
#include "jit/texture/ink_texels.h"

#include "abi/ink_format_kind.h"
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"
#include "jit/texture/ink_decoded_texels.h"

/* Two at a time, since the load ports are the busy ones. */
static void
read_offsets(struct ink_builder *b, ink_value memory, struct ink_places *places)
{
   for (size_t lane = 0; lane < b->lanes; lane += 2) {
      ink_value two = ink_freeze(b, ink_load(b, b->i64, ink_offset(b, memory, 4 * lane)));
      places->scalars[lane] = ink_and(b, two, UINT32_MAX);
      places->scalars[lane + 1] = ink_ushr(b, two, 32);
   }
}

struct ink_places
ink_places_at(struct ink_builder *b, ink_value base, ink_value offsets)
{
   struct ink_places places = {.base = base};
   if (ink_element_type(offsets) == b->i32) {
      read_offsets(b, ink_park(b, offsets), &places);
   } else {
      for (unsigned lane = 0; lane < b->lanes; lane++)
         places.scalars[lane] = ink_lane(b, offsets, lane);
   }
   return places;
}

struct ink_places
ink_places_beyond(struct ink_builder *b, const struct ink_places *places, ink_value distance)
{
   struct ink_places moved = *places;
   moved.base = ink_address(b, places->base, distance, 1);
   return moved;
}

void
ink_place_addresses(struct ink_builder *b, const struct ink_places *places,
                    ink_value addresses[INK_MAX_LANES])
{
   for (unsigned lane = 0; lane < b->lanes; lane++)
      addresses[lane] = ink_address(b, places->base, places->scalars[lane], 1);
}

/* Each goes straight from memory to the low end of its lane. */
static ink_value
gather_small(struct ink_builder *b, const ink_value *addresses, unsigned bytes)
{
   const unsigned per_word = 4 / bytes;
   ink_type type = bytes == 4 ? b->f32 : ink_int_type(b, 8 * bytes);
   ink_value groups[INK_MAX_LANES / 4] = {0};
   for (unsigned first = 0; first < b->lanes; first += 4) {
      ink_value group = ink_zero(b, ink_vector_type(type, 4 * per_word));
      for (unsigned i = 0; i < 4; i++)
         group =
            ink_set_lane(b, group, i * per_word, ink_load_fixed(b, type, addresses[first + i]));
      groups[first / 4] = ink_bitcast(b, group, ink_vector_type(b->i32, 4));
   }
   return ink_join(b, groups, b->lanes / 4);
}

struct ink_texel
ink_load_texel(struct ink_builder *b, const struct ink_places *places, unsigned bytes)
{
   ink_value addresses[INK_MAX_LANES] = {0};
   struct ink_texel texel = {0};
   ink_place_addresses(b, places, addresses);
   if (bytes <= 4)
      texel.words[0] = gather_small(b, addresses, bytes);
   else if (bytes <= 12)
      ink_gather_pairs(b, addresses, texel.words);
   else
      ink_gather_rows(b, addresses, texel.words, 4);
   if (bytes == 12)
      texel.words[2] = ink_gather_at(b, addresses, 8);
   return texel;
}

void
ink_load_texel_pair(struct ink_builder *b, const struct ink_places *places, unsigned bytes,
                    struct ink_texel pair[2])
{
   if (bytes == 16) {
      const struct ink_places next = ink_places_beyond(b, places, ink_int(b, bytes));
      pair[0] = ink_load_texel(b, places, bytes);
      pair[1] = ink_load_texel(b, &next, bytes);
      return;
   }

   pair[0] = ink_load_texel(b, places, 2 * bytes);
   const ink_value *words = pair[0].words;
   pair[1] = bytes == 8   ? (struct ink_texel){{words[2], words[3]}}
             : bytes == 4 ? (struct ink_texel){{words[1]}}
                          : (struct ink_texel){{ink_ushr(b, words[0], 8 * bytes)}};
}

/* Leaves the texel's words at `result`, a vector each. */
static void
load_scattered_to(struct ink_builder *b, const struct ink_lookup *lookup, ink_value base,
                  ink_value offsets, ink_value result)
{
   ink_label branch = NULL;
   if (lookup->key.unit.is_compressed) {
      branch = ink_if_rarely_begin(b, ink_not(b, ink_are_decoded(b, lookup, offsets)));
      ink_call_decoder(b, lookup, offsets, result);
      branch = ink_else(b, branch);
   }

   const struct ink_places places = ink_places_at(b, base, offsets);
   const struct ink_texel texel = ink_load_texel(b, &places, ink_texel_bytes(lookup));
   for (size_t word = 0; word < ink_format_words(ink_lookup_format(lookup)); word++)
      ink_store(b, ink_offset(b, result, word * 4 * b->lanes), texel.words[word]);
   if (branch)
      ink_if_end(b, branch);
}

void
ink_load_texels_in_turn(struct ink_builder *b, const struct ink_lookup *lookup, ink_value base,
                        const ink_value *offsets, unsigned count, struct ink_texel *texels)
{
   const unsigned words = ink_format_words(ink_lookup_format(lookup)), vector = 4 * b->lanes;
   const unsigned offset_words = ink_type_bits(ink_element_type(offsets[0])) / 32;
   ink_value all_offsets = ink_stack_words(b, count * offset_words * b->lanes);
   ink_value results = ink_stack_words(b, count * words * b->lanes);
   for (size_t i = 0; i < count; i++)
      ink_store(b, ink_offset(b, all_offsets, i * offset_words * vector), offsets[i]);

   INK_FOR(b, i, 0, count, 1) {
      ink_value own = ink_load_parked(b, ink_type_of(offsets[0]),
                                      ink_address(b, all_offsets, i, offset_words * vector));
      load_scattered_to(b, lookup, base, own, ink_address(b, results, i, words * vector));
   }
   for (size_t i = 0; i < (size_t)count * words; i++)
      texels[i / words].words[i % words] = ink_load_ints(b, ink_offset(b, results, i * vector));
}

static struct ink_texel
load_scattered(struct ink_builder *b, const struct ink_lookup *lookup, ink_value base,
               ink_value offsets)
{
   if (!lookup->key.unit.is_compressed) {
      const struct ink_places places = ink_places_at(b, base, offsets);
      return ink_load_texel(b, &places, ink_texel_bytes(lookup));
   }

   const unsigned words = ink_format_words(ink_lookup_format(lookup));
   ink_value result = ink_stack_words(b, words * b->lanes);
   load_scattered_to(b, lookup, base, offsets, result);
   struct ink_texel texel = {0};
   for (size_t word = 0; word < words; word++)
      texel.words[word] = ink_load_ints(b, ink_offset(b, result, word * 4 * b->lanes));
   return texel;
}

static unsigned
run_length(const struct ink_lookup *lookup)
{
   return lookup->key.has_quads ? 2 : 4;
}

bool
ink_tries_runs(const struct ink_builder *b, const struct ink_lookup *lookup)
{
   /* Runs of two save too little of a single load. */
   const bool pays = ink_interpolates(lookup) || !lookup->key.has_quads;
   return lookup->key.shortcuts && pays && ink_texel_bytes(lookup) <= 4 &&
          ink_lookup_axes(lookup) == 2 && !ink_is_cube(lookup->key.unit.target) &&
          !ink_has_mipmaps(lookup) && !lookup->sample && !lookup->key.unit.is_large;
}

void
ink_go_to_unless_runs(struct ink_builder *b, const struct ink_lookup *lookup, ink_value offsets,
                      ink_label label)
{
   const int length = (int)run_length(lookup);
   int leaders[INK_MAX_LANES], distances[INK_MAX_LANES];
   for (int lane = 0; lane < (int)b->lanes; lane++) {
      leaders[lane] = lane - lane % length;
      distances[lane] = lane % length * (int)ink_texel_bytes(lookup);
   }
   ink_value expected = ink_shuffle(b, offsets, NULL, leaders, b->lanes);
   ink_value strays = ink_ne(b, offsets, ink_add(b, expected, ink_ints(b, distances)));
   ink_go_to_unless(b, ink_not(b, ink_any(b, strays)), label);
   if (lookup->key.unit.is_compressed)
      ink_go_to_unless(b, ink_are_decoded(b, lookup, offsets), label);
}

struct ink_texel
ink_load_runs(struct ink_builder *b, const struct ink_lookup *lookup, ink_value base,
              ink_value offsets)
{
   const unsigned length = run_length(lookup);
   ink_type type = ink_vector_type(ink_int_type(b, 8 * ink_texel_bytes(lookup)), length);
   ink_value runs[INK_MAX_LANES / 2] = {0};
   for (unsigned first = 0; first < b->lanes; first += length) {
      ink_value offset = ink_zero_extend(b, ink_lane(b, offsets, first), b->i64);
      runs[first / length] = ink_load_fixed(b, type, ink_address(b, base, offset, 1));
   }
   return (struct ink_texel){{ink_zero_extend(b, ink_join(b, runs, b->lanes / length), b->i32)}};
}

struct ink_texel
ink_load_nearest(struct ink_builder *b, const struct ink_lookup *lookup, ink_value base,
                 ink_value offsets)
{
   if (!ink_tries_runs(b, lookup))
      return load_scattered(b, lookup, base, offsets);

   ink_value word = ink_variable(b, offsets);
   ink_label scattered = ink_new_label(b), done = ink_new_label(b);
   ink_go_to_unless_runs(b, lookup, offsets, scattered);
   ink_set(b, word, ink_load_runs(b, lookup, base, offsets).words[0]);
   ink_go_to(b, done);

   ink_if_end(b, scattered);
   ink_set(b, word, load_scattered(b, lookup, base, offsets).words[0]);
   ink_if_end(b, done);
   return (struct ink_texel){{ink_get(b, word)}};
}
