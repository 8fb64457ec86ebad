/* SPDX-License-Identifier: MIT
 * Large blocks of memory, straight from the kernel. The host may have replaced malloc with one that
 * traps on a large alignment or size, or that touches every page, so it gets only ordinary
 * requests.
 */
#ifndef INK_PAGES_H
#define INK_PAGES_H

#include <stdbool.h>
#include <stddef.h>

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

#endif
