/* SPDX-License-Identifier: MIT
 * A scene: the binned primitives and the clears of one pass over a framebuffer.
 *
 * The framebuffer is cut into square tiles. Setup turns a primitive into a record. The records that
 * one batch has for one tile are a run, and a bin is one worker's list of runs for one tile.
 * Invariant: sequence numbers rise along each bin, so merging a tile's bins gives the order of
 * drawing, whichever worker binned what. What comes between runs in every tile is a mark: a clear
 * of an attachment that has been drawn in, or a timestamp.
 */
#ifndef INK_SCENE_H
#define INK_SCENE_H

#include "abi/ink_routine.h"
#include "runtime/ink_arena.h"
#include "runtime/ink_options.h"
#include "runtime/ink_pool.h"
#include "runtime/ink_stats.h"
#include "tile/ink_image.h"

/* A scene is drawn once it holds this much, beside the block that each worker has open, so a draw
 * of any size needs no more. */
#define INK_SCENE_BUDGET (28u << 20)

#define INK_DEPTH_ATTACHMENT PIPE_MAX_COLOR_BUFS
#define INK_ATTACHMENTS      (PIPE_MAX_COLOR_BUFS + 1)

/* Beside the bits of the attachments that are written. */
#define INK_STENCIL_WRITTEN (1u << INK_ATTACHMENTS)

struct ink_attachment {
   struct ink_image *image; /* NULL for none */
   unsigned level, first_layer;
   bool has_metadata; /* it is the whole image, and only we can see its memory */
   bool streams;
   unsigned first_plane;

   /* The clears before anything is drawn, and those of all marks together. */
   struct ink_clear first_clear, later_clear;
};

struct ink_mark {
   struct ink_mark *next;
   uint32_t sequence; /* of the first run after it */
   unsigned attachment;
   struct ink_clear clear;

   void *timer;                     /* NULL for a clear; the owner's otherwise */
   atomic_int_fast64_t nanoseconds; /* that tiles have spent since the timestamp before */
};

struct ink_framebuffer {
   unsigned width, height, layers, samples;
   struct ink_attachment attachments[INK_ATTACHMENTS];
};

/* In place of an enum ink_shape, where a record does not show which pixels it touches. */
#define INK_NO_SHAPE UINT8_MAX

/* What a tile must know of a draw's state. */
struct ink_traits {
   uint32_t fast_paths; /* the flags of those in its code, for the statistics */
   uint8_t route;       /* enum ink_route */
   uint8_t shape;
   bool only_tests;
   bool only_colors;     /* it changes nothing else, and is not counted */
   bool may_cover;       /* it is also opaque, and of triangles whose samples all pass */
   bool is_opaque;       /* a sample that passes the tests keeps nothing of its old colours */
   bool may_deepen;      /* it may make a stored depth farther */
   uint8_t bounded_bits; /* of depth, if it has a use for bounds on them; or 0 */
   bool shades_quads;    /* and not rows */
   bool is_one_by_one;   /* a call may have only one record */
};

struct ink_tile_functions {
   struct ink_routine *function;
   struct ink_routine *listing; /* only for a deferred draw, whose `function` then shades */
   struct ink_traits traits;
};

/* What the runs from one call of setup have in common. */
struct ink_source {
   struct ink_routine *function, *listing;
   struct ink_traits traits;
   bool samples_target; /* perhaps; what was drawn before must then be in memory */
   const struct ink_constants *constants;
   const struct ink_scissor *scissor;
   const float *varyings;
   const uint32_t *outlines;
   const uint32_t *stipple_carry;
   atomic_uint_fast64_t *passed_samples;
   struct ink_watch *watch;

   /* For finding a record's first vertex ahead of time. */
   int8_t vertices_word;
   uint8_t record_words, varying_stride;

   int8_t id_word;
};

/* It leaves the thread charged to the source's program. */
static inline void
ink_call_source(const struct ink_source *source, struct ink_routine *routine,
                const struct ink_tile_call *call)
{
   if (ink_is_abandoned(source->watch))
      return;

   ink_charge_to(source->constants->account, INK_DRAWING);
   const uint32_t passed = ink_call_routine(routine, call, source->constants, NULL,
                                            source->constants->fragment.textures, source->watch);
   if (passed)
      *source->passed_samples += passed;
}

struct ink_run {
   struct ink_run *next;
   const struct ink_source *source;
   const uint32_t *records;
   uint32_t sequence; /* in the order of drawing */
   uint16_t count;
   uint16_t next_bytes; /* of the next run with its records, saturated */
};

struct ink_bin {
   struct ink_run *first, *last;

   /* The binner's, for the run that it is making. */
   uint32_t *next_record;
   uint32_t count;
};

/* Each worker appends to its own bins, so binning takes no lock. */
struct ink_scene_worker {
   alignas(64) struct ink_cursor cursor;
   int64_t busy_nanoseconds, longest_nanoseconds; /* of all its tiles, and of one */
   int64_t ended_at;
   struct ink_bin *bins;
   uint32_t *planes;
   bool has_binned, has_drawn;
   struct ink_strip_set blank[INK_ATTACHMENTS]; /* in its planes, once it has drawn a tile */
};

