/* SPDX-License-Identifier: MIT
 * What C and generated code share about storage buffers, images and compute shaders.
 */
#ifndef INK_STORAGE_H
#define INK_STORAGE_H

#include <stdint.h>

#define INK_MAX_STORAGE_BUFFERS 32 /* the state tracker keeps half for atomic counters */
#define INK_MAX_IMAGES          16
#define INK_MAX_GROUP_SIZE      1024
#define INK_MAX_GRID_SIZE       (INT32_MAX - 1)
#define INK_MAX_SHARED_BYTES    65536

/* Generated code may read this many bytes from any offset inside a buffer or shared memory, and
 * from the base of an empty one.
 */
#define INK_WIDEST_ACCESS 16

/* A storage buffer, or the layers of one level of an image. */
struct ink_storage {
   uint8_t *base;
   uint32_t size[4]; /* width, height, layers and samples; a buffer's width is in bytes */
   uint64_t row_stride, layer_stride;
};

/* The part of an image that chooses code. */
struct ink_image_key {
   uint16_t format : 15;
   uint16_t is_large : 1; /* offsets into it need 64 bits */
};

/* The memory that a shader uses beside its uniforms and textures. */
struct ink_storage_use {
   uint32_t buffers, written_buffers, images, written_images; /* a bit each */
   uint32_t shared_bytes;                                     /* for each work group */
   uint32_t frame_bytes; /* what each invocation keeps while it waits at a barrier */
};

/* A stage's list of struct ink_storage has its buffers, then its images. */
static inline unsigned
ink_image_entry(const struct ink_storage_use *use, unsigned image)
{
   return (use->buffers ? 32 - __builtin_clz(use->buffers) : 0) + image;
}

/* For INK_FUNCTION_COMPUTE, which takes each invocation of some work groups to its next barrier or
 * to its end. It returns nonzero while any has not ended. Both kinds of memory start as zeros.
 */
struct ink_compute_call {
   const struct ink_bindings *bindings;
   const uint32_t *group_ids; /* four words each */
   uint8_t *shared, *frames;
   uint32_t invocations;
   uint32_t grid[3];
};

#endif
