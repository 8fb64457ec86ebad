/* SPDX-License-Identifier: MIT
 * Tells the driver's functions from Mesa's, which share its library, by the table of symbols.
 */
#include <fcntl.h>
#include <link.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "guest/faults.h"
#include "support/check.h"

static struct function {
   uintptr_t start, size;
} functions[1 << 16]; /* an unoptimised build has a copy of each inline function in each file */
static int function_count;

static bool
is_ours(const char *name)
{
   return !strncmp(name, "ink_", 4);
}

/* A file's own symbols follow the symbol that names the file. The C++ runtime's files have no such
 * symbol, and their functions have reserved names.
 */
static void
read_symbols(const ElfW(Sym) * symbols, size_t count, const char *names, uintptr_t base)
{
   bool in_our_file = false;
   for (const ElfW(Sym) *symbol = symbols; symbol < symbols + count; symbol++) {
      const char *name = names + symbol->st_name;
      if (ELF64_ST_TYPE(symbol->st_info) == STT_FILE)
         in_our_file = is_ours(name);
      const bool is_local_function = symbol->st_info == ELF64_ST_INFO(STB_LOCAL, STT_FUNC);
      if (is_local_function && ((in_our_file && name[0] != '_') || is_ours(name))) {
         CHECK(function_count < COUNT_OF(functions), "too many functions");
         functions[function_count++] = (struct function){base + symbol->st_value, symbol->st_size};
      }
   }
}

static int
read_library(struct dl_phdr_info *library, size_t info_size, void *unused)
{
   if (!strstr(library->dlpi_name, "/libgallium"))
      return 0;

   const int file = open(library->dlpi_name, O_RDONLY);
   CHECK(file >= 0, "cannot open %s", library->dlpi_name);
   const size_t size = lseek(file, 0, SEEK_END);
   char *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
   CHECK(bytes != MAP_FAILED, "cannot read %s", library->dlpi_name);

   const ElfW(Ehdr) *header = (void *)bytes;
   const ElfW(Shdr) *sections = (void *)(bytes + header->e_shoff);
   for (const ElfW(Shdr) *table = sections; table < sections + header->e_shnum; table++) {
      if (table->sh_type == SHT_SYMTAB)
         read_symbols((void *)(bytes + table->sh_offset), table->sh_size / table->sh_entsize,
                      bytes + sections[table->sh_link].sh_offset, library->dlpi_addr);
   }
   munmap(bytes, size);
   close(file);
   return 1;
}

void
faults_find_driver(void)
{
   dl_iterate_phdr(read_library, NULL);
   CHECK(function_count, "the driver's library is not loaded, or has no symbols");
}

bool
is_driver_code(const void *address)
{
   for (int i = 0; i < function_count; i++) {
      if ((uintptr_t)address - functions[i].start < functions[i].size)
         return true;
   }
   return false;
}
