/* SPDX-License-Identifier: MIT
 * Prints IR and assembly, and writes perf's map of generated functions.
 */
#include "jit/ink_dump.h"

#include <fcntl.h>
#include <inttypes.h>
#include <llvm-c/Core.h>
#include <llvm-c/Object.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "runtime/ink_options.h"

static void
print_assembly(LLVMModuleRef module, LLVMTargetMachineRef machine)
{
   /* Generating code changes a module, so this works on a copy. */
   LLVMModuleRef copy = LLVMCloneModule(module);
   LLVMMemoryBufferRef text;
   char *error = NULL;
   if (LLVMTargetMachineEmitToMemoryBuffer(machine, copy, LLVMAssemblyFile, &error, &text)) {
      fprintf(stderr, "inkpipe: cannot print assembly: %s\n", error);
      LLVMDisposeMessage(error);
   } else {
      fwrite(LLVMGetBufferStart(text), 1, LLVMGetBufferSize(text), stderr);
      LLVMDisposeMemoryBuffer(text);
   }
   LLVMDisposeModule(copy);
}

void
ink_dump_module(LLVMModuleRef module, LLVMTargetMachineRef machine, uint32_t debug)
{
   if (debug & INK_DEBUG_IR) {
      char *text = LLVMPrintModuleToString(module);
      fputs(text, stderr);
      LLVMDisposeMessage(text);
   }
   if (debug & INK_DEBUG_ASM)
      print_assembly(module, machine);
}

static bool
is_code(LLVMBinaryRef binary, LLVMSymbolIteratorRef symbol)
{
   LLVMSectionIteratorRef section = LLVMObjectFileCopySectionIterator(binary);
   LLVMMoveToContainingSection(section, symbol);
   const bool code = !LLVMObjectFileIsSectionIteratorAtEnd(binary, section) &&
                     !strcmp(LLVMGetSectionName(section), ".text");
   LLVMDisposeSectionIterator(section);
   return code;
}

static void
write_entries(LLVMBinaryRef binary, int map, const char *name, uintptr_t address)
{
   /* All functions share a section, so one whose address is known places the others. */
   uint64_t start = address;
   for (unsigned pass = 0; pass < 2; pass++) {
      LLVMSymbolIteratorRef symbol = LLVMObjectFileCopySymbolIterator(binary);
      for (; !LLVMObjectFileIsSymbolIteratorAtEnd(binary, symbol); LLVMMoveToNextSymbol(symbol)) {
         const char *own = LLVMGetSymbolName(symbol);
         const uint64_t size = LLVMGetSymbolSize(symbol);
         if (!size || !is_code(binary, symbol))
            continue;
         if (pass == 1)
            dprintf(map, "%" PRIx64 " %" PRIx64 " %s\n", start + LLVMGetSymbolAddress(symbol), size,
                    own);
         else if (!strcmp(own, name))
            start -= LLVMGetSymbolAddress(symbol);
      }
      LLVMDisposeSymbolIterator(symbol);
   }
}

void
ink_add_to_perf_map(const void *object, size_t size, const char *name, const void *address)
{
   char path[64], *error = NULL;
   snprintf(path, sizeof(path), "/tmp/perf-%ld.map", (long)getpid());
   int map = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
   if (map < 0)
      return;

   LLVMMemoryBufferRef bytes = LLVMCreateMemoryBufferWithMemoryRange(object, size, name, false);
   LLVMBinaryRef binary = LLVMCreateBinary(bytes, NULL, &error);
   if (binary) {
      write_entries(binary, map, name, (uintptr_t)address);
      LLVMDisposeBinary(binary);
   }
   LLVMDisposeMessage(error);
   LLVMDisposeMemoryBuffer(bytes);
   close(map);
}
