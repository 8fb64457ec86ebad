/* SPDX-License-Identifier: MIT
 * The stages of the output merger. Private to this folder.
 */
#ifndef INK_MERGER_PRIVATE_H
#define INK_MERGER_PRIVATE_H

#include "jit/merger/ink_merger.h"

ink_value ink_read_plane(const struct ink_unit *unit, unsigned plane);

/* `old` is NULL, or what the plane held if it has been read since the last write. */
void ink_write_plane(const struct ink_unit *unit, unsigned plane, ink_value value, ink_value mask,
                     ink_value old);

/* Tests and updates stencil and depth, and returns the lanes that pass. */
ink_value ink_test_depth_stencil(const struct ink_unit *unit);

/* Blending or the logic op, the colour mask and the write. */
void ink_write_color(const struct ink_unit *unit, unsigned target, ink_value mask);

/* In floating point, for any format. */
void ink_blend(struct ink_builder *b, unsigned target, const ink_value source[4],
               const ink_value second_source[4], const ink_value destination[4],
               ink_value result[4]);

/* For colours that are four bytes in a word. */
ink_value ink_blend_bytes(struct ink_builder *b, unsigned target, ink_value source,
                          ink_value destination);

/* The blend colour, as bytes in a byte target's order. */
ink_value ink_blend_color_bytes(struct ink_builder *b, enum pipe_format format);

#endif
