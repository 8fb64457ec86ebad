/* SPDX-License-Identifier: MIT
 * Takes an arena's blocks from the store, and gives them back.
 */
#include "runtime/ink_arena.h"

#include <assert.h>
#include <stdalign.h>
#include <stdbool.h>

#include "runtime/ink_alloc.h"

#define OPEN_BYTES     (32u << 20)
#define SMALLEST_BLOCK (512u << 10)

struct ink_arena_block {
   struct ink_arena_block *next;
   size_t size;
   alignas(16) uint8_t bytes[];
};

static size_t
whole_size(size_t size)
{
   return sizeof(struct ink_arena_block) + size + INK_ARENA_SLACK;
}

/* Each thread has a block open. With few threads a block is a huge page; with many it is smaller.
 */
void
ink_block_store_init(struct ink_block_store *store, unsigned threads)
{
   assert(threads > 0);
   size_t whole = INK_HUGE_PAGE;
   while (whole > SMALLEST_BLOCK && whole * threads > OPEN_BYTES)
      whole /= 2;

   pthread_mutex_init(&store->lock, NULL);
   store->spare = NULL;
   store->block_size = whole - whole_size(0);
}

void
ink_block_store_finish(struct ink_block_store *store)
{
   while (store->spare) {
      struct ink_arena_block *block = store->spare;
      store->spare = block->next;
      assert(block->size == store->block_size);
      ink_pages_free(block, whole_size(block->size));
   }
   pthread_mutex_destroy(&store->lock);
}

static struct ink_arena_block *
take_block(struct ink_block_store *store, size_t size, bool arena_is_large)
{
   struct ink_arena_block *block = store->spare;
   if (block && size == store->block_size) {
      store->spare = block->next;
      return block;
   }

   block = ink_pages_alloc(whole_size(size), arena_is_large && whole_size(size) >= INK_HUGE_PAGE);
   if (block)
      block->size = size;
   return block;
}

void *
ink_arena_grow(struct ink_arena *arena, struct ink_cursor *cursor, size_t size)
{
   assert(size % 16 == 0);
   const size_t usual = arena->store->block_size;
   pthread_mutex_lock(&arena->store->lock);
   struct ink_arena_block *block =
      take_block(arena->store, size > usual ? size : usual, arena->bytes > usual);
   if (block) {
      block->next = arena->blocks;
      arena->blocks = block;
      arena->bytes += block->size;
   }
   pthread_mutex_unlock(&arena->store->lock);

   if (!block)
      return NULL;
   if (block->size - size >= cursor->room)
      *cursor = (struct ink_cursor){block->bytes + size, block->size - size};
   return block->bytes;
}

void
ink_arena_reset(struct ink_arena *arena)
{
   pthread_mutex_lock(&arena->store->lock);
   while (arena->blocks) {
      struct ink_arena_block *block = arena->blocks;
      arena->blocks = block->next;
      if (block->size == arena->store->block_size) {
         block->next = arena->store->spare;
         arena->store->spare = block;
      } else {
         ink_pages_free(block, whole_size(block->size));
      }
   }
   arena->bytes = 0;
   pthread_mutex_unlock(&arena->store->lock);
}
