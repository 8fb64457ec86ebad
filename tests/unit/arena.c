/* SPDX-License-Identifier: MIT
 * The arena: pieces are aligned and apart, and blocks are used again.
 */
#include <stdlib.h>
#include <string.h>

#include "runtime/ink_arena.h"
#include "support/check.h"

#define THREADS 3
#define PIECES  600
#define LARGE   (2 << 20)

struct user {
   struct ink_arena *arena;
   int number;
   pthread_t thread;
   uint8_t *pieces[PIECES];
};

/* Empty, small, and now and then larger than a block. */
static size_t
piece_size(int i)
{
   return i == PIECES / 2 ? LARGE : i * 37 % 5000;
}

static uint8_t
piece_mark(const struct user *user, int i)
{
   return i * THREADS + user->number;
}

static void *
fill_pieces(void *data)
{
   struct user *user = data;
   struct ink_cursor cursor = {0};
   for (int i = 0; i < PIECES; i++) {
      uint8_t *piece = user->pieces[i] = ink_arena_alloc(user->arena, &cursor, piece_size(i));
      CHECK(piece && (uintptr_t)piece % 16 == 0, "piece %d is at %p", i, (void *)piece);
      memset(piece, piece_mark(user, i), piece_size(i));
   }
   return NULL;
}

static void
pieces_are_apart(struct ink_arena *arena)
{
   struct user users[THREADS];
   for (int u = 0; u < THREADS; u++) {
      users[u] = (struct user){.arena = arena, .number = u};
      CHECK(!pthread_create(&users[u].thread, NULL, fill_pieces, &users[u]), "no thread");
   }
   for (int u = 0; u < THREADS; u++)
      pthread_join(users[u].thread, NULL);

   size_t total = 0;
   for (int u = 0; u < THREADS; u++) {
      for (int i = 0; i < PIECES; i++) {
         for (size_t byte = 0; byte < piece_size(i); byte++)
            CHECK(users[u].pieces[i][byte] == piece_mark(&users[u], i), "piece %d is spoilt", i);
         total += piece_size(i);
      }
   }
   CHECK(arena->bytes >= total && arena->bytes < 2 * total, "%zu bytes hold %zu", arena->bytes,
         total);
}

static void
a_large_piece_keeps_the_cursor(struct ink_arena *arena)
{
   struct ink_cursor cursor = {0};
   const uint8_t *first = ink_arena_alloc(arena, &cursor, 1);
   CHECK(ink_arena_alloc(arena, &cursor, LARGE), "no large piece");
   CHECK(ink_arena_alloc(arena, &cursor, 1) == first + 16, "the rest of the block is lost");
}

static void
blocks_pass_between_arenas(struct ink_arena *arena)
{
   struct ink_arena other = {.store = arena->store};
   const void *given_back = ink_arena_alloc(&other, &(struct ink_cursor){0}, 100);
   ink_arena_reset(&other);
   CHECK(arena->store->spare, "the store kept nothing");
   CHECK(ink_arena_alloc(arena, &(struct ink_cursor){0}, 200) == given_back, "a new block");
}

static void
a_refusal_changes_nothing(struct ink_arena *arena)
{
   struct ink_cursor cursor = {0};
   CHECK(!ink_arena_alloc(arena, &cursor, SIZE_MAX / 4), "an impossible piece");
   CHECK(!arena->bytes && !cursor.next, "the refused piece is counted");
}

int
main(void)
{
   void (*const cases[])(struct ink_arena *) = {blocks_pass_between_arenas, pieces_are_apart,
                                                a_large_piece_keeps_the_cursor,
                                                a_refusal_changes_nothing};
   struct ink_block_store store;
   struct ink_arena arena = {.store = &store};
   ink_block_store_init(&store, THREADS);
   for (int i = 0; i < COUNT_OF(cases); i++) {
      cases[i](&arena);
      ink_arena_reset(&arena);
      CHECK(!arena.bytes && !arena.blocks, "the reset left blocks");
   }
   ink_block_store_finish(&store);
   return EXIT_SUCCESS;
}
