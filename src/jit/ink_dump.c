/* SPDX-License-Identifier: MIT
 * Prints IR and assembly, and writes perf's map of generated functions.
 */
#include "jit/ink_dump.h"

#include <fcntl.h>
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

uint64_t
ink_symbol_size(const void *object, size_t object_size, const char *name)
{
   LLVMMemoryBufferRef bytes =
      LLVMCreateMemoryBufferWithMemoryRange(object, object_size, name, false);
   char *error = NULL;
   LLVMBinaryRef binary = LLVMCreateBinary(bytes, NULL, &error);
   uint64_t size = 0;

   if (binary) {
      LLVMSymbolIteratorRef symbol = LLVMObjectFileCopySymbolIterator(binary);
      for (; !LLVMObjectFileIsSymbolIteratorAtEnd(binary, symbol); LLVMMoveToNextSymbol(symbol)) {
         if (!strcmp(LLVMGetSymbolName(symbol), name) && LLVMGetSymbolSize(symbol))
            size = LLVMGetSymbolSize(symbol);
      }
      LLVMDisposeSymbolIterator(symbol);
      LLVMDisposeBinary(binary);
   }
   LLVMDisposeMessage(error);
   LLVMDisposeMemoryBuffer(bytes);
   return size;
}

void
ink_add_to_perf_map(const char *name, const void *address, uint64_t size)
{
   char path[64];
   snprintf(path, sizeof(path), "/tmp/perf-%ld.map", (long)getpid());
   int map = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
   if (map < 0)
      return;

   dprintf(map, "%llx %llx %s\n", (unsigned long long)(uintptr_t)address, (unsigned long long)size,
           name);
   close(map);
}
