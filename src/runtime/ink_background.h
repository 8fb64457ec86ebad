/* SPDX-License-Identifier: MIT
 * Threads for work that nobody waits for, and that may be left undone.
 */
#ifndef INK_BACKGROUND_H
#define INK_BACKGROUND_H

#include "runtime/ink_pool.h"

/* The process has one set, which must not be opened or closed by two threads at once. Its size
 * follows the number that render.
 */
bool ink_background_open(unsigned rendering_threads);
void ink_background_close(void);

/* As ink_pool_start(). Where the driver has no threads, the caller does the job. */
uint64_t ink_background_start(struct ink_job *job);
void ink_background_wait(uint64_t ticket);

void ink_background_before_fork(void);
void ink_background_after_fork(bool is_child);

/* Ends the threads, once their present jobs are done. */
void ink_background_abandon(void);

#endif
