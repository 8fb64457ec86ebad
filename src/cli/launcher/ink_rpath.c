/* SPDX-License-Identifier: MIT
 * Reads DT_RPATH from an ELF file's dynamic segment.
 */
#include "cli/launcher/ink_environment.h"

#include <fcntl.h>
#include <limits.h>
#include <link.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

static bool
read_at(int file, size_t offset, void *into, size_t size)
{
   return pread(file, into, size, (off_t)offset) == (ssize_t)size;
}

/* Finds the first segment of `type`; of PT_LOAD, the one that holds `address`. */
static bool
find_segment(int file, unsigned type, size_t address, ElfW(Phdr) * segment)
{
   ElfW(Ehdr) header;
   if (!read_at(file, 0, &header, sizeof(header)) || memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 ||
       header.e_phentsize != sizeof(*segment))
      return false;

   for (size_t i = 0; i < header.e_phnum; i++) {
      if (read_at(file, header.e_phoff + i * sizeof(*segment), segment, sizeof(*segment)) &&
          segment->p_type == type &&
          (type != PT_LOAD || address - segment->p_vaddr < segment->p_filesz))
         return true;
   }
   return false;
}

static bool
find_tag(int file, const ElfW(Phdr) * dynamic, int tag, size_t *value)
{
   ElfW(Dyn) entry;
   for (size_t at = dynamic->p_offset;
        read_at(file, at, &entry, sizeof(entry)) && entry.d_tag != DT_NULL; at += sizeof(entry)) {
      if (entry.d_tag == tag) {
         *value = entry.d_un.d_val;
         return true;
      }
   }
   return false;
}

char *
ink_rpath_read(const char *path)
{
   int file = open(path, O_RDONLY | O_NONBLOCK);
   if (file < 0)
      return NULL;

   ElfW(Phdr) dynamic, load;
   size_t rpath, runpath, strings;
   char text[4 * PATH_MAX] = "";
   bool found = find_segment(file, PT_DYNAMIC, 0, &dynamic) &&
                find_tag(file, &dynamic, DT_RPATH, &rpath) &&
                !find_tag(file, &dynamic, DT_RUNPATH, &runpath) &&
                find_tag(file, &dynamic, DT_STRTAB, &strings) &&
                find_segment(file, PT_LOAD, strings, &load) &&
                pread(file, text, sizeof(text) - 1,
                      (off_t)(load.p_offset + (strings - load.p_vaddr) + rpath)) > 0;
   close(file);
   return found ? strdup(text) : NULL;
}
