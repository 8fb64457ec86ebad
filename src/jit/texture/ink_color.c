/* SPDX-License-Identifier: MIT
 * Decodes, compares, mixes and swizzles texels (OpenGL 4.6, sections 8.23, 8.24 and 15.2.1).
 */
#include "jit/texture/ink_color.h"

#include "jit/format/ink_format.h"
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"
#include "jit/texture/ink_bytes.h"

#define NO_COMPONENT 4

static const struct util_format_description *
describe(const struct ink_lookup *lookup)
{
   return util_format_description(ink_lookup_format(lookup));
}

/* For each of red, green, blue and alpha, its channel or a constant. A view of depth and stencil
 * shows the depth.
 */
static const unsigned char *
format_swizzle(const struct ink_lookup *lookup)
{
   static const unsigned char one_channel[2][4] = {
      {PIPE_SWIZZLE_X, PIPE_SWIZZLE_X, PIPE_SWIZZLE_X, PIPE_SWIZZLE_1},
      {PIPE_SWIZZLE_Y, PIPE_SWIZZLE_Y, PIPE_SWIZZLE_Y, PIPE_SWIZZLE_1},
   };
   const struct util_format_description *desc = describe(lookup);
   if (desc->colorspace != UTIL_FORMAT_COLORSPACE_ZS)
      return desc->swizzle;

   const unsigned channel = desc->swizzle[!util_format_has_depth(desc)];
   assert(channel < ARRAY_SIZE(one_channel));
   return one_channel[channel];
}

static unsigned
component_of(const struct ink_lookup *lookup, unsigned channel)
{
   unsigned component = 0;
   while (component < NO_COMPONENT && format_swizzle(lookup)[component] != channel)
      component++;
   return component;
}

static const struct util_format_channel_description *
first_channel(const struct ink_lookup *lookup)
{
   return &describe(lookup)
              ->channel[util_format_get_first_non_void_channel(ink_lookup_format(lookup))];
}

bool
ink_uses_duos(const struct ink_lookup *lookup)
{
   const struct util_format_description *desc = describe(lookup);
   return ink_averages(lookup) && util_format_is_unorm8(desc) &&
          desc->colorspace == UTIL_FORMAT_COLORSPACE_RGB;
}

static bool
has_part(const struct ink_lookup *lookup, unsigned part)
{
   return ink_uses_duos(lookup) ? 2 * part < ink_texel_bytes(lookup)
                                : component_of(lookup, part) != NO_COMPONENT;
}

/* A table would cost a filter more loads than its texels do. This is within a sixteenth of a code,
 * and exact at 0 and 255.
 */
static ink_value
approximate_srgb(struct ink_builder *b, ink_value code)
{
   static const double coefficients[] = {-2.5963981e-11, 3.10951158e-8, 8.69669657e-6,
                                         1.08231718e-4, 1.08074e-3};
   ink_value x = ink_to_float(b, code), curve = ink_float(b, coefficients[0]);
   for (unsigned i = 1; i < ARRAY_SIZE(coefficients); i++)
      curve = ink_mad(b, curve, x, coefficients[i]);
   return ink_select(b, ink_gt(b, code, 10), curve, ink_mul(b, x, 1 / (255 * 12.92)));
}

static struct ink_color
from_rgba(struct ink_builder *b, const struct ink_lookup *lookup, const ink_value rgba[4])
{
   struct ink_color color = {0};
   for (unsigned i = 0; i < 4; i++) {
      if (has_part(lookup, i))
         color.parts[i] = ink_splat(b, rgba[component_of(lookup, i)]);
   }
   if (!lookup->reference)
      return color;

   ink_value reference =
      first_channel(lookup)->normalized ? ink_clamp(b, lookup->reference, 0, 1) : lookup->reference;
   ink_value passes = ink_compare(b, lookup->key.unit.compare_func, reference, color.parts[0]);
   color.parts[0] = ink_splat(b, ink_select(b, passes, ink_float(b, 1), 0));
   return color;
}

struct ink_color
ink_decode_texel(struct ink_builder *b, const struct ink_lookup *lookup,
                 const struct ink_texel *texel)
{
   const enum pipe_format format = ink_lookup_format(lookup);
   if (ink_uses_duos(lookup)) {
      return (struct ink_color){
         {ink_duo_from_word(b, texel->words[0], 0),
          has_part(lookup, 1) ? ink_duo_from_word(b, texel->words[0], 2) : NULL}};
   }

   const bool approximates = util_format_is_srgb(format) && ink_averages(lookup);
   ink_value rgba[4];
   ink_unpack(b, approximates ? util_format_linear(format) : format, texel->words, rgba);
   if (util_format_is_depth_or_stencil(format) && !util_format_has_depth(describe(lookup)))
      rgba[0] = rgba[1];
   for (unsigned c = 0; approximates && c < 3; c++) {
      const unsigned channel = format_swizzle(lookup)[c];
      if (channel <= PIPE_SWIZZLE_W)
         rgba[c] = approximate_srgb(b, ink_and(b, ink_ushr(b, texel->words[0], 8 * channel), 0xff));
   }
   return from_rgba(b, lookup, rgba);
}

