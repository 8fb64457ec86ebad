/* SPDX-License-Identifier: MIT
 * Decodes the blocks of compressed formats.
 */
#ifndef INK_CODECS_H
#define INK_CODECS_H

#include "util/format/u_format.h"

#define INK_COMPRESSED_BLOCK_HEIGHT 4
#define INK_MOST_DECODED_AT_ONCE    64 /* bytes of a row */

/* The plain format that holds a compressed one's texels exactly. */
enum pipe_format ink_decoded_format(enum pipe_format format);

/* One texel of a block. */
struct ink_block_texel {
   const uint8_t *block;
   unsigned x, y;
};

/* These take a linear format, and give the same texels. A run of blocks goes to four rows. A texel
 * on its own is padded with zeros.
 */
void ink_decode_blocks(enum pipe_format format, const uint8_t *blocks, unsigned count, uint8_t *to,
                       size_t stride);
void ink_decode_texels(enum pipe_format format, const struct ink_block_texel *places,
                       unsigned count, uint64_t *texels);

#endif
