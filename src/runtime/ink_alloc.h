/* SPDX-License-Identifier: MIT
 * Memory for the cases in which malloc will not do.
 */
#ifndef INK_ALLOC_H
#define INK_ALLOC_H

#include <stdbool.h>
#include <stddef.h>

/*
 * Large blocks, straight from the kernel. The host may have replaced malloc with one that traps on
 * a large alignment or size, or that touches every page, so malloc gets only ordinary requests.
 */

#define INK_HUGE_PAGE (2u << 20)

/* Zeroed pages, which cost nothing until they are touched. NULL when memory runs out.
 * With `huge`, they start on a huge page and prefer such pages.
 */
void *ink_pages_alloc(size_t size, bool huge);
void ink_pages_free(void *pages, size_t size);

/* Only a hint, for the whole huge pages within the range. Tiles and bins touch memory in small,
 * scattered pieces, and would otherwise spend much of their time on address translation.
 */
void ink_prefer_huge_pages(void *memory, size_t size);

/*
 * The small objects that Mesa asks for. Mesa has no way to hear of a failure, and would keep a NULL
 * in its caches for good, so a reserve stands in while the heap is exhausted.
 */

/* Zeroed, and aligned to a cache line. NULL once the reserve is used up too. */
void *ink_alloc_vital(size_t size);
void ink_free_vital(void *object);

#endif
