/* SPDX-License-Identifier: MIT
 * What a fragment shader sees of its pixel's samples and of the target.
 */
#ifndef INK_SAMPLES_H
#define INK_SAMPLES_H

#include "jit/fragment/ink_fragment.h"

/* From the pixel's centre to the sample that is being shaded. NULL unless there is such a way. */
ink_value ink_own_sample_shift(struct ink_builder *b, unsigned axis);

/* To that sample, or else to a place among those that are covered. */
ink_value ink_centroid_shift(struct ink_builder *b, ink_value samples, unsigned axis);

/* Leaves the fragments only the samples that their shader is to run for. */
void ink_choose_samples(struct ink_builder *b, struct ink_fragment *fragment);

void ink_provide_samples(struct ink_builder *b, const struct ink_fragment *fragment,
                         ink_value inputs[][4]);

#endif
