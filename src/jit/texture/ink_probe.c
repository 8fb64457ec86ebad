/* SPDX-License-Identifier: MIT
 * The nearest and the linear filter (OpenGL 4.6, section 8.14.2).
 *
 * The linear filter reads two texels from each of 1, 2 or 4 rows. It has three ways to get them,
 * and takes the quickest that all lanes allow:
 *
 *  - in runs, where no second texel has any weight and the first ones follow each other;
 *  - in pairs, with one load for both texels of a row;
 *  - apart, where a span crosses a cube's edge.
 *
 * On a repeating texture's seam, the two texels are a row's last and its first. Such a lane loads
 * the row's first pair with the other lanes, and the last texel afterwards.
 */
#include "jit/texture/ink_probe.h"

#include "jit/ir/ink_flow.h"
#include "jit/texture/ink_bytes.h"
#include "jit/texture/ink_cube.h"
#include "jit/texture/ink_wrap.h"

#define MAX_ROWS 4

struct footprint {
   const struct ink_probe *probe;
   const struct ink_lookup *lookup;
   unsigned axes, rows, bytes;
   struct ink_span spans[3];
   ink_value distances[3]; /* of the first texel from the level's start, along each axis */
   ink_value offset;       /* of the first texel */
};

static struct footprint
find_footprint(struct ink_builder *b, const struct ink_probe *probe)
{
   const struct ink_lookup *lookup = probe->lookup;
   struct footprint f = {.probe = probe,
                         .lookup = lookup,
                         .axes = ink_lookup_axes(lookup),
                         .bytes = ink_texel_bytes(lookup),
                         .offset = probe->level.start};
   f.rows = 1u << (f.axes - 1);

   for (unsigned i = 0; i < f.axes; i++) {
      struct ink_axis axis = {i, probe->coords[i], probe->level.size[i]};
      if (ink_uses_duos(lookup))
         axis.weight_bits = i ? INK_BYTE_WEIGHT_BITS : INK_ROW_WEIGHT_BITS;
      f.spans[i] = ink_interpolates(lookup) ? ink_linear_span(b, lookup, &axis)
                                            : ink_nearest_span(b, lookup, &axis);
      f.distances[i] = ink_mul(b, f.spans[i].first, probe->level.stride[i]);
      f.offset = ink_add(b, f.offset, f.distances[i]);
   }
   return f;
}

/* From a span's first texel to its second. A row is padded, so it always has room for two. */
static ink_value
step_along(struct ink_builder *b, const struct footprint *f, unsigned axis)
{
   const struct ink_level_layout *level = &f->probe->level;
   if (f->spans[axis].wraps)
      return ink_select(b, f->spans[axis].wraps, ink_neg(b, f->distances[axis]),
                        level->stride[axis]);
   return axis ? ink_select(b, ink_gt(b, level->size[axis], 1), level->stride[axis], 0)
               : level->stride[0];
}

