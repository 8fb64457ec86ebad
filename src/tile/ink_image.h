/* SPDX-License-Identifier: MIT
 * The memory of a texture or a target: rows of pixels, with a pixel's samples side by side.
 *
 * The memory can be behind the picture in two ways: a scene may still be drawing into it, and a
 * clear may be owed, which means that tiles were marked as cleared and not yet filled.
 *
 * Invariant: only a scene that has the image attached knows of owed clears. Everything else, a
 * sampling scene included, goes through ink_image_acquire(), which waits and pays. The owed clear
 * belongs to the running scene that writes the image, and otherwise to whoever holds the lock.
 */
#ifndef INK_IMAGE_H
#define INK_IMAGE_H

#include <pthread.h>

#include "runtime/ink_pool.h"

/* Generated code may read this far past the end of an image that has its own memory. */
#define INK_IMAGE_PADDING 64
#include "abi/ink_abi.h"

struct ink_level {
   size_t offset, row_stride, layer_stride;
};

/* Tiles that were cleared and never drawn in, a flag each. */
struct ink_owed_clear {
   bool any;
   unsigned tile_shift, columns, rows;
   uint32_t value[4];
   uint8_t *tiles;
};

struct ink_image {
   uint8_t *data;
   void *allocation; /* NULL where the memory is someone else's */
   size_t size;
   unsigned width, height, samples;
   unsigned sample_bytes;
   struct ink_level levels[PIPE_MAX_TEXTURE_LEVELS];

   pthread_mutex_t lock;
   struct ink_owed_clear owed;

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

/* Records that the scene with this ticket samples the image, or that its shaders store to it. */
void ink_image_note_read(struct ink_image *image, uint64_t ticket);
void ink_image_note_write(struct ink_image *image, uint64_t ticket);

/* Around the start of a scene that has the image attached. The first waits for all other scenes
 * that use it, and keeps any more from starting; the second takes the new scene's ticket.
 */
void ink_image_lock(struct ink_image *image, struct ink_pool *pool);
void ink_image_unlock(struct ink_image *image, uint64_t ticket);

/* With the lock: pays the owed clear. */
void ink_image_settle(struct ink_image *image);

/* With the lock: gets ready to keep track of tiles of this size. */
bool ink_image_track_tiles(struct ink_image *image, unsigned tile_shift);

#endif
