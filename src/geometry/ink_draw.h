/* SPDX-License-Identifier: MIT
 * The front end as the context sees it: a pipeline and some elements in, bins out.
 */
#ifndef INK_DRAW_H
#define INK_DRAW_H

#include "geometry/batch/ink_pipeline.h"

struct ink_front_end;

struct ink_front_end *ink_front_end_create(struct ink_pool *pool, struct ink_stats *stats);
void ink_front_end_destroy(struct ink_front_end *front);

enum ink_draw_status {
   INK_DRAW_DONE,
   INK_DRAW_SCENE_FULL, /* give it another, and continue */
   INK_DRAW_NO_MEMORY,
};

/* The vertices have all been read when the draw is done, so their buffers need no tracking. */
void ink_draw_begin(struct ink_front_end *front, const struct ink_draw *draw);
enum ink_draw_status ink_draw_continue(struct ink_front_end *front);

/* Small draws wait to be binned together. This must be called before their pipeline changes, and
 * before their scene is drawn. False when memory runs out.
 */
bool ink_bin_merged(struct ink_front_end *front);

#endif
