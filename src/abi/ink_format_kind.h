/* SPDX-License-Identifier: MIT
 * What generated code can do with a format, and the room that it takes in a tile.
 */
#ifndef INK_FORMAT_KIND_H
#define INK_FORMAT_KIND_H

#include "util/format/u_format.h"

bool ink_can_unpack(enum pipe_format format);
bool ink_can_pack(enum pipe_format format);

/* A vertex array of doubles is fetched as floats. */
enum pipe_format ink_fetched_format(enum pipe_format format);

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

#endif
