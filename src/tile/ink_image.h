/* SPDX-License-Identifier: MIT
 * The memory of a texture or a target: rows of pixels, with a pixel's samples side by side.
 *
 * The memory can be behind the picture in two ways: a scene may still be drawing into it, and its
 * ledger may have flags that stand in for some strips (ink_strips.h).
 *
 * Invariant: only a scene that has the image attached, and a copy that holds the lock, know of the
 * ledger. Everything else, a sampling scene included, goes through ink_image_acquire(), which waits
 * and settles: it writes the strips out in full. The ledger belongs to the running scene that
 * writes the image, and otherwise to whoever holds the lock.
 */
#ifndef INK_IMAGE_H
#define INK_IMAGE_H

#include <pthread.h>

#include "abi/ink_abi.h"
#include "runtime/ink_pool.h"
#include "tile/ink_strips.h"

/* Generated code may read this far past the end of an image that has its own memory. */
#define INK_IMAGE_PADDING 64

struct ink_level {
   size_t offset, row_stride, layer_stride;
};

/* Only an image of one level and layer has flags. */
struct ink_ledger {
   bool any;         /* false if no strip is owed or single */
   bool is_pristine; /* the memory is still as it was allocated */
   unsigned columns, bands;
   struct ink_clear_value owed;
   struct ink_stack_flags *stacks;
};

enum ink_access {
   INK_ACCESS_READ,
   INK_ACCESS_WRITE,
   INK_ACCESS_REPLACE, /* every byte is written, and none is read */
};

struct ink_image {
   uint8_t *data;
   void *allocation; /* NULL where the memory is someone else's */
   size_t size;
   unsigned width, height, samples;
   unsigned sample_bytes;
   struct ink_level levels[PIPE_MAX_TEXTURE_LEVELS];

   pthread_mutex_t lock;
   struct ink_ledger ledger;

   /* The pool's tickets for the last scenes that wrote it, and that used it at all. */
   atomic_uint_fast64_t last_write, last_use;

   /* The bound on the tiles of scenes that draw into it, which earlier ones have learnt. */
   atomic_uint largest_tile_shift;
};

/* Fills in all but `data`, and returns the bytes that it needs: 0 if they cannot be addressed. */
size_t ink_image_init(struct ink_image *image, const struct pipe_resource *description);

/* Gives it zeroed memory of its own. */
bool ink_image_allocate(struct ink_image *image);
void ink_image_finish(struct ink_image *image);

/* The bytes that the process has ever allocated for images, and those that it has now. */
uint64_t ink_image_bytes_ever(void);
uint64_t ink_image_bytes_now(void);

/* Waits for the scenes that keep the caller from reading the memory, or from writing it, and makes
 * it current.
 */
void ink_image_acquire(struct ink_image *image, struct ink_pool *pool, bool writes);

/* The same for one box of an image's only level, or of any level if it has several. */
void ink_image_acquire_box(struct ink_image *image, struct ink_pool *pool,
                           const struct pipe_box *box, enum ink_access access);

/* Records that the scene with this ticket samples the image, or that its shaders store to it. */
void ink_image_note_read(struct ink_image *image, uint64_t ticket);
void ink_image_note_write(struct ink_image *image, uint64_t ticket);

/* Around the start of a scene that has the image attached. The first waits for all other scenes
 * that use it, and keeps any more from starting; the second takes the new scene's ticket.
 */
void ink_image_lock(struct ink_image *image, struct ink_pool *pool);
void ink_image_unlock(struct ink_image *image, uint64_t ticket);

/* The rest need the lock, and no scene may be using the image. */
void ink_image_settle(struct ink_image *image, struct ink_pool *pool); /* for a writer */
void ink_image_settle_box(struct ink_image *image, struct ink_pool *pool,
                          const struct pipe_box *box, enum ink_access access);

/* Gets ready for flags to be set. Fails only for want of memory. */
bool ink_image_open_ledger(struct ink_image *image);

/* Clears these parts of all of an image whose ledger is open, without touching its memory. */
void ink_image_owe_clear(struct ink_image *image, const struct ink_clear_value *value,
                         unsigned parts);

static inline struct ink_stack_flags *
ink_stack_at(const struct ink_ledger *ledger, unsigned x, unsigned y)
{
   return &ledger->stacks[y / INK_STACK_HEIGHT * ledger->columns + x / INK_STRIP_WIDTH];
}

#endif