struct ink_scene {
   struct ink_framebuffer framebuffer;
   unsigned tile_shift, columns, rows, tiles;

   /* A bit for each attachment. */
   unsigned cleared, cleared_later, used, written, sampled, perhaps_sampled;
   bool has_runs;
   uint32_t next_sequence;
   struct ink_mark *marks, *last_mark;
   uint32_t covers_end; /* no run from this sequence number on may cover a tile */

   /* For a guess at the time that it takes to draw. */
   uint64_t vertices;
   float pixels, shading_nanoseconds;

   /* The workers whose bins are not empty, and the tiles to visit, unless that is all of them. */
   unsigned binner_count;
   uint8_t binners[INK_MAX_THREADS];
   uint32_t *listed_tiles;
   bool visits_all;

   struct ink_arena arena;
   struct ink_cursor cursor; /* of the thread that records */
   struct ink_stats *stats;
   uint32_t debug;
   struct ink_job job;

   unsigned worker_count;
   struct ink_scene_worker *workers;
   size_t bin_capacity, plane_capacity;
};

bool ink_scene_init(struct ink_scene *scene, struct ink_block_store *store, unsigned workers,
                    struct ink_stats *stats);
void ink_scene_finish(struct ink_scene *scene);

/* Readies an idle scene for a framebuffer. False when memory runs out. */
bool ink_scene_begin(struct ink_scene *scene, const struct ink_framebuffer *framebuffer);

/* These two come after all that has a sequence number so far. False when memory runs out. A cleared
 * attachment must not have been sampled.
 */
bool ink_scene_clear(struct ink_scene *scene, unsigned attachment, const struct ink_clear *clear);
bool ink_scene_add_timestamp(struct ink_scene *scene, void *timer);

/* For the thread that records, once a worker has added runs. */
static inline void
ink_scene_note_binner(struct ink_scene *scene, unsigned worker)
{
   assert(worker < scene->worker_count);
   if (!scene->workers[worker].has_binned)
      scene->binners[scene->binner_count++] = (uint8_t)worker;
   scene->has_runs = scene->workers[worker].has_binned = true;
}

static inline void *
ink_scene_alloc(struct ink_scene *scene, unsigned worker, size_t size)
{
   assert(worker < scene->worker_count);
   return ink_arena_alloc(&scene->arena, &scene->workers[worker].cursor, size);
}

/* For the thread that records, which may do so while workers bin. */
static inline void *
ink_scene_record(struct ink_scene *scene, size_t size)
{
   return ink_arena_alloc(&scene->arena, &scene->cursor, size);
}

static inline bool
ink_scene_is_full(const struct ink_scene *scene)
{
   return scene->arena.bytes >=
          INK_SCENE_BUDGET + (scene->worker_count + 1) * scene->arena.store->block_size;
}

/* Tiles are drawn in any order, and reach memory only at their end. So a draw cannot join a scene
 * if it samples an attachment that the scene changes, or writes one that the scene samples.
 *
 * Unless a texture barrier came before, a draw that only perhaps samples one may join. If it does
 * read that image, GL leaves the result undefined; it still sees its own pixel as the draws before
 * left it, which programs count on.
 */
static inline bool
ink_scene_conflicts(const struct ink_scene *scene, unsigned sampled, unsigned perhaps_sampled,
                    unsigned written, bool has_barrier)
{
   const unsigned if_barrier = has_barrier ? ~0u : 0;
   return ((sampled | perhaps_sampled) & (scene->cleared | scene->cleared_later)) ||
          ((sampled | (perhaps_sampled & if_barrier)) & scene->written) ||
          (written & (scene->sampled | (scene->perhaps_sampled & if_barrier)));
}

/* The time that the workers have spent on all its tiles and on the longest, once the ticket is
 * done. */
int64_t ink_scene_busy_nanoseconds(const struct ink_scene *scene);
int64_t ink_scene_longest_nanoseconds(const struct ink_scene *scene);

/* Makes the tiles of later scenes in this target smaller if one of its own tiles kept the other
 * workers waiting, and larger again if none came close.
 */
void ink_scene_adapt_tile_size(const struct ink_scene *scene);

/* Gives the memory back, once the ticket is done. */
void ink_scene_reset(struct ink_scene *scene);

/* Waits for other users of the attachments, and starts drawing. Returns the ticket. */
uint64_t ink_render_scene(struct ink_scene *scene, struct ink_pool *pool);

/* The runs that add to a counter of samples have their sequence numbers from `first` up to `end`.
 */
struct ink_counted_runs {
   uint32_t first, end;
   const atomic_uint_fast64_t *counter;
};

/* Draws the tiles that have such runs, until the counter is no longer 0. The scene may then be
 * recorded further. False, with nothing done, if it has clears that need all tiles drawn at once.
 */
bool ink_render_until_counted(struct ink_scene *scene, struct ink_pool *pool,
                              struct ink_counted_runs runs);

#endif