struct ink_color
ink_border_color(struct ink_builder *b, const struct ink_lookup *lookup)
{
   ink_value rgba[NO_COMPONENT + 1] = {[NO_COMPONENT] = ink_float(b, 0)};
   for (unsigned c = 0; c < 4; c++)
      rgba[c] = ink_load_fixed(
         b, b->f32, ink_entry(b, lookup->texture, struct ink_texture, border, ink_int(b, c)));
   if (!ink_uses_duos(lookup))
      return from_rgba(b, lookup, rgba);

   struct ink_color color = {0};
   for (unsigned i = 0; has_part(lookup, i); i++)
      color.parts[i] = ink_duo_from_floats(b, rgba[component_of(lookup, 2 * i)],
                                           rgba[component_of(lookup, 2 * i + 1)]);
   return color;
}

/* Whether a mix with the share 0 or 1 is exact without any further care. */
static bool
has_plain_mean(const struct ink_lookup *lookup)
{
   return lookup->key.unit.reduction == PIPE_TEX_REDUCTION_WEIGHTED_AVERAGE &&
          (first_channel(lookup)->normalized || lookup->reference);
}

/* The mean is exact for two equal channels that are 0 or 1. */
static ink_value
reduce(struct ink_builder *b, const struct ink_lookup *lookup, ink_value from, ink_value to,
       ink_value share)
{
   switch (lookup->key.unit.reduction) {
   case PIPE_TEX_REDUCTION_MIN:
      return ink_min(b, from, to);
   case PIPE_TEX_REDUCTION_MAX:
      return ink_max(b, from, to);
   default:
      return ink_mad(b, from, ink_sub(b, 1, share), ink_mul(b, to, share));
   }
}

struct ink_color
ink_mix_colors(struct ink_builder *b, const struct ink_lookup *lookup, struct ink_color from,
               struct ink_color to, ink_value share)
{
   INK_EACH_PART(i, from) {
      ink_value mixed = ink_uses_duos(lookup)
                           ? ink_mix_duos(b, from.parts[i], to.parts[i], share)
                           : reduce(b, lookup, from.parts[i], to.parts[i], share);
      if (!has_plain_mean(lookup))
         mixed = ink_select(b, ink_eq(b, share, 0), from.parts[i],
                            ink_select(b, ink_eq(b, share, 1), to.parts[i], mixed));
      from.parts[i] = mixed;
   }
   return from;
}

/* Zeroing a texel without weight is a bitwise AND, which is quicker than choosing the other. */
struct ink_color
ink_mix_texels(struct ink_builder *b, const struct ink_lookup *lookup, struct ink_color from,
               struct ink_color to, ink_value share)
{
   if (has_plain_mean(lookup) || !ink_averages(lookup))
      return ink_mix_colors(b, lookup, from, to, share);

   ink_value needs_from = ink_ne(b, share, 1), needs_to = ink_ne(b, share, 0);
   INK_EACH_PART(i, from)
      from.parts[i] = reduce(b, lookup, ink_select(b, needs_from, from.parts[i], 0),
                             ink_select(b, needs_to, to.parts[i], 0), share);
   return from;
}

void
ink_fill_in_corner(struct ink_builder *b, const ink_value missing[4], struct ink_color colors[4])
{
   INK_EACH_PART(part, colors[0]) {
      ink_value sum = ink_float(b, 0);
      for (unsigned i = 0; i < 4; i++)
         sum = ink_add(b, sum, ink_select(b, missing[i], 0, colors[i].parts[part]));
      ink_value mean = ink_div(b, sum, 3);
      for (unsigned i = 0; i < 4; i++)
         colors[i].parts[part] = ink_select(b, missing[i], mean, colors[i].parts[part]);
   }
}

struct ink_color
ink_color_variable(struct ink_builder *b, const struct ink_lookup *lookup, bool starts_at_zero)
{
   const ink_type type = ink_vector_type(ink_uses_duos(lookup) ? b->i32 : b->f32, b->lanes);
   struct ink_color variable = {0};
   for (unsigned i = 0; i < 4; i++) {
      if (has_part(lookup, i))
         variable.parts[i] =
            ink_variable(b, starts_at_zero ? ink_zero(b, type) : ink_undefined(b, type));
   }
   return variable;
}

struct ink_color
ink_get_color(struct ink_builder *b, struct ink_color variable)
{
   INK_EACH_PART(i, variable)
      variable.parts[i] = ink_get(b, variable.parts[i]);
   return variable;
}

void
ink_set_color(struct ink_builder *b, struct ink_color variable, struct ink_color color)
{
   INK_EACH_PART(i, variable)
      ink_set(b, variable.parts[i], color.parts[i]);
}

void
ink_color_to_rgba(struct ink_builder *b, const struct ink_lookup *lookup, struct ink_color color,
                  ink_value rgba[4])
{
   unsigned char picks[4];
   util_format_compose_swizzles(format_swizzle(lookup), lookup->key.unit.swizzle, picks);

   for (unsigned c = 0; c < 4; c++) {
      const bool one = picks[c] == PIPE_SWIZZLE_1;
      if (picks[c] > PIPE_SWIZZLE_W)
         rgba[c] =
            ink_splat(b, first_channel(lookup)->pure_integer ? ink_as_float(b, ink_int(b, one))
                                                             : ink_float(b, one));
      else if (ink_uses_duos(lookup))
         rgba[c] = ink_duo_channel(b, color.parts[picks[c] / 2], picks[c] % 2);
      else
         rgba[c] = color.parts[picks[c]];
   }
}
