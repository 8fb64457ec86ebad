/* SPDX-License-Identifier: MIT
 * A variant's code, which starts in the first tier and moves to the second when that repays.
 */
#ifndef INK_CODE_H
#define INK_CODE_H

#include "jit/ink_compile.h"
#include "util/list.h"

struct ink_code {
   struct ink_routine routine;
   atomic_uint references;
   const struct ink_key *key;
   struct ink_executable tuned; /* the first tier, made again with more care */
   struct ink_executable second_tier;
   struct ink_upgrade *upgrade; /* NULL unless it may move up */
   atomic_uint_fast64_t last_user;

   struct list_head recent; /* in the cache */
   size_t bytes;            /* about what it keeps alive, in either tier */
};

/* Gives the first reference, or NULL. The compiler must outlive the code. */
struct ink_code *ink_code_create(const struct ink_compiler *compiler,
                                 const struct ink_variant *variant);

static inline struct ink_code *
ink_code_keep(struct ink_code *code)
{
   code->references++;
   return code;
}

/* As a bit of an account's tiers. */
static inline unsigned
ink_code_tier(const struct ink_code *code)
{
   return code->routine.compiled ? 2 : 1;
}

void ink_code_release(struct ink_code *code);

/* For each scene or dispatch that uses it. Calls in a row with one number, other than 0, count
 * once. */
void ink_code_count_use(struct ink_code *code, uint64_t user);

void ink_code_compile_now(struct ink_code *code);

/* Drops a compilation that has not begun. */
void ink_code_stay(struct ink_code *code);

#endif
