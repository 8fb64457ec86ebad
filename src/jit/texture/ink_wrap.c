/* SPDX-License-Identifier: MIT
 * Wrap modes (OpenGL 4.6, section 8.14.2 and table 8.20), applied to positions instead of indices.
 *
 * A mirror folds the position and then clamps it to the edge. A border clamps to the edge too, and
 * is mixed in afterwards: the filter is a product of its axes, so the texture's share is the
 * product of the spans' covers. Only a repeat ever parts a span's two texels.
 */
#include "jit/texture/ink_wrap.h"

/* In units of which a texel has `texel`, and the level `extent`. */
struct position {
   ink_value value, extent;
   double texel;
};

static enum pipe_tex_wrap
wrap_of(const struct ink_lookup *lookup, const struct ink_axis *axis)
{
   const enum pipe_tex_wrap wrap = lookup->key.unit.wrap[axis->number];
   if (ink_is_seamless(lookup) || wrap == PIPE_TEX_WRAP_CLAMP)
      return ink_interpolates(lookup) ? PIPE_TEX_WRAP_CLAMP : PIPE_TEX_WRAP_CLAMP_TO_EDGE;
   if (wrap == PIPE_TEX_WRAP_MIRROR_CLAMP && !ink_interpolates(lookup))
      return PIPE_TEX_WRAP_MIRROR_CLAMP_TO_EDGE;
   return wrap;
}

static bool
has_border(enum pipe_tex_wrap wrap)
{
   return wrap == PIPE_TEX_WRAP_CLAMP || wrap == PIPE_TEX_WRAP_CLAMP_TO_BORDER ||
          wrap == PIPE_TEX_WRAP_MIRROR_CLAMP || wrap == PIPE_TEX_WRAP_MIRROR_CLAMP_TO_BORDER;
}

static bool
is_power_of_two(const struct ink_lookup *lookup, const struct ink_axis *axis)
{
   return lookup->key.unit.powers_of_two >> axis->number & 1;
}

static ink_value
modulo(struct ink_builder *b, ink_value x, ink_value period)
{
   return ink_sub(b, x, ink_mul(b, ink_floor(b, ink_div(b, x, period)), period));
}

/* Within the first period, unless a mask will see to that. */
static struct position
find_position(struct ink_builder *b, const struct ink_lookup *lookup, const struct ink_axis *axis)
{
   const enum pipe_tex_wrap wrap = wrap_of(lookup, axis);
   const bool repeats = wrap == PIPE_TEX_WRAP_REPEAT && !is_power_of_two(lookup, axis);
   const double period = wrap == PIPE_TEX_WRAP_MIRROR_REPEAT ? 2 : repeats;
   ink_value offset = lookup->offsets[axis->number], coord = axis->coord;
   struct position p = {.texel = 1 << axis->weight_bits};
   p.extent = ink_to_float(b, ink_shl(b, axis->size, axis->weight_bits));

   const bool is_normalized = !lookup->key.unit.unnormalized;
   const bool wraps_early = is_normalized && !offset;
   if (period && wraps_early)
      coord = modulo(b, coord, ink_float(b, period));
   p.value = is_normalized ? ink_mul(b, coord, p.extent) : ink_mul(b, coord, p.texel);
   if (offset)
      p.value = ink_mad(b, ink_to_float(b, offset), p.texel, p.value);
   if (period && !wraps_early)
      p.value = modulo(b, p.value, ink_mul(b, p.extent, period));
   if (wrap == PIPE_TEX_WRAP_CLAMP)
      p.value = ink_clamp(b, p.value, 0, p.extent);
   else if (wrap == PIPE_TEX_WRAP_MIRROR_CLAMP)
      p.value = ink_clamp(b, p.value, ink_neg(b, p.extent), p.extent);
   return p;
}

static bool
is_mirror(enum pipe_tex_wrap wrap)
{
   return wrap == PIPE_TEX_WRAP_MIRROR_REPEAT || wrap == PIPE_TEX_WRAP_MIRROR_CLAMP ||
          wrap == PIPE_TEX_WRAP_MIRROR_CLAMP_TO_EDGE ||
          wrap == PIPE_TEX_WRAP_MIRROR_CLAMP_TO_BORDER;
}

static ink_value
fold(struct ink_builder *b, struct position p, enum pipe_tex_wrap wrap)
{
   return wrap == PIPE_TEX_WRAP_MIRROR_REPEAT
             ? ink_min(b, p.value, ink_sub(b, ink_add(b, p.extent, p.extent), p.value))
             : ink_abs(b, p.value);
}

static ink_value
repeat(struct ink_builder *b, const struct ink_lookup *lookup, const struct ink_axis *axis,
       ink_value index)
{
   ink_value last = ink_sub(b, axis->size, 1);
   return is_power_of_two(lookup, axis) ? ink_and(b, index, last) : ink_umin(b, index, last);
}

