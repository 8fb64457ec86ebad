/* SPDX-License-Identifier: MIT
 * The memory of a texture or a target: rows of pixels, with a pixel's samples side by side.
 */
#ifndef INK_IMAGE_H
#define INK_IMAGE_H

#include <pthread.h>

#include "jit/ink_abi.h"

/* Generated code may read this far past the end of an image that has its own memory. */
#define INK_IMAGE_PADDING 64

struct ink_level {
   uint32_t offset, row_stride, layer_stride;
};

/* Tiles that were cleared and never drawn in. Their memory is stale until someone looks at it. */
struct ink_owed_clear {
   pthread_mutex_t lock;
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
   struct ink_owed_clear owed;
};

/* A rectangle of an image's memory. */
struct ink_region {
   uint8_t *first;
   size_t row_stride;
   unsigned sample_bytes;
   unsigned row_samples, rows;
   bool streams; /* it is part of an image that would not stay in the cache anyway */
};

/* Fills in all but `data`, and returns the bytes that it needs: 0 for more than gallivm can
 * address.
 */
size_t ink_image_init(struct ink_image *image, const struct pipe_resource *description);

/* Gives it zeroed memory of its own. */
bool ink_image_allocate(struct ink_image *image);
void ink_image_finish(struct ink_image *image);

/* Makes the memory current. No scene that writes the image may be running. */
void ink_image_settle(struct ink_image *image);

/* Gets ready to keep track of tiles of this size. */
bool ink_image_track_tiles(struct ink_image *image, unsigned tile_shift);

void ink_region_fill(struct ink_region region, const uint32_t value[4]);

/* Between a region and a tile's planes, which start at its first pixel. */
void ink_region_to_planes(struct ink_region region, uint32_t *planes, unsigned samples);
void ink_region_from_planes(struct ink_region region, const uint32_t *planes, unsigned samples);

#endif
