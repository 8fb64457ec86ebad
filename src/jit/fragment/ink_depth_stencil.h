/* SPDX-License-Identifier: MIT
 * The depth and stencil tests.
 */
#ifndef INK_DEPTH_STENCIL_H
#define INK_DEPTH_STENCIL_H

#include "jit/fragment/ink_fragment.h"
#include "jit/fragment/ink_pixels.h"

ink_value ink_clamped_depth(struct ink_builder *b, const struct ink_fragment *fragment);

/* Where all samples share z, replaces it by the value that the target stores. */
void ink_settle_depth(struct ink_builder *b, struct ink_fragment *fragment);

/* The lanes that would pass the depth test; nothing is written. */
ink_value ink_peek_depth(struct ink_builder *b, const struct ink_fragment *fragment,
                         const struct ink_pixels *pixels);

/* Tests and updates stencil and depth, and returns the lanes that pass. */
ink_value ink_test_depth_stencil(struct ink_builder *b, const struct ink_fragment *fragment,
                                 const struct ink_pixels *pixels);

/* Keeps the samples' z between these. The fragment has its offset already, if it gets one. */
void ink_bound_depth(struct ink_builder *b, struct ink_fragment *fragment, ink_value least,
                     ink_value most);

#endif
