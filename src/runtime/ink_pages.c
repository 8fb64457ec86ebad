/* SPDX-License-Identifier: MIT
 * Maps pages. To align them it maps more than it needs, and gives the ends back.
 */
#include "runtime/ink_alloc.h"

#include <assert.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

void
ink_prefer_huge_pages(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
   const size_t skipped = -(uintptr_t)memory % INK_HUGE_PAGE;
   if (size >= skipped + INK_HUGE_PAGE)
      madvise((char *)memory + skipped, (size - skipped) / INK_HUGE_PAGE * INK_HUGE_PAGE,
              MADV_HUGEPAGE);
#endif
}

void *
ink_pages_alloc(size_t size, bool huge)
{
   if (size > SIZE_MAX / 2)
      return NULL;

   size += -size % (size_t)getpagesize();
   const size_t spare = huge ? INK_HUGE_PAGE : 0;
   char *pages =
      mmap(NULL, size + spare, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   if (pages == MAP_FAILED)
      return NULL;
   if (!huge)
      return pages;

   const size_t skipped = -(uintptr_t)pages % INK_HUGE_PAGE;
   if (skipped)
      munmap(pages, skipped);
   munmap(pages + skipped + size, spare - skipped);
   ink_prefer_huge_pages(pages + skipped, size);
   return pages + skipped;
}

void
ink_pages_free(void *pages, size_t size)
{
   assert((uintptr_t)pages % getpagesize() == 0);
   if (pages)
      munmap(pages, size);
}
