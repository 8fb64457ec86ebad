/* SPDX-License-Identifier: MIT
 * Memory that is handed out piece by piece, to many threads, and freed all at once.
 */
#ifndef INK_ARENA_H
#define INK_ARENA_H

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

/* Generated code may read this many bytes past the end of a piece. */
#define INK_ARENA_SLACK 16384

struct ink_arena_block;

/* Blocks that arenas have given back. Reusing them saves the page faults. */
struct ink_block_store {
   pthread_mutex_t lock;
   struct ink_arena_block *spare;
   size_t block_size; /* without the header and the slack */
};

struct ink_arena {
   struct ink_block_store *store;
   struct ink_arena_block *blocks;
   atomic_size_t bytes;
};

/* One thread's place in an arena. It must be zeroed when the arena is reset. */
struct ink_cursor {
   uint8_t *next;
   size_t room;
};

void ink_block_store_init(struct ink_block_store *store, unsigned threads);
void ink_block_store_finish(struct ink_block_store *store);

void ink_arena_reset(struct ink_arena *arena);
void *ink_arena_grow(struct ink_arena *arena, struct ink_cursor *cursor, size_t size);

/* Aligned to 16 bytes; NULL when memory runs out. */
static inline void *
ink_arena_alloc(struct ink_arena *arena, struct ink_cursor *cursor, size_t size)
{
   size = (size + 15) & ~(size_t)15;
   if (size > cursor->room || !cursor->next)
      return ink_arena_grow(arena, cursor, size);

   void *piece = cursor->next;
   cursor->next += size;
   cursor->room -= size;
   return piece;
}

#endif
