/* SPDX-License-Identifier: MIT
 * Converts between a format's 32-bit words and four channels, for vertices, textures, images and
 * targets. Channels are floats; those of an integer format hold the integer's bits.
 */
#ifndef INK_FORMAT_H
#define INK_FORMAT_H

#include "abi/ink_format_kind.h"
#include "jit/ir/ink_builder.h"

void ink_unpack(struct ink_builder *b, enum pipe_format format, const ink_value *words,
                ink_value rgba[4]);
void ink_pack(struct ink_builder *b, enum pipe_format format, const ink_value rgba[4],
              ink_value *words);

/* A half is in the low 16 bits of an integer; unpacking ignores the others. Packing rounds towards
 * zero, as Mesa packs a clear.
 */
ink_value ink_unpack_half(struct ink_builder *b, ink_value bits);
ink_value ink_pack_half(struct ink_builder *b, ink_value value);

/* Clamps to the range of a normalized format. */
ink_value ink_clamp_for(struct ink_builder *b, enum pipe_format format, ink_value channel);

/* For a byte colour: keeps alpha in the last byte, even where the format has none. */
ink_value ink_pack_bytes(struct ink_builder *b, enum pipe_format format, const ink_value rgba[4]);
void ink_unpack_bytes(struct ink_builder *b, enum pipe_format format, ink_value word,
                      ink_value rgba[4]);
ink_value ink_to_byte(struct ink_builder *b, ink_value channel);

/* The bits of a word that a colour mask lets through. */
uint32_t ink_writable_bits(enum pipe_format format, unsigned word, unsigned colormask);

#endif
