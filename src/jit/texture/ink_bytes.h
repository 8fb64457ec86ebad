/* SPDX-License-Identifier: MIT
 * Filters 8-bit channels in 16-bit arithmetic.
 *
 * A "duo" is a vector with two channels in each lane, each as its byte times 128. A "weave" has the
 * same two channels of two texels as bytes: first channel left and right, then the second.
 */
#ifndef INK_BYTES_H
#define INK_BYTES_H

#include "jit/texture/ink_texels.h"

/* Along x, along the other axes. */
#define INK_ROW_WEIGHT_BITS  7
#define INK_BYTE_WEIGHT_BITS 8

/* The second is NULL for texels of one or two bytes. */
struct ink_weaves {
   ink_value of[2];
};

struct ink_weaves ink_weave(struct ink_builder *b, ink_value left, ink_value right, unsigned bytes);
struct ink_weaves ink_load_weaves(struct ink_builder *b, const struct ink_places *places,
                                  unsigned bytes);

/* The linear filter, from 1, 2 or 4 rows, for each axis's weight. Returns a duo. */
ink_value ink_filter_weaves(struct ink_builder *b, const ink_value *rows, const ink_value *weights,
                            unsigned axes);

/* `share` is a float from 0 to 1, and both ends are exact. */
ink_value ink_mix_duos(struct ink_builder *b, ink_value from, ink_value to, ink_value share);

ink_value ink_duo_from_word(struct ink_builder *b, ink_value word, unsigned first_byte);
ink_value ink_duo_from_floats(struct ink_builder *b, ink_value low, ink_value high);
ink_value ink_duo_channel(struct ink_builder *b, ink_value duo, bool high);

/* Bytewise, of the words whose sum leaves one out. */
ink_value ink_mean_of_three(struct ink_builder *b, const ink_value words[4]);

#endif
