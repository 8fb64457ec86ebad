/* SPDX-License-Identifier: MIT
 * The nearest and the linear filter (OpenGL 4.6, section 8.14.2).
 *
 * The linear filter reads two texels from each of 1, 2 or 4 rows. It has three ways to get them,
 * and takes the quickest that all lanes allow:
 *
 *  - in runs, where no second texel has any weight and the first ones follow each other;
 *  - in pairs, with one load for both texels of a row;
 *  - apart, where a span crosses a cube's edge or a repeating texture's seam, or where a compressed
 *    texture is not yet decoded.
 *
 * With one level, all lanes' rows are equally far apart, so pairs need only one offset for each
 * lane. With mipmaps each row has its own anyway, and only the seam along x parts a span.
 */
#include "jit/texture/ink_probe.h"

#include "jit/ir/ink_flow.h"
#include "jit/texture/ink_bytes.h"
#include "jit/texture/ink_cube.h"
#include "jit/texture/ink_decoded_texels.h"
#include "jit/texture/ink_wrap.h"

#define MAX_ROWS 4

struct footprint {
   const struct ink_probe *probe;
   const struct ink_lookup *lookup;
   unsigned axes, rows, bytes;
   struct ink_span spans[3];
   ink_value offsets[MAX_ROWS]; /* of the first texel in each row */

   /* From a span's first texel to its second: a scalar where all lanes agree. It does not hold for
    * the parted lanes, which have a bit each; that word is NULL where there can be none.
    */
   ink_value steps[3], parted[3];
};

/* Doubles the offsets for each axis from `first_axis` on. */
static void
list_offsets(struct ink_builder *b, const struct footprint *f, unsigned first_axis,
             const ink_value steps[3], ink_value *offsets)
{
   offsets[0] = f->offsets[0];
   for (unsigned axis = first_axis, count = 1; axis < f->axes; axis++, count *= 2) {
      for (unsigned i = 0; i < count; i++)
         offsets[count + i] = ink_add(b, offsets[i], steps[axis]);
   }
}

/* From the last texel along an axis to the first. */
static ink_value
way_back(struct ink_builder *b, const struct ink_level_layout *level, unsigned axis)
{
   return ink_distance(b, ink_sub(b, 1, level->size[axis]), level->stride[axis]);
}

/* A row is padded, so it always has room for two. `distance` is that of the first texel from the
 * level's start.
 */
static void
find_step(struct ink_builder *b, struct footprint *f, unsigned axis, ink_value distance)
{
   const struct ink_span *span = &f->spans[axis];
   ink_value stride = f->probe->level.stride[axis], parted = NULL;
   ink_value last = ink_sub(b, f->probe->level.size[axis], 1), has_two = ink_gt(b, last, 0);
   f->steps[axis] = axis ? ink_select(b, has_two, stride, 0) : stride;

   if (ink_is_seamless(f->lookup))
      parted = ink_not(b, ink_ult(b, span->first, last));
   else if (span->wraps && ink_width(stride))
      f->steps[axis] = ink_select(b, span->wraps, ink_neg(b, distance), stride);
   else if (span->wraps) /* The single row of a table needs no step, and so is not parted. */
      parted = axis ? ink_eq(b, span->first, ink_select(b, has_two, last, -1)) : span->wraps;
   f->parted[axis] = parted ? ink_mask_bits(b, parted) : NULL;
}

static struct footprint
find_footprint(struct ink_builder *b, const struct ink_probe *probe)
{
   const struct ink_lookup *lookup = probe->lookup;
   struct footprint f = {.probe = probe,
                         .lookup = lookup,
                         .axes = ink_lookup_axes(lookup),
                         .bytes = ink_texel_bytes(lookup),
                         .offsets[0] = probe->level.start};
   f.rows = 1u << (f.axes - 1);

   for (unsigned i = 0; i < f.axes; i++) {
      struct ink_axis axis = {i, probe->coords[i], probe->level.size[i]};
      if (ink_uses_duos(lookup))
         axis.weight_bits = i ? INK_BYTE_WEIGHT_BITS : INK_ROW_WEIGHT_BITS;
      f.spans[i] = ink_interpolates(lookup) ? ink_linear_span(b, lookup, &axis)
                                            : ink_nearest_span(b, lookup, &axis);
      ink_value distance = ink_distance(b, f.spans[i].first, probe->level.stride[i]);
      f.offsets[0] = ink_add(b, f.offsets[0], distance);
      find_step(b, &f, i, distance);
   }
   list_offsets(b, &f, 1, f.steps, f.offsets);
   return f;
}

