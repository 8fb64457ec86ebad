/* SPDX-License-Identifier: MIT
 * Child processes. The driver reads its options once, so each set of them needs a process.
 */
#ifndef TEST_CHILD_H
#define TEST_CHILD_H

#include <stddef.h>

/* Runs `job` in a fork of this process, which must not have used EGL yet. `settings` is NULL or
 * "NAME=value;NAME=value". Returns the exit status, or 128 plus the signal that ended it.
 */
int child_run(const char *settings, void (*job)(void *), void *argument);

/* Zeroed memory that children write and their parent reads. */
void *child_shared_memory(size_t size);

#endif