struct ink_span
ink_nearest_span(struct ink_builder *b, const struct ink_lookup *lookup,
                 const struct ink_axis *axis)
{
   const enum pipe_tex_wrap wrap = wrap_of(lookup, axis);
   struct position p = find_position(b, lookup, axis);
   if (wrap == PIPE_TEX_WRAP_REPEAT)
      return (struct ink_span){.first = repeat(b, lookup, axis, ink_floor_to_int(b, p.value))};

   if (is_mirror(wrap)) {
      /* A position on a texel's edge belongs to the next texel, in a mirror image too. */
      p.value = ink_add(b, ink_floor(b, p.value), 0.5);
      p.value = fold(b, p, wrap);
   }
   struct ink_span span = {
      .first = ink_convert(b, ink_clamp(b, p.value, 0, ink_sub(b, p.extent, 1)), b->i32)};
   if (has_border(wrap)) {
      ink_value inside = ink_and(b, ink_ge(b, p.value, 0), ink_lt(b, p.value, p.extent));
      span.cover = ink_select(b, inside, ink_float(b, 1), 0);
   }
   return span;
}

/* `from_centre` is measured from the centre of texel 0. */
static struct ink_span
split(struct ink_builder *b, ink_value from_centre, unsigned weight_bits)
{
   if (!weight_bits) {
      ink_value whole = ink_floor(b, from_centre);
      return (struct ink_span){.first = ink_convert(b, whole, b->i32),
                               .weight = ink_max(b, ink_sub(b, from_centre, whole), 0)};
   }
   ink_value fixed = ink_freeze(b, ink_round_to_int(b, from_centre));
   return (struct ink_span){.first = ink_shr(b, fixed, weight_bits),
                            .weight = ink_and(b, fixed, BITFIELD_MASK(weight_bits))};
}

/* The last texel is the second of its span, with the whole weight. */
static struct ink_span
split_within_edges(struct ink_builder *b, const struct ink_axis *axis, struct position p,
                   ink_value from_centre)
{
   const unsigned bits = axis->weight_bits;
   ink_value last_first = ink_max(b, ink_sub(b, axis->size, 2), 0);
   from_centre = ink_clamp(b, from_centre, 0, ink_sub(b, p.extent, p.texel));
   if (!bits) {
      ink_value first = ink_min(b, ink_convert(b, from_centre, b->i32), last_first);
      return (struct ink_span){.first = first,
                               .weight = ink_sub(b, from_centre, ink_to_float(b, first))};
   }
   ink_value fixed = ink_round_to_int(b, from_centre);
   ink_value first = ink_min(b, ink_ushr(b, fixed, bits), last_first);
   return (struct ink_span){.first = first, .weight = ink_sub(b, fixed, ink_shl(b, first, bits))};
}

struct ink_span
ink_linear_span(struct ink_builder *b, const struct ink_lookup *lookup, const struct ink_axis *axis)
{
   const enum pipe_tex_wrap wrap = wrap_of(lookup, axis);
   struct position p = find_position(b, lookup, axis);
   if (is_mirror(wrap))
      p.value = fold(b, p, wrap);

   ink_value from_centre = ink_sub(b, p.value, p.texel / 2);
   if (ink_is_seamless(lookup))
      return split(b, from_centre, axis->weight_bits);

   if (wrap == PIPE_TEX_WRAP_REPEAT) {
      struct ink_span span = split(b, from_centre, axis->weight_bits);
      span.first = repeat(b, lookup, axis, span.first);
      span.wraps = ink_eq(b, span.first, ink_sub(b, axis->size, 1));
      return span;
   }

   struct ink_span span = split_within_edges(b, axis, p, from_centre);
   if (has_border(wrap)) {
      ink_value from_edge = ink_sub(b, p.extent, p.value);
      if (!is_mirror(wrap))
         from_edge = ink_min(b, p.value, from_edge);
      span.cover = ink_clamp(b, ink_mad(b, from_edge, 1 / p.texel, 0.5), 0, 1);
   }
   return span;
}

static ink_value
mirror_index(struct ink_builder *b, ink_value index)
{
   return ink_max(b, index, ink_not(b, index));
}

/* An index that repeats is at most one beyond the first period, unless a mask will see to it. */
static struct ink_wrapped_index
wrap_index(struct ink_builder *b, const struct ink_lookup *lookup, const struct ink_axis *axis,
           ink_value index)
{
   const enum pipe_tex_wrap wrap = wrap_of(lookup, axis);
   ink_value last = ink_sub(b, axis->size, 1);
   if (wrap == PIPE_TEX_WRAP_REPEAT) {
      if (!is_power_of_two(lookup, axis))
         index = ink_select(b, ink_gt(b, index, last), 0, index);
      return (struct ink_wrapped_index){repeat(b, lookup, axis, index)};
   }

   if (is_mirror(wrap))
      index = mirror_index(b, index);
   if (wrap == PIPE_TEX_WRAP_MIRROR_REPEAT)
      index = ink_min(b, index, mirror_index(b, ink_sub(b, ink_add(b, axis->size, last), index)));
   return (struct ink_wrapped_index){ink_clamp(b, index, 0, last),
                                     has_border(wrap) ? ink_ult(b, last, index) : NULL};
}

void
ink_linear_indices(struct ink_builder *b, const struct ink_lookup *lookup,
                   const struct ink_axis *axis, struct ink_wrapped_index indices[2])
{
   assert(!axis->weight_bits && !ink_is_seamless(lookup));
   ink_value from_centre = ink_sub(b, find_position(b, lookup, axis).value, 0.5);
   ink_value first = ink_floor_to_int(b, ink_clamp(b, from_centre, -0x1p30, 0x1p30));
   for (int i = 0; i < 2; i++)
      indices[i] = wrap_index(b, lookup, axis, ink_add(b, first, i));
}
