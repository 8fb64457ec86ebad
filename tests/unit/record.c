/* SPDX-License-Identifier: MIT
 * Record layouts: for every key, the fields fill the words before the payload, each once.
 */
#include <stdlib.h>

#include "abi/ink_record.h"
#include "support/check.h"

#define KEY_BITS 11

/* The flags that the layout depends on, one from each bit. */
static struct ink_raster_key
key_from_bits(enum ink_shape shape, unsigned bits)
{
   return (struct ink_raster_key){
      .shape = shape,
      .multisample = bits & 1,
      .has_depth = bits >> 1 & 1,
      .has_w = bits >> 2 & 1,
      .has_id = bits >> 3 & 1,
      .has_smooth_varyings = bits >> 4 & 1,
      .has_flat_varyings = bits >> 5 & 1,
      .has_sprite_coords = bits >> 6 & 1,
      .from_polygon = bits >> 7 & 1,
      .fades = bits >> 8 & 1,
      .shaded_once = bits >> 9 & 1,
      .stippled = bits >> 10 & 1,
   };
}

static void
check_layout(enum ink_shape shape, unsigned bits, unsigned payload_words)
{
   struct ink_raster_key key = key_from_bits(shape, bits);
   key.payload_words = payload_words;
   const struct ink_record_layout layout = ink_record_layout(&key);
#define REQUIRE(condition) CHECK(condition, "shape %d, flags 0x%x: not %s", shape, bits, #condition)

   uint64_t taken = 0;
   for (int field = 0; field < INK_FIELDS; field++) {
      if (layout.word[field] >= 0) {
         REQUIRE(layout.word[field] < layout.payload);
         REQUIRE(!(taken & BITFIELD64_BIT(layout.word[field])));
         taken |= BITFIELD64_BIT(layout.word[field]);
      }
   }
   REQUIRE(taken && taken == BITFIELD64_MASK(layout.payload));
   REQUIRE(layout.words == align(layout.payload + payload_words, 4));

   REQUIRE((layout.word[INK_FIELD_Z] >= 0) == key.has_depth);
   REQUIRE((layout.word[INK_FIELD_ID] >= 0) == (key.has_id && !key.shaded_once));
   REQUIRE((layout.word[INK_FIELD_PHASE] >= 0) == (key.stippled && ink_is_line(shape)));
#undef REQUIRE
}

/* A cloud's speed rests on the bytes that each point takes. */
static void
a_plain_point_fits_in_four_words(void)
{
   const struct ink_raster_key key = {
      .shape = INK_POINT_ALIASED, .has_depth = true, .shaded_once = true, .payload_words = 1};
   CHECK(ink_record_layout(&key).words <= 4, "%u words", ink_record_layout(&key).words);
}

int
main(void)
{
   static const unsigned point_payloads[] = {1, 2, 7, INK_MAX_VARYING_WORDS};
   for (int shape = INK_POINT_ALIASED; shape <= INK_TRIANGLE; shape++) {
      for (unsigned bits = 0; bits < 1 << KEY_BITS; bits++) {
         check_layout(shape, bits, 0);
         for (int i = 0; ink_is_point(shape) && i < COUNT_OF(point_payloads); i++)
            check_layout(shape, bits, point_payloads[i]);
      }
   }
   a_plain_point_fits_in_four_words();
   return EXIT_SUCCESS;
}
