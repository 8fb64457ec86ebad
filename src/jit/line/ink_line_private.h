/* SPDX-License-Identifier: MIT
 * What the emitters for lines share. Private to this folder.
 */
#ifndef INK_LINE_PRIVATE_H
#define INK_LINE_PRIVATE_H

#include "jit/line/ink_line.h"

/* From a whole pixel in fixed point to INK_FLAG_STARTS_EARLY. */
#define INK_EARLY_SHIFT 16
static_assert(INK_ONE << INK_EARLY_SHIFT == INK_FLAG_STARTS_EARLY, "the flag is that bit");

/* Varyings are found by steps from a line's start, where a distant start may have values so large
 * that they swamp the end's. So if the end's w is less than this share of the start's, the record
 * lists the varyings of the two ends the other way round.
 */
#define INK_DISTANT_START (1.0 / 256)

/*
 * ink_line_varyings.c
 */

/* Their values at the line's start, and the steps to its end. */
struct ink_varyings {
   ink_value first[INK_MAX_VARYING_WORDS];
   ink_value step[INK_MAX_VARYING_WORDS]; /* NULL for flat ones */

   /* A carried colour's two words at the start, and how much less they are at the end. */
   ink_value first_color[2], color_drop[2];
};

void ink_load_varyings(struct ink_builder *b, const ink_value *record,
                       struct ink_varyings *varyings);

/* The end's share at one place in each pixel. */
struct ink_weights {
   ink_value linear, perspective;
};

void ink_interpolate(struct ink_builder *b, const struct ink_varyings *varyings,
                     struct ink_weights weights, struct ink_fragment *fragment);

/*
 * ink_line.c: the data of the fragments, for aliased lines and rectangles alike
 */

/* What prepare() keeps of a line's ends. */
struct ink_line_ends {
   ink_value z, z_span, z_offset, z_min, z_max;
   ink_value inverse_w, inverse_w_span;
   ink_value w_ratio;
   ink_value id, flags;
   struct ink_varyings varyings;
};

void ink_prepare_ends(struct ink_builder *b, const ink_value *record, struct ink_line_ends *ends);

/* Where the centres of a cell's pixels project to, from 0 at the line's start to 1 at its end, and
 * how that changes from pixel to pixel along x and y.
 */
struct ink_projection {
   ink_value t[INK_CELL];
   ink_value per_pixel[2];
};

/* Gives the cells' fragments all but their pixels and coverage.
 *
 * `kept` is NULL unless the shader needs quads. Then it picks one fragment of each cell, and the
 * others become its helpers. It is found with its whole cell, so that it is rounded as ever.
 */
void ink_fill_line_cells(struct ink_builder *b, const struct ink_line_ends *line,
                         struct ink_projection *projection, ink_value kept,
                         struct ink_fragment steps[INK_CELL]);

/*
 * Which part of each pixel a line's rectangle covers
 */

/* A rectangle in each lane. */
struct ink_rectangle {
   ink_value origin[2]; /* less half a pixel, so that a pixel's number stands for its centre */
   ink_value direction[2];
   ink_value length;
   ink_value phase; /* in pixels, or NULL without stipple */
};

/* A place in the rectangle's own frame. */
struct ink_place {
   ink_value along, across;
};

static inline ink_value
ink_half_width(struct ink_builder *b)
{
   return ink_mul(b, ink_constant(b, line_width), 0.5);
}

/* Of a place that is so far from the rectangle's origin. */
static inline struct ink_place
ink_place_in(struct ink_builder *b, const struct ink_rectangle *r, ink_value x, ink_value y)
{
   return (struct ink_place){
      ink_mad(b, y, r->direction[1], ink_mul(b, x, r->direction[0])),
      ink_sub(b, ink_mul(b, y, r->direction[0]), ink_mul(b, x, r->direction[1]))};
}

/* ink_line_areas.c: what a smooth line's cells share */
struct ink_area_terms {
   ink_value dx, dy;            /* of the direction, without its signs, and never 0 */
   ink_value side_run, end_run; /* an edge's width for each unit of height */
   struct ink_slant slant;
};

void ink_prepare_areas(struct ink_builder *b, const struct ink_rectangle *rectangle,
                       struct ink_area_terms *terms);

/* For placed cells, whose fragments lie in a row around `center`. */
void ink_rectangle_areas(struct ink_builder *b, const struct ink_rectangle *rectangle,
                         const struct ink_area_terms *terms, struct ink_place center,
                         struct ink_fragment *steps);

/* ink_line_samples.c: the same for a multisampled line */
struct ink_sample_terms {
   ink_value across_scale;
   struct ink_place per_pixel, biases[INK_MAX_SAMPLES];
   ink_value length_limit;
   ink_value stipple_shifts[INK_MAX_SAMPLES]; /* in groups */
};

void ink_prepare_samples(struct ink_builder *b, const struct ink_rectangle *rectangle,
                         struct ink_sample_terms *terms);

/* `first` is the place of the cell's first pixel. */
void ink_rectangle_samples(struct ink_builder *b, const struct ink_rectangle *rectangle,
                           const struct ink_sample_terms *terms, struct ink_place first,
                           struct ink_fragment *steps);

/*
 * ink_line_stipple.c
 */

/* The stipple counter at the line's start, with INK_PHASE_BITS of fraction. */
ink_value ink_stipple_phase(struct ink_builder *b, const ink_value *record);

/* The counter is given as a float that holds a whole number. It is in one group, and the group's
 * number modulo 16 is its bit of the pattern.
 */
ink_value ink_stipple_group(struct ink_builder *b, ink_value counter);
ink_value ink_stipple_keeps(struct ink_builder *b, ink_value counter);

/* Whether anything is kept within a distance of under 3 pixels. */
ink_value ink_stipple_keeps_near(struct ink_builder *b, ink_value counter, ink_value distance);

/* The pattern within a few pixels of a place. */
struct ink_stipple_window {
   ink_value groups; /* a bit each, from the top down */
   ink_value place;  /* in groups from the first */
};

/* Here the counter has a fraction. The second takes a distance from it, in groups. */
struct ink_stipple_window ink_open_stipple(struct ink_builder *b, ink_value counter, double reach);
ink_value ink_window_keeps(struct ink_builder *b, struct ink_stipple_window window,
                           ink_value distance);

/* The first group from this one on that is kept, or that is not; at most 16 further. */
ink_value ink_next_group(struct ink_builder *b, ink_value group, bool kept);

/* The counter at a group's start. */
ink_value ink_group_start(struct ink_builder *b, ink_value group);

#endif