static void
place_rows(struct ink_builder *b, const struct footprint *f, struct ink_places rows[MAX_ROWS])
{
   ink_value base = f->probe->level.base;
   rows[0] = ink_places_at(b, base, f->offsets[0]);
   for (unsigned axis = 1, count = 1; axis < f->axes; axis++, count *= 2) {
      for (unsigned i = 0; i < count; i++)
         rows[count + i] = ink_width(f->steps[axis])
                              ? ink_places_at(b, base, f->offsets[count + i])
                              : ink_places_beyond(b, &rows[i], f->steps[axis]);
   }
}

static struct ink_color
filter_weaves(struct ink_builder *b, const struct footprint *f, const struct ink_weaves *rows)
{
   const ink_value weights[] = {f->spans[0].weight, f->spans[1].weight, f->spans[2].weight};
   struct ink_color color = {0};
   for (unsigned part = 0; part < 2 && rows[0].of[part]; part++) {
      const ink_value weaves[] = {rows[0].of[part], rows[1].of[part], rows[2].of[part],
                                  rows[3].of[part]};
      color.parts[part] = ink_filter_weaves(b, weaves, weights, f->axes);
   }
   return color;
}

static struct ink_color
filter_colors(struct ink_builder *b, const struct footprint *f, struct ink_color *colors)
{
   for (unsigned axis = 0; axis < f->axes; axis++) {
      for (size_t i = 0; i < f->rows >> axis; i++)
         colors[i] =
            ink_mix_texels(b, f->lookup, colors[2 * i], colors[2 * i + 1], f->spans[axis].weight);
   }
   return colors[0];
}

/* The texel beyond a cube's corner is the mean of the other three. */
static void
fill_in_words(struct ink_builder *b, const ink_value missing[4], struct ink_texel texels[4])
{
   ink_value present[4];
   for (unsigned i = 0; i < 4; i++)
      present[i] = ink_select(b, missing[i], 0, texels[i].words[0]);
   ink_value mean = ink_mean_of_three(b, present);
   for (unsigned i = 0; i < 4; i++)
      texels[i].words[0] = ink_select(b, missing[i], mean, texels[i].words[0]);
}

/* The texels come row by row. `missing` is NULL but for a seamless cube. */
static struct ink_color
filter_texels(struct ink_builder *b, const struct footprint *f, struct ink_texel *texels,
              const ink_value *missing)
{
   if (ink_uses_duos(f->lookup)) {
      struct ink_weaves rows[MAX_ROWS] = {0};
      if (missing)
         fill_in_words(b, missing, texels);
      for (size_t i = 0; i < f->rows; i++)
         rows[i] = ink_weave(b, texels[2 * i].words[0], texels[2 * i + 1].words[0], f->bytes);
      return filter_weaves(b, f, rows);
   }

   struct ink_color colors[2 * MAX_ROWS] = {0};
   for (unsigned i = 0; i < 2 * f->rows; i++)
      colors[i] = ink_decode_texel(b, f->lookup, &texels[i]);
   if (missing)
      ink_fill_in_corner(b, missing, colors);
   return filter_colors(b, f, colors);
}

static struct ink_color
filter_in_pairs(struct ink_builder *b, const struct footprint *f)
{
   struct ink_places rows[MAX_ROWS];
   place_rows(b, f, rows);
   if (ink_uses_duos(f->lookup)) {
      struct ink_weaves weaves[MAX_ROWS] = {0};
      for (size_t i = 0; i < f->rows; i++)
         weaves[i] = ink_load_weaves(b, &rows[i], f->bytes);
      return filter_weaves(b, f, weaves);
   }

   struct ink_texel texels[2 * MAX_ROWS] = {0};
   for (size_t i = 0; i < f->rows; i++)
      ink_load_texel_pair(b, &rows[i], f->bytes, &texels[2 * i]);
   return filter_texels(b, f, texels, NULL);
}

