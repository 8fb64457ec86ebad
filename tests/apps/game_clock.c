/* SPDX-License-Identifier: MIT
 * Preloaded into an SDL game: steps its clock by frames, so that each driver draws the same ones,
 * and prints their time as frame_clock.py does.
 */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define WARM_FRAMES        100
#define TIMED_FRAMES       50
#define FRAME_MILLISECONDS 20
#define MAX_POLLS          100
#define GL_RENDERER        0x1f01

uint32_t SDL_GetTicks(void);
void SDL_GL_SwapWindow(void *window);

static uint32_t frames, steps, polls;

static double
milliseconds(clockid_t clock)
{
   struct timespec time;
   clock_gettime(clock, &time);
   return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

/* A game may wait for the clock to move before it draws its first frame. */
uint32_t
SDL_GetTicks(void)
{
   if (++polls % MAX_POLLS == 0)
      steps++;
   return steps * FRAME_MILLISECONDS;
}

void
SDL_GL_SwapWindow(void *window)
{
   static double cpu, wall;
   ((void (*)(void *))dlsym(RTLD_NEXT, "SDL_GL_SwapWindow"))(window);

   steps++;
   polls = 0;
   if (++frames == WARM_FRAMES) {
      cpu = milliseconds(CLOCK_PROCESS_CPUTIME_ID);
      wall = milliseconds(CLOCK_MONOTONIC);
   } else if (frames == WARM_FRAMES + TIMED_FRAMES) {
      const char *(*get_string)(unsigned) = dlsym(RTLD_NEXT, "glGetString");
      printf("frame: %.2f %.2f %s\n", (milliseconds(CLOCK_PROCESS_CPUTIME_ID) - cpu) / TIMED_FRAMES,
             (milliseconds(CLOCK_MONOTONIC) - wall) / TIMED_FRAMES, get_string(GL_RENDERER));
      fflush(stdout);
      _exit(0);
   }
}
