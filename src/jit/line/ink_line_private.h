/* SPDX-License-Identifier: MIT
 * What the emitters for lines share. Private to this folder.
 */
#ifndef INK_LINE_PRIVATE_H
#define INK_LINE_PRIVATE_H

#include "jit/line/ink_line.h"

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

   /* A carried colour's two halves at the start, and how much less they are at the end. */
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
void ink_fill_line_cells(struct ink_builder *b, const ink_value *record,
                         struct ink_projection *projection, ink_value kept,
                         struct ink_fragment steps[INK_CELL]);

/*
 * ink_line_coverage.c: which part of each pixel a line's rectangle covers
 */

/* A rectangle in each lane. */
struct ink_rectangle {
   ink_value origin[2]; /* less half a pixel, so that a pixel's number stands for its centre */
   ink_value direction[2];
   ink_value length, half_width;
   ink_value phase; /* in pixels, or NULL without stipple */
};

/* A place in the rectangle's own frame. */
struct ink_place {
   ink_value along, across;
};

struct ink_place ink_place_in(struct ink_builder *b, const struct ink_rectangle *rectangle,
                              ink_value x, ink_value y);

/* For placed cells, whose fragments lie in a row. */
void ink_rectangle_areas(struct ink_builder *b, const struct ink_rectangle *rectangle,
                         struct ink_fragment *steps);
void ink_rectangle_samples(struct ink_builder *b, const struct ink_rectangle *rectangle,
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

/* The first group from this one on that is kept, or that is not; at most 16 further. */
ink_value ink_next_group(struct ink_builder *b, ink_value group, bool kept);

/* The counter at a group's start. */
ink_value ink_group_start(struct ink_builder *b, ink_value group);

#endif
