/* SPDX-License-Identifier: MIT
 * The stages between the shader and the depth test, which all concern alpha.
 */
#ifndef INK_ALPHA_H
#define INK_ALPHA_H

#include "jit/fragment/ink_fragment.h"

/* Scales alpha, then alpha-to-coverage, alpha-to-one and the alpha test. */
void ink_apply_alpha(struct ink_builder *b, struct ink_fragment *fragment);

/* A shaded point's colours, to and from its record. */
void ink_save_colors(struct ink_builder *b, struct ink_fragment *fragment, ink_value *words);
void ink_restore_colors(struct ink_builder *b, struct ink_fragment *fragment,
                        const ink_value *words);

#endif
