/* SPDX-License-Identifier: MIT
 * Converts between a format's 32-bit words and four channels, for vertices and for targets.
 * Channels are floats; those of an integer format hold the integer's bits.
 */
#ifndef INK_FORMAT_H
#define INK_FORMAT_H

#include "jit/ink_builder.h"
#include "util/format/u_format.h"

bool ink_can_unpack(enum pipe_format format);
bool ink_can_pack(enum pipe_format format);

/* Four linear bytes, with alpha or nothing in the last. */
bool ink_is_byte_color(enum pipe_format format);

static inline bool
ink_is_float_depth(enum pipe_format format)
{
   return format == PIPE_FORMAT_Z32_FLOAT || format == PIPE_FORMAT_Z32_FLOAT_S8X24_UINT;
}

static inline unsigned
ink_format_words(enum pipe_format format)
{
   return format == PIPE_FORMAT_NONE ? 0 : DIV_ROUND_UP(util_format_get_blocksize(format), 4);
}

/* A vertex array of doubles is fetched as floats. */
static inline enum pipe_format
ink_fetched_format(enum pipe_format format)
{
   switch (format) {
   case PIPE_FORMAT_R64_FLOAT:
      return PIPE_FORMAT_R32_FLOAT;
   case PIPE_FORMAT_R64G64_FLOAT:
      return PIPE_FORMAT_R32G32_FLOAT;
   case PIPE_FORMAT_R64G64B64_FLOAT:
      return PIPE_FORMAT_R32G32B32_FLOAT;
   case PIPE_FORMAT_R64G64B64A64_FLOAT:
      return PIPE_FORMAT_R32G32B32A32_FLOAT;
   default:
      return format;
   }
}

void ink_unpack(struct ink_builder *b, enum pipe_format format, const ink_value *words,
                ink_value rgba[4]);
void ink_pack(struct ink_builder *b, enum pipe_format format, const ink_value rgba[4],
              ink_value *words);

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
