/* SPDX-License-Identifier: MIT
 * The heap gives large blocks back to the kernel, and a page fault costs several times as much as
 * filling the page. Programs that make and delete textures all the time would mostly pay for those.
 *
 * The spare blocks are slots that threads swap atomically, so that fork() finds no lock held.
 */
#include "tile/ink_image_memory.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "runtime/ink_alloc.h"
#include "tile/ink_fill.h"

/* Below this, the heap may save page faults by reusing memory. */
#define SMALLEST_MAPPED (32u << 20)

/* The heap does well with smaller ones. */
#define SMALLEST_SPARE (32u << 10)
#define SPARE_BYTES    (24u << 20)
#define SLOTS          256

/* What a resource takes beside its memory, roughly. */
#define OVERHEAD 1024

static atomic_uint_fast64_t bytes_ever, bytes_now;

/* A spare block starts with its own description. Its size beside it is only a hint. */
static struct {
   struct ink_memory *_Atomic block;
   atomic_size_t size;
} spares[SLOTS];
static atomic_size_t spare_bytes;

static void
free_memory(struct ink_memory memory)
{
   if (memory.size >= SMALLEST_MAPPED)
      ink_pages_free(memory.allocation, memory.size + INK_IMAGE_PADDING);
   else
      free(memory.allocation);
}

static struct ink_memory
empty_slot(unsigned slot)
{
   const struct ink_memory *block = atomic_exchange(&spares[slot].block, NULL);
   spare_bytes -= block ? block->size : 0;
   return block ? *block : (struct ink_memory){0};
}

static void
free_spares(size_t bytes)
{
   for (unsigned slot = 0; slot < SLOTS && bytes && spare_bytes; slot++) {
      const struct ink_memory memory = empty_slot(slot);
      bytes -= bytes < memory.size ? bytes : memory.size;
      free_memory(memory);
   }
}

/* If none fits, as much is freed as the caller will now allocate. So spares never raise the peak.
 */
static struct ink_memory
take_spare(size_t size)
{
   for (unsigned slot = 0; slot < SLOTS && spare_bytes; slot++) {
      if (spares[slot].size != size || !spares[slot].block)
         continue;
      const struct ink_memory memory = empty_slot(slot);
      if (memory.size == size)
         return memory;
      free_memory(memory);
   }
   free_spares(size);
   return (struct ink_memory){0};
}

static bool
keep_spare(struct ink_memory memory)
{
   if (memory.size < SMALLEST_SPARE || spare_bytes + memory.size > SPARE_BYTES)
      return false;

   struct ink_memory *block = memcpy(memory.data, &memory, sizeof(memory));
   spare_bytes += memory.size;
   for (unsigned slot = 0; slot < SLOTS; slot++) {
      struct ink_memory *none = NULL;
      if (!spares[slot].block &&
          atomic_compare_exchange_strong(&spares[slot].block, &none, block)) {
         spares[slot].size = memory.size;
         return true;
      }
   }
   spare_bytes -= memory.size;
   return false;
}

static struct ink_memory
allocate(size_t size, bool is_busy)
{
   const size_t padded = size + INK_IMAGE_PADDING;
   uint8_t *allocation = size >= SMALLEST_MAPPED ? ink_pages_alloc(padded, is_busy)
                                                 : calloc(1, padded + INK_CACHE_LINE);
   if (!allocation)
      return (struct ink_memory){0};
   if (is_busy)
      ink_prefer_huge_pages(allocation, size);
   return (struct ink_memory){allocation + -(uintptr_t)allocation % INK_CACHE_LINE, allocation,
                              size};
}

struct ink_memory
ink_take_memory(size_t size, bool is_busy, bool zeroed)
{
   struct ink_memory memory = size >= SMALLEST_SPARE ? take_spare(size) : (struct ink_memory){0};
   if (!memory.data)
      memory = allocate(size, is_busy);
   else if (zeroed)
      memset(memory.data, 0, size);

   bytes_now += memory.size;
   bytes_ever += memory.size + OVERHEAD;
   return memory;
}

void
ink_give_back_memory(struct ink_memory memory)
{
   bytes_now -= memory.size;
   if (!keep_spare(memory))
      free_memory(memory);
}

void
ink_drop_spare_memory(void)
{
   free_spares(SIZE_MAX);
}

uint64_t
ink_image_bytes_ever(void)
{
   return bytes_ever;
}

uint64_t
ink_image_bytes_now(void)
{
   return bytes_now;
}
