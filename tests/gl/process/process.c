/* SPDX-License-Identifier: MIT
 * The driver as a guest in a process: its threads, fork(), exit() and the floating-point state.
 */
#include <fenv.h>
#include <float.h>
#include <malloc.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "support/child.h"
#include "support/immediate.h"
#include "support/process.h"

#define WITH_WORKERS "INKPIPE_THREADS=4"
#define LAYERS       200
#define HANG_SECONDS 120

static struct target
open_target(int side)
{
   struct target target = {.samples = 1, .width = side, .height = side};
   CHECK(target_open(&target), "no context");
   start_in_pixels(&target);
   return target;
}

/* Leaves the workers with much to do. The result is LAYERS in every channel. */
static struct target
start_long_frame(void)
{
   const struct target target = open_target(700);
   blend_additively();
   set_color(0x01010101);
   for (int i = 0; i < LAYERS; i++)
      draw_box(0, 0, target.width, target.height, 0);
   glFlush();
   return target;
}

static void
render(void *unused)
{
   alarm(HANG_SECONDS);
   struct target target = start_long_frame();
   CHECK_ALL(&target, LAYERS * 0x01010101u, 0);
   target_close(&target);
}

static void
run_child(const char *settings, void (*job)(void *))
{
   CHECK(child_run(settings, job, NULL) == EXIT_SUCCESS, "the child process failed");
}

static void
render_with_workers(void *unused)
{
   render(NULL);
   CHECK(process_workers(0) == 3, "there are %d workers", process_workers(0));
}

static void
fork_while_drawing(void *unused)
{
   alarm(HANG_SECONDS);
   for (int i = 0; i < 3; i++) {
      struct target target = start_long_frame();
      run_child(NULL, render_with_workers);
      CHECK_ALL(&target, LAYERS * 0x01010101u, 0);
      target_close(&target);
   }
}

TEST(a_forked_child_and_its_parent_both_render, ON_NOTHING)
{
#ifdef __SANITIZE_THREAD__
   skip("TSan lets no child of a threaded process start threads");
#endif
   run_child(WITH_WORKERS, fork_while_drawing);
}

static void
leave_work_in_flight(void *unused)
{
   alarm(HANG_SECONDS);
   start_long_frame();
}

static void
render_at_exit(void)
{
   render(NULL);
}

static void
leave_work_to_an_exit_handler(void *unused)
{
   leave_work_in_flight(NULL);
   atexit(render_at_exit);
}

TEST(exit_with_work_in_flight, ON_NOTHING)
{
   for (int i = 0; i < 5; i++)
      run_child(i % 2 ? WITH_WORKERS : WITH_WORKERS ";INKPIPE_DEBUG=nocache", leave_work_in_flight);
   run_child(WITH_WORKERS, leave_work_to_an_exit_handler);
}

static void
use_contexts(int count)
{
   for (int i = 0; i < count; i++) {
      struct target target = open_target(200);
      draw_line(0, 0.5, 200, 0.5);
      if (i % 2)
         CHECK_PIXEL(&target, 100, 0, WHITE, 0);
      target_close(&target);
   }
}

static long
heap_bytes(void)
{
   const struct mallinfo2 heap = mallinfo2();
   return (long)(heap.uordblks + heap.hblkhd);
}

static void
use_a_thousand_contexts(void *unused)
{
   /* The pool's three workers and its spare start when they are first needed, which may be late. */
   const long threads = process_status("Threads") + 4;
   use_contexts(50);
   const long bytes = heap_bytes();
   const int files = process_open_files();
   use_contexts(1000);
   CHECK(heap_bytes() - bytes < 32000, "the heap grew by %ld bytes", heap_bytes() - bytes);
   CHECK(process_open_files() == files, "files were left behind");

   /* The kernel still counts a thread for a moment after it is joined. */
   for (int i = 0; i < 500 && process_status("Threads") > threads; i++)
      usleep(10000);
   CHECK(process_status("Threads") <= threads, "threads were left behind");
}

TEST(a_thousand_contexts_leave_nothing_behind, ON_NOTHING)
{
   /* With the cache, or with a second kind of code, the heap would not settle so soon. */
   run_child(WITH_WORKERS ";INKPIPE_DEBUG=nocache,tier2", use_a_thousand_contexts);
}

static double
cpu_seconds(void)
{
   struct timespec time;
   clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
   return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void
watch_idle_workers(void *unused)
{
   render(NULL);
   const unsigned long standard_signals = 0x7fffffff;
   const unsigned long unblockable = 1 << (SIGKILL - 1) | 1 << (SIGSTOP - 1);
   CHECK(process_workers(standard_signals & ~unblockable) == 3, "the workers have gone");

   sigset_t own;
   sigprocmask(SIG_SETMASK, NULL, &own);
   CHECK(!sigismember(&own, SIGINT), "the caller's signals are left blocked");

   const double before = cpu_seconds();
   usleep(500000);
   CHECK(cpu_seconds() - before < 0.02, "idle threads ran for %g s", cpu_seconds() - before);
}

TEST(workers_block_signals_and_sleep_when_idle, ON_NOTHING)
{
   /* A function might still be compiling in the background, which is not idling. */
   run_child(WITH_WORKERS ";INKPIPE_DEBUG=nocache,tier2", watch_idle_workers);
}

TEST(one_allowed_cpu_means_no_worker, ON_NOTHING)
{
   cpu_set_t one;
   CPU_ZERO(&one);
   CPU_SET(sched_getcpu(), &one);
   CHECK(!sched_setaffinity(0, sizeof(one), &one), "cannot set the affinity");
   unsetenv("INKPIPE_THREADS");
   render(NULL);
   CHECK(!process_workers(0), "there are %d workers", process_workers(0));
}

static void
render_in_an_unusual_mode(void *unused)
{
   struct target target = open_target(64);
   fesetround(FE_UPWARD);
   feraiseexcept(FE_DIVBYZERO);
   glEnable(GL_LINE_SMOOTH);
   glLineWidth(8);
   draw_line(0, 32, 64, 32);
   CHECK_BOX(&target, 8, 30, 48, 4, WHITE, 0);

   volatile float tiny = FLT_MIN, one = 1;
   tiny /= 4;
   CHECK(tiny * 4 == FLT_MIN, "denormals are flushed to zero");
   CHECK(one + FLT_MIN > one && fegetround() == FE_UPWARD, "the rounding mode has changed");
   CHECK(fetestexcept(FE_DIVBYZERO) && !fegetexcept(), "the exceptions have changed");
   target_close(&target);
}

TEST(the_floating_point_state_is_kept, ON_NOTHING)
{
   run_child("INKPIPE_THREADS=0;INKPIPE_DEBUG=nocache", render_in_an_unusual_mode);
   run_child(WITH_WORKERS, render_in_an_unusual_mode);
}
