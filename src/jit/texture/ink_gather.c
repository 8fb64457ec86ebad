/* SPDX-License-Identifier: MIT
 * Gathers from the first level (OpenGL 4.6, section 8.14.2 and table 8.21).
 */
#include "jit/texture/ink_gather.h"

#include "jit/texture/ink_color.h"
#include "jit/texture/ink_cube.h"

/* All of these take the four texels row by row. */
static void
load_colors(struct ink_builder *b, const struct ink_lookup *lookup,
            const struct ink_level_layout *level, const ink_value offsets[4],
            struct ink_color colors[4])
{
   struct ink_texel texels[4] = {0};
   ink_load_texels_in_turn(b, lookup, level->base, offsets, 4, texels);
   for (unsigned i = 0; i < 4; i++)
      colors[i] = ink_decode_texel(b, lookup, &texels[i]);
}

/* Integers have no mean, so beyond a corner they repeat one of the three texels. */
static void
gather_across_edges(struct ink_builder *b, const struct ink_lookup *lookup,
                    const struct ink_level_layout *level, ink_value face,
                    struct ink_color colors[4])
{
   struct ink_span spans[2];
   for (unsigned i = 0; i < 2; i++)
      spans[i] =
         ink_linear_span(b, lookup, &(struct ink_axis){i, lookup->coords[i], level->size[i]});

   const struct ink_cube_texels found = ink_cross_edges(b, level, face, spans);
   load_colors(b, lookup, level, found.offsets, colors);
   if (!util_format_is_pure_integer(ink_lookup_format(lookup)))
      ink_fill_in_corner(b, found.missing, colors);
}

static void
replace_with_border(struct ink_builder *b, const struct ink_lookup *lookup, ink_value is_border,
                    struct ink_color *color)
{
   const struct ink_color border = ink_border_color(b, lookup);
   INK_EACH_PART(i, border)
      color->parts[i] = ink_select(b, is_border, border.parts[i], color->parts[i]);
}

static void
gather_wrapped(struct ink_builder *b, const struct ink_lookup *lookup,
               const struct ink_level_layout *level, struct ink_color colors[4])
{
   struct ink_wrapped_index along[2][2];
   for (unsigned i = 0; i < 2; i++)
      ink_linear_indices(b, lookup, &(struct ink_axis){i, lookup->coords[i], level->size[i]},
                         along[i]);

   ink_value offsets[4];
   for (unsigned i = 0; i < 4; i++) {
      ink_value row = ink_advance(b, level->start, along[1][i / 2].index, level->stride[1]);
      offsets[i] = ink_advance(b, row, along[0][i % 2].index, level->stride[0]);
   }
   load_colors(b, lookup, level, offsets, colors);

   for (unsigned i = 0; i < 4; i++) {
      ink_value x = along[0][i % 2].is_border, y = along[1][i / 2].is_border;
      if (x || y)
         replace_with_border(b, lookup, x && y ? ink_or(b, x, y) : x ? x : y, &colors[i]);
   }
}

void
ink_gather_texels(struct ink_builder *b, const struct ink_lookup *lookup, ink_value result[4])
{
   assert(ink_lookup_axes(lookup) == 2 && ink_interpolates(lookup));
   struct ink_lookup flat = *lookup;
   ink_value face = ink_is_cube(lookup->key.unit.target) ? ink_project_to_face(b, &flat) : NULL;
   const struct ink_level_layout level =
      ink_find_level(b, &flat, NULL, ink_find_layer(b, &flat, face));

   struct ink_color colors[4];
   if (ink_is_seamless(lookup))
      gather_across_edges(b, &flat, &level, face, colors);
   else
      gather_wrapped(b, &flat, &level, colors);

   static const unsigned order[] = {2, 3, 1, 0};
   for (unsigned i = 0; i < 4; i++) {
      ink_value rgba[4];
      ink_color_to_rgba(b, lookup, colors[order[i]], rgba);
      result[i] = lookup->reference ? colors[order[i]].parts[0] : rgba[lookup->key.component];
   }
}
