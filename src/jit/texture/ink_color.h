/* SPDX-License-Identifier: MIT
 * A colour on its way from the texels to the shader.
 */
#ifndef INK_COLOR_H
#define INK_COLOR_H

#include "jit/texture/ink_texels.h"

/* The format's channels in the order that it stores them, as floats, or as the duos of ink_bytes.h.
 * The result of a comparison takes the depth's place. A part that the lookup lacks is NULL.
 */
struct ink_color {
   ink_value parts[4];
};

/* NOLINTBEGIN(bugprone-macro-parentheses): `i` is declared. */
#define INK_EACH_PART(i, color)                                                                    \
   for (unsigned i = 0; i < 4; i++)                                                                \
      if ((color).parts[i])
/* NOLINTEND(bugprone-macro-parentheses) */

bool ink_uses_duos(const struct ink_lookup *lookup);

struct ink_color ink_decode_texel(struct ink_builder *b, const struct ink_lookup *lookup,
                                  const struct ink_texel *texel);
struct ink_color ink_border_color(struct ink_builder *b, const struct ink_lookup *lookup);

/* `share` is a float. At 0 and at 1 the other colour has no effect, even if it is infinite. Between
 * them, a sampler that takes the minimum or the maximum ignores it.
 */
struct ink_color ink_mix_colors(struct ink_builder *b, const struct ink_lookup *lookup,
                                struct ink_color from, struct ink_color to, ink_value share);

/* The same between two texels, as floats. It need not keep an integer's bits. */
struct ink_color ink_mix_texels(struct ink_builder *b, const struct ink_lookup *lookup,
                                struct ink_color from, struct ink_color to, ink_value share);

/* Of four texels around a cube's corner, the one that is missing is the mean of the others. */
void ink_fill_in_corner(struct ink_builder *b, const ink_value missing[4],
                        struct ink_color colors[4]);

/* Variables that hold a colour, which starts as zero. */
struct ink_color ink_color_variable(struct ink_builder *b, const struct ink_lookup *lookup,
                                    bool starts_at_zero);
struct ink_color ink_get_color(struct ink_builder *b, struct ink_color variable);
void ink_set_color(struct ink_builder *b, struct ink_color variable, struct ink_color color);

/* Applies the format's swizzle and the view's. */
void ink_color_to_rgba(struct ink_builder *b, const struct ink_lookup *lookup,
                       struct ink_color color, ink_value rgba[4]);

#endif
