/* SPDX-License-Identifier: MIT
 * Child processes. The driver reads its options once, so each set of them needs a process.
 */
#ifndef TEST_CHILD_H
#define TEST_CHILD_H

#include <stddef.h>

/* Runs `job` in a fork of this process. `settings` is NULL or "NAME=value;NAME=value", and counts
 * only if this process has not used EGL yet. Returns the exit status, or 128 plus the signal that
 * ended it.
 */
int child_run(const char *settings, void (*job)(void *), void *argument);

/* Zeroed memory that children write and their parent reads. */
void *child_shared_memory(size_t size);

#endif
