/* SPDX-License-Identifier: MIT
 * The output merger: the stencil and depth tests, blending, and the write to the tile.
 *
 * Every route hands it groups, in the order of drawing. A group is a few fragments that are on
 * different pixels, so they can be merged at once. The merger takes a group in units: as many of
 * its fragments as have their samples in one vector. Without samples, most groups are one unit.
 */
#ifndef INK_MERGER_H
#define INK_MERGER_H

#include "jit/fragment/ink_fragment.h"
#include "jit/ir/ink_flow.h"

/* Whether a primitive covers places that are shifted from the centre of a group's first pixel. */
struct ink_late_coverage {
   ink_value (*covers)(struct ink_builder *b, const void *primitive, const ink_value shift[2]);
   const void *primitive;
};

/* The fragments lie in runs of neighbouring pixels along x. Each run is one load or store. */
struct ink_group {
   struct ink_fragment fragments; /* its vectors have `count` lanes */
   unsigned count, run_length;
   ink_value offsets[INK_MAX_LANES]; /* scalars: where each run starts in the tile's memory */

   /* Optional, where each run lies above the one before. It is asked once each lane holds a sample,
    * which saves making a mask of samples and taking it apart again.
    */
   struct ink_late_coverage coverage;
};

/* A sample in each lane. The lanes are `runs` runs of consecutive words, which do not overlap. */
struct ink_unit {
   struct ink_builder *builder; /* with as many lanes as the unit has */
   struct ink_fragment samples;
   unsigned runs;
   ink_value offsets[INK_MAX_LANES]; /* scalars: the pixel that each run is counted from */
   unsigned first_sample;            /* words from that pixel's first sample to the run's */
};

/* The tests, unless they came before the shader, and then the colours. */
void ink_merge(struct ink_builder *b, const struct ink_group *group);

/* The tests alone, before the shader. Returns a word for each fragment: its samples that passed or,
 * on a target without samples, 0 or ~0.
 */
ink_value ink_test_early(struct ink_builder *b, const struct ink_group *group);

/* A scalar: whether any sample would pass the depth test now. Nothing is written. */
ink_value ink_any_visible(struct ink_builder *b, const struct ink_group *group);

/*
 * The same in steps, for routes that keep or make their own masks of samples
 */

/* In fragments. */
unsigned ink_unit_size(const struct ink_builder *b, const struct ink_group *group);
void ink_take_unit(struct ink_builder *b, const struct ink_group *group, unsigned first,
                   struct ink_unit *unit);

void ink_merge_unit(const struct ink_unit *unit);

/* Each returns the lanes that pass. The first updates stencil, depth and the occlusion count. */
ink_value ink_test_unit(const struct ink_unit *unit);
ink_value ink_peek_depth(const struct ink_unit *unit);

#endif
