/* SPDX-License-Identifier: MIT
 * Loads the LLVM back end, and stops using it before exit() takes LLVM apart. Any thread may be
 * compiling then, and holds a lock as a reader.
 */
#include "jit/ink_compiler_library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "util/log.h"

#define MOST_EXIT_HANDLERS 32

static pthread_rwlock_t in_use = PTHREAD_RWLOCK_INITIALIZER;
static struct ink_object (*compile)(struct ink_llvm_request *request);
static atomic_uint calls;
static atomic_bool is_exiting;

/* Threads that were compiling have not come along. */
void
ink_reset_compiler_after_fork(void)
{
   pthread_rwlock_init(&in_use, NULL);
}

static void
stop_for_good(void)
{
   is_exiting = true;
   pthread_rwlock_wrlock(&in_use);
   pthread_rwlock_unlock(&in_use);
}

static void
load(void)
{
   void *library = dlopen(INK_LLVM_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
   *(void **)&compile = library ? dlsym(library, "ink_llvm_compile") : NULL;
   if (!compile)
      mesa_loge("cannot load the compiler, so long jobs will be slower: %s", dlerror());
   atexit(stop_for_good);
}

bool
ink_has_called_compiler(void)
{
   return calls > 0;
}

struct ink_object
ink_call_compiler(struct ink_llvm_request *request)
{
   static pthread_once_t once = PTHREAD_ONCE_INIT;
   struct ink_object object = {0};
   if (is_exiting || pthread_once(&once, load) || !compile || pthread_rwlock_rdlock(&in_use))
      return object;

   if (!is_exiting)
      object = compile(request);
   pthread_rwlock_unlock(&in_use);
   if (request->complaint[0])
      mesa_loge("internal error: LLVM refuses %s: %s", request->module->name, request->complaint);

   /* LLVM makes some static objects when it first needs them, and exit() destroys those before it
    * calls any handler that is older.
    */
   if (calls++ < MOST_EXIT_HANDLERS)
      atexit(stop_for_good);
   return object;
}
