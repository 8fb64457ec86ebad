/* SPDX-License-Identifier: MIT
 * Declares test cases. A case belongs to the group that its file is named for.
 */
#ifndef TEST_TEST_H
#define TEST_TEST_H

#include "support/check.h"
#include "support/picture.h"
#include "support/random.h"
#include "support/target.h"

/* More than one tile of any size each way, and a multiple of none. */
#define TEST_WIDTH  277
#define TEST_HEIGHT 149

/* A case runs on each of its surfaces in each of its APIs; with no API, in ON_COMPAT. */
enum test_targets {
   ON_FBO_1 = 1 << 0,
   ON_WINDOW_1 = 1 << 1,
   ON_FBO_4 = 1 << 2,
   ON_WINDOW_4 = 1 << 3,
   ON_FBO_8 = 1 << 4,
   ON_WINDOW_8 = 1 << 5,
   ON_SINGLE = ON_FBO_1 | ON_WINDOW_1,
   ON_MULTI = ON_FBO_4 | ON_WINDOW_4 | ON_FBO_8 | ON_WINDOW_8,
   ON_ALL = ON_SINGLE | ON_MULTI,
   /* Both orientations and each sample count, for cases that cost much. */
   ON_SOME_MULTI = ON_WINDOW_4 | ON_FBO_8,
   ON_SOME = ON_SINGLE | ON_SOME_MULTI,

   ON_COMPAT = 1 << (8 + API_COMPAT),
   ON_CORE = 1 << (8 + API_CORE),
   ON_ES1 = 1 << (8 + API_ES1),
   ON_ES2 = 1 << (8 + API_ES2),

   /* The case gets no target, and may start child processes. */
   ON_NOTHING = 0,
};

struct test {
   const char *file, *name;
   unsigned targets;
   void (*run)(const struct target *);
   struct test *next;
};

void test_register(struct test *test);

/* The seed that the random numbers started from, and how many seeds a scene is drawn with. */
unsigned test_seed(void);
int test_rounds(void);

#define TEST(name, targets)                                                                        \
   static void name(const struct target *);                                                        \
   __attribute__((constructor)) static void register_##name(void)                                  \
   {                                                                                               \
      static struct test test = {__FILE__, #name, targets, name, 0};                               \
      test_register(&test);                                                                        \
   }                                                                                               \
   static void name(const struct target *target __attribute__((unused)))

#endif
