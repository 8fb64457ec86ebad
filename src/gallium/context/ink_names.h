/* SPDX-License-Identifier: MIT
 * A context's accounts, under the names that the program knows.
 */
#ifndef INK_NAMES_H
#define INK_NAMES_H

#include "pipe/p_namer.h"
#include "pipe/p_state.h"
#include "runtime/ink_profile.h"

struct ink_names {
   struct pipe_namer namer;
   struct hash_table *accounts; /* NULL without a monitor */
   unsigned context;            /* counted over all processes, from 1 */
};

/* False when memory runs out. */
bool ink_names_init(struct ink_names *names, const char *renderer);
void ink_names_finish(struct ink_names *names);

/* Both give NULL without a monitor. `reason` is empty but for flushes. A program is known by its
 * bound vertex or compute shader.
 */
struct ink_account *ink_find_account(struct ink_names *names, const char *name, const char *reason);
struct ink_account *ink_program_account(struct ink_names *names, const void *shader);

struct ink_named_framebuffer {
   struct ink_account *account;
   int pixel[2]; /* the monitor's, as a column and a row of its memory */
};

/* Needs a monitor. `attachment` is any of its attachments, or NULL if it has none. */
struct ink_named_framebuffer ink_name_framebuffer(struct ink_names *names,
                                                  const struct pipe_resource *attachment,
                                                  unsigned width, unsigned height);

#endif
