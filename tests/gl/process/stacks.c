/* SPDX-License-Identifier: MIT
 * Rendering from small stacks, and shaders that need large ones.
 */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

#include "support/child.h"
#include "support/immediate.h"
#include "support/program.h"

#define SMALL_STACK (64 << 10)
#define SIDE        300

/* The array's length is hidden from the compiler, so it stays in memory. */
static void
use_arrays_of(int length)
{
   char function[512], vertex[1024], fragment[1024];
   snprintf(function, sizeof(function),
            "#version 130\n uniform int zero;\n"
            "vec4 green(int k) { vec4 a[%d]; int n = a.length() + zero;\n"
            "   for (int i = 0; i < n; i += 8) a[i] = vec4(0, i + 1, 0, i + 1);\n"
            "   k = (n - 1 - k) & ~7; return a[k] / float(k + 1); }\n",
            length);
   snprintf(vertex, sizeof(vertex),
            "%s void main() { gl_Position = ftransform(); gl_FrontColor = green(zero); }",
            function);
   snprintf(fragment, sizeof(fragment),
            "%s void main() { gl_FragColor = gl_Color * green(int(gl_Color.g)); }", function);
   use_new_program(vertex, fragment);
}

static void
draw_with_arrays(void)
{
   struct target target = {.samples = 1, .width = SIDE, .height = SIDE};
   CHECK(target_open(&target), "no context");
   start_in_pixels(&target);
   use_arrays_of(1024);
   draw_box(0, 0, SIDE, 1, 0);
   draw_line(0, 1.5, SIDE, 1.5);
   glPointSize(4);
   draw_point(2, 4);
   CHECK_BOX(&target, 0, 0, SIDE, 2, GREEN, 0);
   CHECK_BOX(&target, 0, 2, 4, 4, GREEN, 0);
   target_close(&target);
}

static void *
thread_main(void *unused)
{
   draw_with_arrays();
   return NULL;
}

/* The small size is the default, so the driver's own threads must not take that either. */
static void
draw_on_a_small_thread(void *unused)
{
   pthread_t thread;
   pthread_attr_t small;
   pthread_attr_init(&small);
   pthread_attr_setstacksize(&small, SMALL_STACK);
   pthread_setattr_default_np(&small);
   CHECK(!pthread_create(&thread, NULL, thread_main, NULL), "no thread");
   pthread_join(thread, NULL);
}

static void
draw_on_a_coroutine(void *unused)
{
   const size_t forbidden = 64 << 20;
   char *stack = mmap(NULL, forbidden + SMALL_STACK, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   CHECK(stack != MAP_FAILED && !mprotect(stack + forbidden, SMALL_STACK, PROT_READ | PROT_WRITE),
         "no stack");
   ucontext_t caller, coroutine;
   getcontext(&coroutine);
   coroutine.uc_stack = (stack_t){.ss_sp = stack + forbidden, .ss_size = SMALL_STACK};
   coroutine.uc_link = &caller;
   makecontext(&coroutine, draw_with_arrays, 0);
   swapcontext(&caller, &coroutine);
}

static void
check_alone_and_with_workers(void (*job)(void *))
{
   CHECK(!child_run("INKPIPE_LANES=16;INKPIPE_THREADS=0", job, NULL), "it fails alone");
   CHECK(!child_run("INKPIPE_LANES=16;INKPIPE_THREADS=3", job, NULL), "it fails with workers");
}

TEST(a_small_stack_is_enough, ON_NOTHING)
{
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
   skip("the sanitizer needs a large stack of its own");
#endif
   check_alone_and_with_workers(draw_on_a_small_thread);
   check_alone_and_with_workers(draw_on_a_coroutine);
}
