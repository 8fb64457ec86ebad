/* SPDX-License-Identifier: MIT
 * Measures the room on the current stack, and lends a larger one for the length of a call.
 */
#include "runtime/ink_stack.h"

#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/resource.h>

#if !defined(__x86_64__)
#include <ucontext.h>
#endif

#define GUARD_BYTES       (64u << 10)
#define USUAL_STACK_BYTES (8u << 20)
#define MAX_SPARES        64

/* The thread's stack, or the one that it has borrowed. Both ends are 0 where they are unknown. */
struct bounds {
   uintptr_t low, high;
   bool asked;
};

static _Thread_local struct bounds current;
static atomic_size_t shader_bytes;

/* Stacks that have been given back. There is no lock that fork() could leave taken. */
static _Atomic(char *) spares[MAX_SPARES];

void
ink_stack_expect_shader(size_t bytes)
{
   if (bytes > INK_STACK_SHADER_BYTES)
      bytes = INK_STACK_SHADER_BYTES;

   size_t seen = shader_bytes;
   while (seen < bytes && !atomic_compare_exchange_weak(&shader_bytes, &seen, bytes))
      continue;
}

/* The part of the main thread's stack that is sure to be free to grow into. The kernel puts the
 * program's name at the top. The C library would parse /proc/self/maps for this.
 */
static struct bounds
main_thread_bounds(void)
{
   const uintptr_t name = getauxval(AT_EXECFN);
   struct rlimit limit;
   if (!name || getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur < USUAL_STACK_BYTES)
      return (struct bounds){0};
   return (struct bounds){name + GUARD_BYTES - USUAL_STACK_BYTES, name, true};
}

static struct bounds
ask_for_bounds(void)
{
   const struct bounds of_main = main_thread_bounds();
   const uintptr_t here = (uintptr_t)__builtin_frame_address(0);
   if (here > of_main.low && here < of_main.high)
      return of_main;

   void *low = NULL;
   size_t size = 0;
   pthread_attr_t attributes;
   if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
      pthread_attr_getstack(&attributes, &low, &size);
      pthread_attr_destroy(&attributes);
   }
   return (struct bounds){(uintptr_t)low, (uintptr_t)low + size, true};
}

static bool
has_room(void)
{
   if (!current.asked)
      current = ask_for_bounds();

   /* The base is a little short, so that a call within a call can stay on a borrowed stack. */
   const uintptr_t here = (uintptr_t)__builtin_frame_address(0);
   return here < current.high && here > current.low + INK_STACK_BASE_BYTES * 3 / 4 + shader_bytes;
}

static char *
borrow(void)
{
   for (unsigned i = 0; i < MAX_SPARES; i++) {
      char *spare = spares[i] ? atomic_exchange(&spares[i], NULL) : NULL;
      if (spare)
         return spare;
   }

   char *stack = mmap(NULL, INK_STACK_BYTES, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
   if (stack == MAP_FAILED)
      return NULL;
   mprotect(stack, GUARD_BYTES, PROT_NONE);
   return stack;
}

static void
give_back(char *stack)
{
   for (unsigned i = 0; i < MAX_SPARES; i++) {
      char *none = NULL;
      if (atomic_compare_exchange_strong(&spares[i], &none, stack))
         return;
   }
   munmap(stack, INK_STACK_BYTES);
}

__attribute__((destructor)) static void
unmap_spares(void)
{
   for (unsigned i = 0; i < MAX_SPARES; i++) {
      char *spare = atomic_exchange(&spares[i], NULL);
      if (spare)
         munmap(spare, INK_STACK_BYTES);
   }
}

#if defined(__x86_64__)

/* swapcontext() would cost each draw several system calls. Debuggers can unwind through this. */
__attribute__((visibility("hidden"))) void ink_call_on_stack(void *data, void (*function)(void *),
                                                             char *top);
__asm__(".pushsection .text\n"
        ".globl ink_call_on_stack\n"
        ".hidden ink_call_on_stack\n"
        ".type ink_call_on_stack, @function\n"
        "ink_call_on_stack:\n"
        "   .cfi_startproc\n"
        "   push %rbp\n"
        "   .cfi_def_cfa_offset 16\n"
        "   .cfi_offset %rbp, -16\n"
        "   mov %rsp, %rbp\n"
        "   .cfi_def_cfa_register %rbp\n"
        "   mov %rdx, %rsp\n"
        "   call *%rsi\n"
        "   leave\n"
        "   .cfi_def_cfa %rsp, 8\n"
        "   ret\n"
        "   .cfi_endproc\n"
        ".size ink_call_on_stack, . - ink_call_on_stack\n"
        ".popsection");

#else

/* makecontext() passes only integers. */
static _Thread_local struct {
   void (*function)(void *);
   void *data;
} pending;

static void
call_pending(void)
{
   pending.function(pending.data);
}

static void
ink_call_on_stack(void *data, void (*function)(void *), char *top)
{
   ucontext_t caller, callee;
   getcontext(&callee);
   callee.uc_stack = (stack_t){.ss_sp = top - INK_STACK_BYTES, .ss_size = INK_STACK_BYTES};
   callee.uc_link = &caller;
   makecontext(&callee, call_pending, 0);
   pending.function = function;
   pending.data = data;
   swapcontext(&caller, &callee);
}

#endif

bool
ink_stack_call(void (*function)(void *data), void *data)
{
   if (has_room()) {
      function(data);
      return true;
   }

   char *stack = borrow();
   if (!stack)
      return false;

   const struct bounds own = current;
   current = (struct bounds){(uintptr_t)stack, (uintptr_t)stack + INK_STACK_BYTES, true};
   ink_call_on_stack(data, function, stack + INK_STACK_BYTES);
   assert(current.low == (uintptr_t)stack);
   current = own;
   give_back(stack);
   return true;
}
