/* SPDX-License-Identifier: MIT
 * The memory of images. What a deleted one had is kept for a while, for the next of its size.
 */
#ifndef INK_IMAGE_MEMORY_H
#define INK_IMAGE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Generated code may read this far past the end. */
#define INK_IMAGE_PADDING 64

struct ink_memory {
   uint8_t *data; /* on a cache line; NULL for none */
   void *allocation;
   size_t size;
};

/* `is_busy` says that all of it is likely to be used often, so that huge pages pay. */
struct ink_memory ink_take_memory(size_t size, bool is_busy, bool zeroed);
void ink_give_back_memory(struct ink_memory memory);

/* Frees what is being kept. */
void ink_drop_spare_memory(void);

/* The bytes that the process has ever taken, and those that it has not given back. */
uint64_t ink_image_bytes_ever(void);
uint64_t ink_image_bytes_now(void);

#endif
