/* SPDX-License-Identifier: MIT
 * Asks for huge pages. Tiles and bins touch memory in small, scattered pieces, and would otherwise
 * spend much of their time on address translation.
 */
#ifndef INK_PAGES_H
#define INK_PAGES_H

#include <stddef.h>
#include <stdint.h>
#include <sys/mman.h>

#define INK_HUGE_PAGE (2u << 20)

/* Only a hint, for the whole huge pages within the range. */
static inline void
ink_prefer_huge_pages(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
   const size_t skipped = -(uintptr_t)memory % INK_HUGE_PAGE;
   if (size >= skipped + INK_HUGE_PAGE)
      madvise((char *)memory + skipped, (size - skipped) / INK_HUGE_PAGE * INK_HUGE_PAGE,
              MADV_HUGEPAGE);
#endif
}

#endif
