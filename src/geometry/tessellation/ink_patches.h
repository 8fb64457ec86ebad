/* SPDX-License-Identifier: MIT
 * Patches between the control shader and the tessellator.
 *
 * How much a patch makes is known only after its control shader, which must run just once. So the
 * rounds of a tessellated draw take turns. The batches of a control round run the vertex and
 * control shaders, and fill a store of fixed size with the patches' records. Evaluation rounds then
 * empty it, in batches that are cut by what the patches will make: many small ones, or a part of
 * one.
 */
#ifndef INK_PATCHES_H
#define INK_PATCHES_H

#include "geometry/batch/ink_batch.h"
#include "geometry/tessellation/ink_pattern.h"

#define INK_STORE_WORDS   (1 << 19)
#define INK_STORE_PATCHES (1 << 15)

struct ink_patch_store {
   uint32_t vertices, record_words; /* of each patch */
   uint32_t capacity, per_control_batch;

   uint32_t count;
   bool evaluates;      /* in this round */
   uint32_t next, part; /* the first that no batch has taken */
   unsigned budget;     /* of an evaluation batch, in corners of primitives */

   uint32_t costs[INK_STORE_PATCHES]; /* in the same unit */
   alignas(64) uint32_t records[INK_STORE_WORDS];
};

/* Empties the store for a draw, and returns the budget of its splitter. */
unsigned ink_begin_patches(struct ink_patch_store *store, const struct ink_draw *draw);

/* Returns the cost of all the patches that wait, for choosing the budget. */
uint64_t ink_begin_patch_round(struct ink_patch_store *store);

/* Gives the batch its patches, and its pieces in a control round. False at the round's end. */
bool ink_plan_patch_batch(struct ink_patch_store *store, struct ink_splitter *splitter,
                          struct ink_batch *batch, struct ink_piece *pieces);

/* Runs a batch of a control round. */
void ink_control_patches(struct ink_batch *batch);

/*
 * The batches of an evaluation round: patches in, points, lines or triangles out
 */

/* Lists the batch's primitives, some at a time. During each call of `consume`, the batch has them
 * as one piece, and the workspace's slots are their corners.
 */
void ink_tessellate(struct ink_batch *batch, void (*consume)(struct ink_batch *));

/* Runs the evaluation shader on their vertices, and returns whether any needs clipping. */
bool ink_evaluate_vertices(struct ink_batch *batch);

#endif
