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

/* Small draws are binned later, so their pipelines and bindings must last as long as their scenes.
 * This bins them, and must be called before a scene is drawn. False if memory ran out.
 */
bool ink_front_end_finish(struct ink_front_end *front);

/* Before a mark is put in a scene: all later draws then come after it. */
void ink_front_end_mark(struct ink_front_end *front);

#endif
