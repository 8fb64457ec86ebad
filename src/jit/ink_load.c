/* SPDX-License-Identifier: MIT
 * Links one of LLVM's objects, so that code from the disk cache runs without LLVM. Such an object
 * has code and constants, a few kinds of relative reference, and at most some calls to the C
 * library. All of it goes into one mapping, followed by a stub for each of those calls.
 */
#include "jit/ink_load.h"

#include <dlfcn.h>
#include <elf.h>
#include <stdlib.h>

#include "util/log.h"
#include "util/u_math.h"

#define STUB_BYTES 16

struct linker {
   const uint8_t *file;
   const Elf64_Shdr *sections;
   const Elf64_Sym *symbols;
   const char *names;
   size_t section_count, symbol_count;

   size_t *starts, stubs_start; /* in the mapping */
   uint8_t *memory;
};

static void
write_word(uint8_t *at, uint32_t word)
{
   memcpy(at, &word, sizeof(word));
}

#if defined(__aarch64__)

/* ldr x16, the address; br x16 */
static const uint8_t jump_through[8] = {0x50, 0x00, 0x00, 0x58, 0x00, 0x02, 0x1f, 0xd6};

static void
set_field(uint8_t *at, unsigned first, unsigned bits, uint64_t value)
{
   uint32_t word;
   memcpy(&word, at, sizeof(word));
   write_word(at, (word & ~BITFIELD_RANGE(first, bits)) | (value & BITFIELD_MASK(bits)) << first);
}

static bool
relocate(uint8_t *at, unsigned kind, uintptr_t target)
{
   const uint64_t distance = target - (uintptr_t)at, pages = (target >> 12) - ((uintptr_t)at >> 12);
   const uint64_t in_page = target & 0xfff;
   switch (kind) {
   case R_AARCH64_PREL32:
      write_word(at, distance);
      return true;
   case R_AARCH64_CALL26:
   case R_AARCH64_JUMP26:
      set_field(at, 0, 26, distance >> 2);
      return true;
   case R_AARCH64_ADR_PREL_PG_HI21:
      set_field(at, 29, 2, pages);
      set_field(at, 5, 19, pages >> 2);
      return true;
   case R_AARCH64_ADD_ABS_LO12_NC:
   case R_AARCH64_LDST8_ABS_LO12_NC:
      set_field(at, 10, 12, in_page);
      return true;
   case R_AARCH64_LDST16_ABS_LO12_NC:
   case R_AARCH64_LDST32_ABS_LO12_NC:
   case R_AARCH64_LDST64_ABS_LO12_NC:
      set_field(at, 10, 12, in_page >> (1 + kind - R_AARCH64_LDST16_ABS_LO12_NC));
      return true;
   case R_AARCH64_LDST128_ABS_LO12_NC:
      set_field(at, 10, 12, in_page >> 4);
      return true;
   default:
      return false;
   }
}

#else

/* jmp *the address(%rip), and padding */
static const uint8_t jump_through[8] = {0xff, 0x25, 0x02};

static bool
relocate(uint8_t *at, unsigned kind, uintptr_t target)
{
   write_word(at, target - (uintptr_t)at);
   return kind == R_X86_64_PC32 || kind == R_X86_64_PLT32;
}

#endif

/* NULL for a function that the process lacks. */
static uint8_t *
address_of(const struct linker *linker, size_t index)
{
   assume(linker->symbols && index < linker->symbol_count);
   const Elf64_Sym *symbol = &linker->symbols[index];
   if (symbol->st_shndx != SHN_UNDEF)
      return linker->memory + linker->starts[symbol->st_shndx] + symbol->st_value;

   uint8_t *stub = linker->memory + linker->stubs_start + STUB_BYTES * index;
   void *function = dlsym(RTLD_DEFAULT, linker->names + symbol->st_name);
   memcpy(stub, jump_through, sizeof(jump_through));
   memcpy(stub + sizeof(jump_through), (const void *)&function, sizeof(function));
   return function ? stub : NULL;
}

static bool
relocate_section(const struct linker *linker, const Elf64_Shdr *table)
{
   const Elf64_Rela *entries = (const Elf64_Rela *)(linker->file + table->sh_offset);
   for (size_t i = 0; i < table->sh_size / sizeof(*entries); i++) {
      const unsigned kind = ELF64_R_TYPE(entries[i].r_info);
      const size_t symbol = ELF64_R_SYM(entries[i].r_info);
      const uint8_t *target = address_of(linker, symbol);
      uint8_t *at = linker->memory + linker->starts[table->sh_info] + entries[i].r_offset;
      if (!target || !relocate(at, kind, (uintptr_t)target + entries[i].r_addend)) {
         mesa_loge("internal error: cannot link a reference of kind %u to '%s'", kind,
                   linker->names + linker->symbols[symbol].st_name);
         return false;
      }
   }
   return true;
}

/* Returns the size of the mapping. */
static size_t
lay_out(struct linker *linker)
{
   size_t size = 0;
   for (size_t i = 0; i < linker->section_count; i++) {
      const Elf64_Shdr *section = &linker->sections[i];
      if (section->sh_flags & SHF_ALLOC) {
         linker->starts[i] = align64(size, MAX2(section->sh_addralign, 64));
         size = linker->starts[i] + section->sh_size;
      } else if (section->sh_type == SHT_SYMTAB) {
         linker->symbols = (const Elf64_Sym *)(linker->file + section->sh_offset);
         linker->symbol_count = section->sh_size / sizeof(Elf64_Sym);
         linker->names = (const char *)linker->file + linker->sections[section->sh_link].sh_offset;
      }
   }
   linker->stubs_start = align64(size, STUB_BYTES);
   return linker->stubs_start + STUB_BYTES * linker->symbol_count;
}

static void
link_into(struct linker *linker, struct ink_executable *executable)
{
   linker->memory = executable->memory;
   for (size_t i = 0; i < linker->section_count; i++) {
      const Elf64_Shdr *section = &linker->sections[i];
      if ((section->sh_flags & SHF_ALLOC) && section->sh_type != SHT_NOBITS)
         memcpy(linker->memory + linker->starts[i], linker->file + section->sh_offset,
                section->sh_size);
   }
   for (size_t i = 0; i < linker->section_count; i++) {
      const Elf64_Shdr *section = &linker->sections[i];
      if (section->sh_type == SHT_RELA &&
          (linker->sections[section->sh_info].sh_flags & SHF_ALLOC) &&
          !relocate_section(linker, section))
         return;
   }
   for (size_t i = 0; i < linker->symbol_count; i++) {
      if (linker->symbols[i].st_info == ELF64_ST_INFO(STB_GLOBAL, STT_FUNC))
         ink_seal_executable(executable, address_of(linker, i) - linker->memory);
   }
}

struct ink_executable
ink_load_object(struct ink_object object)
{
   const Elf64_Ehdr *header = object.bytes;
   assert(object.size >= sizeof(*header) && !memcmp(header->e_ident, ELFMAG, SELFMAG));
   struct linker linker = {
      .file = object.bytes,
      .sections = (const Elf64_Shdr *)((const uint8_t *)object.bytes + header->e_shoff),
      .section_count = header->e_shnum,
      .starts = calloc(header->e_shnum, sizeof(size_t)),
   };

   struct ink_executable executable = {0};
   if (linker.starts)
      executable = ink_map_executable(lay_out(&linker));
   if (executable.memory)
      link_into(&linker, &executable);
   if (!executable.function)
      ink_unmap_executable(&executable);
   free(linker.starts);
   return executable;
}
