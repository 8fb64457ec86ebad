/* SPDX-License-Identifier: MIT
 * Decodes ETC1, ETC2 and EAC.
 */
#ifndef INK_ETC_H
#define INK_ETC_H

#include "util/format/u_format.h"

/* To four rows of four texels: of 8-bit RGBA, or of one or two 16-bit channels. */
void ink_decode_etc_block(enum pipe_format format, const uint8_t *block, uint8_t *to,
                          size_t stride);

#endif
