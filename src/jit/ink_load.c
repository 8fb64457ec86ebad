/* SPDX-License-Identifier: MIT
 * Loads an object with gallivm's JIT engine, as if from its cache. All sections go into one
 * mapping, which keeps them within reach of each other's relative addresses.
 */
#include "jit/ink_load.h"

#include <llvm-c/ExecutionEngine.h>
#include <sys/mman.h>

#include "gallivm/lp_bld_init.h"
#include "gallivm/lp_bld_misc.h"

/* An object's tables are not loaded, and outweigh the stubs that are added. This is for padding. */
#define SPARE_BYTES 2048

/* Lies at the start of the mapping itself. */
struct mapping {
   size_t size, used;
};

static uint8_t *
allocate_code(void *data, uintptr_t size, unsigned alignment, unsigned id, const char *name)
{
   struct mapping *mapping = data;
   const size_t start = align64(mapping->used, MAX2(alignment, 64));
   if (start + size > mapping->size)
      return NULL;

   mapping->used = start + size;
   return (uint8_t *)mapping + start;
}

/* Generated code has no data that it writes to. */
static uint8_t *
allocate_data(void *data, uintptr_t size, unsigned alignment, unsigned id, const char *name,
              LLVMBool read_only)
{
   return allocate_code(data, size, alignment, id, name);
}

static LLVMBool
leave_writable(void *data, char **error)
{
   return false;
}

static void
unmap(void *data)
{
   munmap(data, ((struct mapping *)data)->size);
}

static bool
make_executable(struct mapping *mapping)
{
   __builtin___clear_cache((char *)mapping, (char *)mapping + mapping->used);
   return mprotect(mapping, mapping->size, PROT_READ | PROT_EXEC) == 0;
}

/* The module needs only a function of the right name. */
static ink_function
link_object(struct gallivm_state *gallivm, const char *name, size_t size)
{
   struct mapping *mapping =
      mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   if (mapping == MAP_FAILED)
      return NULL;

   *mapping = (struct mapping){size, sizeof(*mapping)};
   lp_free_memory_manager(gallivm->memorymgr);
   gallivm->memorymgr = LLVMCreateSimpleMCJITMemoryManager(mapping, allocate_code, allocate_data,
                                                           leave_writable, unmap);

   ink_type type = LLVMFunctionType(LLVMVoidTypeInContext(gallivm->context), NULL, 0, false);
   LLVMValueRef stub = LLVMAddFunction(gallivm->module, name, type);
   LLVMPositionBuilderAtEnd(gallivm->builder,
                            LLVMAppendBasicBlockInContext(gallivm->context, stub, ""));
   LLVMBuildRetVoid(gallivm->builder);

   gallivm_compile_module(gallivm);
   ink_function function = (ink_function)gallivm_jit_function(gallivm, stub, name);
   return make_executable(mapping) ? function : NULL;
}

struct ink_machine_code
ink_load_object(struct ink_object object, const char *name)
{
   lp_context_ref context;
   lp_context_create(&context);
   struct lp_cached_code cached = {.data = object.bytes, .data_size = object.size};

   /* gallivm frees the bytes, even where it fails. */
   struct ink_machine_code code = {.owner = gallivm_create(name, &context, &cached)};
   if (code.owner) {
      code.function = link_object(code.owner, name, object.size + SPARE_BYTES);
      gallivm_free_ir(code.owner);
   }
   lp_context_destroy(&context);
   return code;
}

void
ink_machine_code_free(struct ink_machine_code code)
{
   if (code.owner)
      gallivm_destroy(code.owner);
}