static struct ink_color
filter_apart(struct ink_builder *b, const struct footprint *f)
{
   const struct ink_level_layout *level = &f->probe->level;
   struct ink_texel texels[2 * MAX_ROWS] = {0};
   if (ink_is_seamless(f->lookup)) {
      const struct ink_cube_texels found = ink_cross_edges(b, level, f->probe->face, f->spans);
      ink_load_texels_in_turn(b, f->lookup, level->base, found.offsets, 4, texels);
      return filter_texels(b, f, texels, found.missing);
   }

   ink_value offsets[2 * MAX_ROWS] = {0}, steps[3] = {0};
   for (unsigned axis = 0; axis < f->axes; axis++)
      steps[axis] = f->parted[axis] ? ink_select(b, ink_mask_from_bits(b, f->parted[axis]),
                                                 way_back(b, level, axis), f->steps[axis])
                                    : f->steps[axis];
   list_offsets(b, f, 0, steps, offsets);
   ink_load_texels_in_turn(b, f->lookup, level->base, offsets, 2 * f->rows, texels);
   return filter_texels(b, f, texels, NULL);
}

/* A scalar. `parted` has a bit for each lane. */
static ink_value
needs_texels_apart(struct ink_builder *b, const struct footprint *f, ink_value parted)
{
   ink_value any_parted = parted ? ink_ne(b, parted, 0) : ink_bool(b, false);
   if (!f->lookup->key.unit.is_compressed)
      return any_parted;

   /* Beyond a cube's face, even the first offset may lie outside the texture. */
   ink_value first =
      ink_is_seamless(f->lookup) ? ink_select(b, any_parted, 0, f->offsets[0]) : f->offsets[0];
   return ink_or(b, any_parted, ink_not(b, ink_are_decoded(b, f->lookup, first)));
}

static struct ink_color
filter_scattered(struct ink_builder *b, const struct footprint *f)
{
   ink_value parted = NULL;
   for (unsigned axis = 0; axis < f->axes; axis++) {
      if (f->parted[axis])
         parted = parted ? ink_or(b, parted, f->parted[axis]) : f->parted[axis];
   }
   const bool pairs_may_fail = parted || f->lookup->key.unit.is_compressed;
   if (!f->lookup->key.shortcuts)
      return filter_apart(b, f);
   if (!pairs_may_fail)
      return filter_in_pairs(b, f);

   const struct ink_color color = ink_color_variable(b, f->lookup, false);
   ink_label branch = ink_if_rarely_begin(b, needs_texels_apart(b, f, parted));
   ink_set_color(b, color, filter_apart(b, f));
   branch = ink_else(b, branch);
   ink_set_color(b, color, filter_in_pairs(b, f));
   ink_if_end(b, branch);
   return ink_get_color(b, color);
}

static struct ink_color
copy_runs(struct ink_builder *b, const struct footprint *f)
{
   const struct ink_texel texel = ink_load_runs(b, f->lookup, f->probe->level.base, f->offsets[0]);
   return ink_decode_texel(b, f->lookup, &texel);
}

/* A float weight is hardly ever zero, so only bytes try runs. */
static struct ink_color
filter_linearly(struct ink_builder *b, const struct footprint *f)
{
   if (!ink_uses_duos(f->lookup) || !ink_tries_runs(b, f->lookup))
      return filter_scattered(b, f);

   const struct ink_color color = ink_color_variable(b, f->lookup, false);
   ink_label scattered = ink_new_label(b), done = ink_new_label(b);
   ink_value weights = ink_or(b, f->spans[0].weight, f->spans[1].weight);
   ink_go_to_unless(b, ink_not(b, ink_any(b, ink_ne(b, weights, 0))), scattered);
   ink_go_to_unless_runs(b, f->lookup, f->offsets[0], scattered);
   ink_set_color(b, color, copy_runs(b, f));
   ink_go_to(b, done);

   ink_if_end(b, scattered);
   ink_set_color(b, color, filter_scattered(b, f));
   ink_if_end(b, done);
   return ink_get_color(b, color);
}

static struct ink_color
mix_in_border(struct ink_builder *b, const struct footprint *f, struct ink_color color)
{
   ink_value cover = NULL;
   for (unsigned axis = 0; axis < f->axes; axis++) {
      if (f->spans[axis].cover)
         cover = cover ? ink_mul(b, cover, f->spans[axis].cover) : f->spans[axis].cover;
   }
   return cover ? ink_mix_colors(b, f->lookup, ink_border_color(b, f->lookup), color, cover)
                : color;
}

struct ink_color
ink_take_probe(struct ink_builder *b, const struct ink_probe *probe)
{
   const struct footprint f = find_footprint(b, probe);
   if (ink_interpolates(f.lookup))
      return mix_in_border(b, &f, filter_linearly(b, &f));

   const struct ink_texel texel = ink_load_nearest(b, f.lookup, probe->level.base, f.offsets[0]);
   return mix_in_border(b, &f, ink_decode_texel(b, f.lookup, &texel));
}
