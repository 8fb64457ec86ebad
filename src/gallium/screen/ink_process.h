/* SPDX-License-Identifier: MIT
 * What all screens share: the pool, and the handlers for the host's fork(), exit() and dlclose().
 */
#ifndef INK_PROCESS_H
#define INK_PROCESS_H

#include "gallium/screen/ink_screen.h"

/* The first holder decides the number of threads. NULL when memory runs out. */
struct ink_pool *ink_process_hold_pool(unsigned threads);
void ink_process_release_pool(void);

void ink_process_add_screen(struct ink_screen *screen);
void ink_process_remove_screen(struct ink_screen *screen);

/* For whoever is about to render: restarts the disk cache's thread in a forked child. */
void ink_resume_after_fork(struct ink_screen *screen);

#endif
