/* SPDX-License-Identifier: MIT
 * Memory for the small objects that Mesa asks for. It has no way to hear of a failure, and would
 * keep a NULL in its caches for good, so a reserve stands in while the heap is exhausted.
 */
#ifndef INK_RESERVE_H
#define INK_RESERVE_H

#include <stddef.h>

/* Zeroed, and aligned to a cache line. NULL once the reserve is used up too. */
void *ink_alloc_vital(size_t size);
void ink_free_vital(void *object);

#endif
