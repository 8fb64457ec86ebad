/* SPDX-License-Identifier: MIT
 * The arithmetic is that of two x86 instructions, with equal forms for other CPUs. One multiplies
 * two bytes by their weights and adds them, which filters a row without any rounding. The other is
 * a rounded product of 16-bit fractions. Both take a whole weight only as a negative number.
 */
#include "jit/texture/ink_bytes.h"

#include "jit/ir/ink_memory.h"

#define DUO_ONE (255 << INK_ROW_WEIGHT_BITS)

static ink_value
as_elements(struct ink_builder *b, ink_value x, ink_type element)
{
   return ink_bitcast(b, x, ink_vector_type(element, 32 * b->lanes / ink_type_bits(element)));
}

/* The same order within every `period` bytes. Byte 4 * lanes is the first of `y`. */
static ink_value
shuffle_bytes(struct ink_builder *b, ink_value x, ink_value y, const int *order, int period)
{
   int picks[4 * INK_MAX_LANES];
   for (int i = 0; i < 4 * (int)b->lanes; i++)
      picks[i] = i - i % period + order[i % period];
   ink_value bytes = ink_shuffle(b, as_elements(b, x, b->i8), y ? as_elements(b, y, b->i8) : NULL,
                                 picks, 4 * b->lanes);
   return as_elements(b, bytes, b->i32);
}

static struct ink_weaves
weave_short_pair(struct ink_builder *b, ink_value pair, unsigned bytes)
{
   return (struct ink_weaves){
      {bytes == 1 ? pair : shuffle_bytes(b, pair, NULL, (int[]){0, 2, 1, 3}, 4)}};
}

struct ink_weaves
ink_weave(struct ink_builder *b, ink_value left, ink_value right, unsigned bytes)
{
   if (bytes < 4)
      return weave_short_pair(b, ink_or(b, left, ink_shl(b, right, 8 * bytes)), bytes);

   ink_value halves[2];
   for (int half = 0; half < 2; half++) {
      int order[16];
      for (int i = 0; i < 16; i++)
         order[i] = i % 2 * 4 * (int)b->lanes + 8 * half + i / 2;
      halves[half] = shuffle_bytes(b, left, right, order, 16);
   }
   struct ink_weaves weaves;
   ink_unzip_pairs(b, halves, weaves.of);
   return weaves;
}

struct ink_weaves
ink_load_weaves(struct ink_builder *b, const struct ink_places *places, unsigned bytes)
{
   if (bytes < 4)
      return weave_short_pair(b, ink_load_texel(b, places, 2 * bytes).words[0], bytes);

   ink_value addresses[INK_MAX_LANES] = {0}, halves[2];
   ink_place_addresses(b, places, addresses);
   ink_gather_zipped_pairs(b, addresses, halves);
   for (unsigned half = 0; half < 2; half++)
      halves[half] = shuffle_bytes(b, halves[half], NULL, (int[]){0, 4, 1, 5, 2, 6, 3, 7}, 8);

   struct ink_weaves weaves;
   ink_unzip_pairs(b, halves, weaves.of);
   return weaves;
}

/* Minus the filtered row, as 16-bit elements. */
static ink_value
filter_row(struct ink_builder *b, ink_value weave, ink_value weight)
{
   if (ink_has_x86_intrinsics(b)) {
      /* From w and w to w - 128 and -w. */
      ink_value twice = as_elements(b, shuffle_bytes(b, weight, NULL, (int[4]){0}, 4), b->i16);
      ink_value weights = ink_add(b, ink_xor(b, twice, -0x80), 0x100);
      return ink_sum_byte_products(b, as_elements(b, weave, b->i8), as_elements(b, weights, b->i8));
   }
   weave = as_elements(b, weave, b->i16);
   weight = as_elements(b, ink_or(b, weight, ink_shl(b, weight, 16)), b->i16);
   ink_value left = ink_and(b, weave, 0xff), right = ink_ushr(b, weave, 8);
   return ink_sub(b, ink_mul(b, ink_sub(b, left, right), weight),
                  ink_shl(b, left, INK_ROW_WEIGHT_BITS));
}

static ink_value
as_fraction(struct ink_builder *b, ink_value weight)
{
   return ink_neg(b, ink_shl(b, weight, 15 - INK_BYTE_WEIGHT_BITS));
}

static ink_value
mix(struct ink_builder *b, ink_value from, ink_value to, ink_value fraction)
{
   return ink_add(b, from, ink_scale_pairs(b, ink_sub(b, from, to), fraction));
}

static ink_value
filter_plane(struct ink_builder *b, const ink_value rows[2], const ink_value weights[2])
{
   ink_value first = filter_row(b, rows[0], weights[0]),
             second = filter_row(b, rows[1], weights[0]);
   return ink_sub(b, ink_scale_pairs(b, ink_sub(b, second, first), as_fraction(b, weights[1])),
                  first);
}

ink_value
ink_filter_weaves(struct ink_builder *b, const ink_value *rows, const ink_value *weights,
                  unsigned axes)
{
   ink_value duo =
      axes == 1 ? ink_neg(b, filter_row(b, rows[0], weights[0])) : filter_plane(b, rows, weights);
   if (axes == 3)
      duo = mix(b, duo, filter_plane(b, rows + 2, weights), as_fraction(b, weights[2]));
   return as_elements(b, duo, b->i32);
}

ink_value
ink_mix_duos(struct ink_builder *b, ink_value from, ink_value to, ink_value share)
{
   ink_value fraction = ink_round_to_int(b, ink_splat(b, ink_mul(b, share, -32768)));
   return as_elements(b, mix(b, as_elements(b, from, b->i16), as_elements(b, to, b->i16), fraction),
                      b->i32);
}

ink_value
ink_duo_from_word(struct ink_builder *b, ink_value word, unsigned first_byte)
{
   const int first = (int)first_byte, zero = 4 * (int)b->lanes;
   ink_value spread = shuffle_bytes(b, word, ink_zero(b, ink_type_of(word)),
                                    (int[]){first, zero, first + 1, zero}, 4);
   return ink_shl(b, spread, INK_ROW_WEIGHT_BITS);
}

ink_value
ink_duo_from_floats(struct ink_builder *b, ink_value low, ink_value high)
{
   low = ink_round_to_int(b, ink_splat(b, ink_mul(b, low, DUO_ONE)));
   high = ink_round_to_int(b, ink_splat(b, ink_mul(b, high, DUO_ONE)));
   return ink_or(b, low, ink_shl(b, high, 16));
}

ink_value
ink_duo_channel(struct ink_builder *b, ink_value duo, bool high)
{
   ink_value channel = high ? ink_ushr(b, duo, 16) : ink_and(b, duo, 0xffff);
   return ink_mul(b, ink_to_float(b, channel), 1.0 / DUO_ONE);
}

ink_value
ink_mean_of_three(struct ink_builder *b, const ink_value words[4])
{
   ink_value mean = ink_int(b, 0);
   for (unsigned shift = 0; shift < 16; shift += 8) {
      ink_value sums = ink_int(b, 0x00010001);
      for (unsigned i = 0; i < 4; i++)
         sums = ink_add(b, sums, ink_and(b, ink_ushr(b, words[i], shift), 0x00ff00ff));
      ink_value thirds = ink_div(b, as_elements(b, sums, b->i16), 3);
      mean = ink_or(b, mean, ink_shl(b, as_elements(b, thirds, b->i32), shift));
   }
   return mean;
}