static void
find_rows(struct ink_builder *b, const struct footprint *f, ink_value offset,
          struct ink_places rows[MAX_ROWS])
{
   rows[0] = ink_places_at(b, f->probe->level.base, offset);
   for (unsigned axis = 1, count = 1; axis < f->axes; axis++, count *= 2) {
      ink_value step = step_along(b, f, axis);
      for (unsigned i = 0; i < count; i++)
         rows[count + i] = ink_places_beyond(b, &rows[i], step);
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
         colors[i] = ink_mix_texels(b, colors[2 * i], colors[2 * i + 1], f->spans[axis].weight);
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

static void
fill_in_colors(struct ink_builder *b, const ink_value missing[4], struct ink_color colors[4])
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
      fill_in_colors(b, missing, colors);
   return filter_colors(b, f, colors);
}

/* Both texels of a row: as weaves for bytes, otherwise the first one's words, then the second's. */
struct pair {
   ink_value values[8];
};

static struct pair
load_pair(struct ink_builder *b, const struct footprint *f, const struct ink_places *row)
{
   if (ink_uses_duos(f->lookup)) {
      const struct ink_weaves weaves = ink_load_weaves(b, row, f->bytes);
      return (struct pair){{weaves.of[0], weaves.of[1]}};
   }
   struct ink_texel texels[2];
   struct pair pair = {0};
   ink_load_texel_pair(b, row, f->bytes, texels);
   for (unsigned i = 0; i < DIV_ROUND_UP(f->bytes, 4); i++) {
      pair.values[i] = texels[0].words[i];
      pair.values[4 + i] = texels[1].words[i];
   }
   return pair;
}

/* Makes a pair's first texel its second, behind a new one. */
static struct pair
push_texel(struct ink_builder *b, const struct footprint *f, struct pair pair,
           struct ink_texel texel)
{
   if (ink_uses_duos(f->lookup)) {
      const struct ink_weaves weaves = ink_push_into_weaves(
         b, (struct ink_weaves){{pair.values[0], pair.values[1]}}, texel.words[0], f->bytes);
      return (struct pair){{weaves.of[0], weaves.of[1]}};
   }
   for (unsigned i = 0; i < 4; i++) {
      pair.values[4 + i] = pair.values[i];
      pair.values[i] = texel.words[i];
   }
   return pair;
}

static void
mend_seam(struct ink_builder *b, const struct footprint *f, struct pair pairs[MAX_ROWS])
{
   ink_value wraps = f->spans[0].wraps;
   struct pair variables[MAX_ROWS] = {0};
   for (unsigned row = 0; row < f->rows; row++) {
      for (unsigned i = 0; i < ARRAY_SIZE(pairs->values); i++)
         variables[row].values[i] =
            pairs[row].values[i] ? ink_variable(b, pairs[row].values[i]) : NULL;
   }

   INK_IF_RARELY(b, ink_any(b, ink_and(b, wraps, ink_lt(b, f->lookup->live, 0)))) {
      struct ink_places rows[MAX_ROWS];
      find_rows(b, f, f->offset, rows);
      for (unsigned row = 0; row < f->rows; row++) {
         const struct pair mended =
            push_texel(b, f, pairs[row], ink_load_texel(b, &rows[row], f->bytes));
         for (unsigned i = 0; i < ARRAY_SIZE(pairs->values); i++) {
            if (mended.values[i])
               ink_set(b, variables[row].values[i],
                       ink_select(b, wraps, mended.values[i], pairs[row].values[i]));
         }
      }
   }

   for (unsigned row = 0; row < f->rows; row++) {
      for (unsigned i = 0; i < ARRAY_SIZE(pairs->values); i++)
         pairs[row].values[i] =
            variables[row].values[i] ? ink_get(b, variables[row].values[i]) : NULL;
   }
}

static struct ink_color
filter_in_pairs(struct ink_builder *b, const struct footprint *f)
{
   ink_value wraps = f->spans[0].wraps;
   struct ink_places rows[MAX_ROWS];
   struct pair pairs[MAX_ROWS] = {0};
   find_rows(b, f,
             wraps ? ink_sub(b, f->offset, ink_select(b, wraps, f->distances[0], 0)) : f->offset,
             rows);
   for (unsigned i = 0; i < f->rows; i++)
      pairs[i] = load_pair(b, f, &rows[i]);
   if (wraps)
      mend_seam(b, f, pairs);

   struct ink_weaves weaves[MAX_ROWS] = {0};
   struct ink_texel texels[2 * MAX_ROWS] = {0};
   for (size_t i = 0; i < f->rows; i++) {
      const ink_value *v = pairs[i].values;
      weaves[i] = (struct ink_weaves){{v[0], v[1]}};
      texels[2 * i] = (struct ink_texel){{v[0], v[1], v[2], v[3]}};
      texels[2 * i + 1] = (struct ink_texel){{v[4], v[5], v[6], v[7]}};
   }
   return ink_uses_duos(f->lookup) ? filter_weaves(b, f, weaves)
                                   : filter_texels(b, f, texels, NULL);
}

static struct ink_color
filter_apart(struct ink_builder *b, const struct footprint *f)
{
   const struct ink_level_layout *level = &f->probe->level;
   struct ink_texel texels[2 * MAX_ROWS] = {0};
   if (ink_is_seamless(f->lookup)) {
      const struct ink_cube_texels found = ink_cross_edges(b, level, f->probe->face, f->spans);
      ink_load_texels_in_turn(b, level->base, found.offsets, 4, f->bytes, texels);
      return filter_texels(b, f, texels, found.missing);
   }

   ink_value offsets[2 * MAX_ROWS] = {f->offset};
   for (unsigned axis = 0, count = 1; axis < f->axes; axis++, count *= 2) {
      ink_value step = step_along(b, f, axis);
      for (unsigned i = 0; i < count; i++)
         offsets[count + i] = ink_add(b, offsets[i], step);
   }
   ink_load_texels_in_turn(b, level->base, offsets, 2 * f->rows, f->bytes, texels);
   return filter_texels(b, f, texels, NULL);
}

static struct ink_color
filter_scattered(struct ink_builder *b, const struct footprint *f)
{
   const bool seamless = ink_is_seamless(f->lookup);
   if (!f->lookup->key.shortcuts || (seamless && b->quick))
      return filter_apart(b, f);
   if (!seamless)
      return filter_in_pairs(b, f);

   ink_value last = ink_sub(b, f->probe->level.size[0], 1);
   ink_value on_face =
      ink_and(b, ink_ult(b, f->spans[0].first, last), ink_ult(b, f->spans[1].first, last));
   const struct ink_color color = ink_color_variable(b, f->lookup);
   LLVMBasicBlockRef branch = ink_if_rarely_begin(b, ink_any(b, ink_not(b, on_face)));
   ink_set_color(b, color, filter_apart(b, f));
   branch = ink_else(b, branch);
   ink_set_color(b, color, filter_in_pairs(b, f));
   ink_if_end(b, branch);
   return ink_get_color(b, color);
}

static struct ink_color
copy_runs(struct ink_builder *b, const struct footprint *f)
{
   const struct ink_texel texel = ink_load_runs(b, f->lookup, f->probe->level.base, f->offset);
   return ink_decode_texel(b, f->lookup, &texel);
}

/* A float weight is hardly ever zero, so only bytes try runs. */
static struct ink_color
filter_linearly(struct ink_builder *b, const struct footprint *f)
{
   if (!ink_uses_duos(f->lookup) || !ink_tries_runs(b, f->lookup))
      return filter_scattered(b, f);

   const struct ink_color color = ink_color_variable(b, f->lookup);
   ink_value errors = ink_or(b, ink_run_errors(b, f->lookup, f->offset),
                             ink_or(b, f->spans[0].weight, f->spans[1].weight));
   LLVMBasicBlockRef branch = ink_if_begin(b, ink_any(b, ink_ne(b, errors, 0)));
   ink_set_color(b, color, filter_scattered(b, f));
   branch = ink_else(b, branch);
   ink_set_color(b, color, copy_runs(b, f));
   ink_if_end(b, branch);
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

   const struct ink_texel texel = ink_load_nearest(b, f.lookup, probe->level.base, f.offset);
   return mix_in_border(b, &f, ink_decode_texel(b, f.lookup, &texel));
}
