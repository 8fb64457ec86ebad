/* SPDX-License-Identifier: MIT
 * The memory of a texture or a target: rows of pixels, with a pixel's samples side by side.
 *
 * The memory can be out of date in two ways: a scene may still be drawing into it, and its metadata
 * may mark strips as fast-cleared or compressed (ink_strips.h).
 *
 * Invariant: only a scene that has the image attached, and a copy that holds the lock, read the
 * metadata. Everything else, a sampling scene included, calls ink_image_acquire(). That waits, and
 * then decompresses: it writes the marked strips out in full. The metadata belongs to the running
 * scene that writes the image, and otherwise to whoever holds the lock.
 */
#ifndef INK_IMAGE_H
#define INK_IMAGE_H

#include <pthread.h>

#include "abi/ink_abi.h"
#include "runtime/ink_pool.h"
#include "tile/ink_image_memory.h"
#include "tile/ink_strips.h"

struct ink_level {
   size_t offset, row_stride, layer_stride;
};

/* Only an image of one level and one layer has any. */
struct ink_metadata {
   bool has_flags; /* false if no strip is fast-cleared or compressed */
   bool is_zeroed; /* the memory is still as it was allocated */
   unsigned columns, bands;
   struct ink_clear_value clear_value;
   struct ink_strip_flags *subtiles;
};

enum ink_access {
   INK_ACCESS_READ,
   INK_ACCESS_WRITE,
   INK_ACCESS_REPLACE, /* every byte is written, and none is read */
};

struct ink_image {
   uint8_t *data;
   struct ink_memory memory; /* empty where the data is someone else's */
   size_t size;
   unsigned width, height, samples;
   unsigned sample_bytes;
   bool has_blocks; /* of a compressed format; they are read too seldom for huge pages to pay */
   struct ink_level levels[PIPE_MAX_TEXTURE_LEVELS];

   pthread_mutex_t lock;
   struct ink_metadata metadata;

   /* The pool's tickets for the last scenes that wrote it, and that used it at all. */
   atomic_uint_fast64_t last_write, last_use;

   /* It changes before each write, and no other image ever has the same. */
   atomic_uint_fast64_t version;

   /* Limits the tile size of scenes that draw into it. Earlier scenes adapt it to their load. */
   atomic_uint largest_tile_shift;
};

/* Fills in all but `data`, and returns the bytes that it needs: 0 if they cannot be addressed. */
size_t ink_image_init(struct ink_image *image, const struct pipe_resource *description);

/* Gives it zeroed memory of its own. */
bool ink_image_allocate(struct ink_image *image);
void ink_image_finish(struct ink_image *image);

/* For a write that does not acquire the image. */
void ink_image_note_change(struct ink_image *image);

/* Waits for the scenes that write the image, or with `writes` for all that use it. Then brings its
 * memory up to date.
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
void ink_image_decompress(struct ink_image *image, struct ink_pool *pool); /* for a writer */
void ink_image_decompress_box(struct ink_image *image, struct ink_pool *pool,
                              const struct pipe_box *box, enum ink_access access);

/* Moves the image to fresh memory, so that scenes can go on reading the old. Returns that, or none
 * when memory runs out. Unlike the others, this allows scenes that only read it.
 */
struct ink_memory ink_image_rename(struct ink_image *image, struct ink_pool *pool,
                                   bool keeps_contents);

/* Must come before any flag is set. False when memory runs out. */
bool ink_image_enable_metadata(struct ink_image *image);

/* Clears these aspects of the whole image without touching its memory. Needs metadata. */
void ink_image_fast_clear(struct ink_image *image, const struct ink_clear_value *value,
                          unsigned aspects);

/* A part of that, once the metadata has its new value. `old` has the aspects and the old value. */
void ink_fast_clear_subtiles(const struct ink_metadata *metadata, const struct ink_clear *old,
                             struct ink_strip_flags *subtiles, size_t count);

static inline struct ink_strip_flags *
ink_subtile_at(const struct ink_metadata *metadata, unsigned x, unsigned y)
{
   assert(x / INK_STRIP_WIDTH < metadata->columns && y / INK_SUBTILE_HEIGHT < metadata->bands);
   return &metadata->subtiles[y / INK_SUBTILE_HEIGHT * metadata->columns + x / INK_STRIP_WIDTH];
}

#endif
