/* SPDX-License-Identifier: MIT
 * Binds a stub to its function on the first call.
 */
#include "windows/ink_stub.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

/* Only a library that is too old lacks a function. Most of them fail by returning zero. */
static void *
fail(void)
{
   return NULL;
}

void *
ink_fill_stub_slot(struct ink_stub_slot *slot)
{
   const int callers_errno = errno;
   const char *library = slot->names, *name = library + strlen(library) + 1;
   void *handle = dlopen(library, RTLD_LAZY);
   void *target = handle ? dlsym(handle, name) : NULL;
   if (!target) {
      fprintf(stderr, "inkpipe: cannot call %s: %s\n", name, dlerror());
      target = fail;
   }
   __atomic_store_n(&slot->target, target, __ATOMIC_RELEASE);
   errno = callers_errno;
   return target;
}

/* Keeps the integer arguments, and one double: no function behind a stub takes more. */
/* clang-format off */
#if defined(__x86_64__)
__asm__(INK_ASM_FUNCTION("ink_bind_stub",
   "endbr64\n"
   "pushq %rdi; pushq %rsi; pushq %rdx; pushq %rcx; pushq %r8; pushq %r9; pushq %rax\n"
   "subq $16, %rsp; movsd %xmm0, (%rsp)\n"
   "movq %r11, %rdi\n"
   "call ink_fill_stub_slot\n"
   "movq %rax, %r11\n"
   "movsd (%rsp), %xmm0; addq $16, %rsp\n"
   "popq %rax; popq %r9; popq %r8; popq %rcx; popq %rdx; popq %rsi; popq %rdi\n"
   "jmpq *%r11\n"));
#elif defined(__aarch64__)
__asm__(INK_ASM_FUNCTION("ink_bind_stub",
   "hint 34\n"
   "stp x8, x30, [sp, -96]!\n"
   "stp x0, x1, [sp, 16]; stp x2, x3, [sp, 32]; stp x4, x5, [sp, 48]; stp x6, x7, [sp, 64]\n"
   "str d0, [sp, 80]\n"
   "mov x0, x16\n"
   "bl ink_fill_stub_slot\n"
   "mov x17, x0\n"
   "ldp x0, x1, [sp, 16]; ldp x2, x3, [sp, 32]; ldp x4, x5, [sp, 48]; ldp x6, x7, [sp, 64]\n"
   "ldr d0, [sp, 80]\n"
   "ldp x8, x30, [sp], 96\n"
   "br x17\n"));
#endif
/* clang-format on */
