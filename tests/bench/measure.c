/* SPDX-License-Identifier: MIT
 * Times frames, and takes the peak memory and a coarse copy of the picture.
 */
#include "bench/measure.h"

#include <stdio.h>
#include <time.h>

#include "bench/audit.h"

#define BLOCKS_EACH_WAY 32
/* A vertex may round to either side of a subpixel, and so move a pixel of an aliased line. */
#define MOST_WRONG_PIXELS 0.02

static double
now(void)
{
   struct timespec time;
   clock_gettime(CLOCK_MONOTONIC, &time);
   return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* So that the model's memory, which is freed by now, does not count. See proc_pid_clear_refs(5). */
static void
forget_peak_memory(void)
{
   FILE *file = fopen("/proc/self/clear_refs", "w");
   if (file) {
      fputs("5", file);
      fclose(file);
   }
}

static long
peak_memory_kib(void)
{
   long kib = 0;
   FILE *file = fopen("/proc/self/status", "r");
   if (file) {
      for (char line[256]; fgets(line, sizeof(line), file);)
         sscanf(line, "VmHWM: %ld", &kib);
      fclose(file);
   }
   return kib;
}

static void
print_frame_times(const struct frame *frame, const struct plan *plan)
{
   frame_draw(frame);
   const double start = now();
   printf("\"seconds\": [");

   double before = start;
   for (int i = 0; plan->frames && (i < plan->frames || before - start < plan->seconds); i++) {
      frame_draw(frame);
      printf("%s%.7f", i ? ", " : "", now() - before);
      before = now();
   }
   printf("], ");
}

/* The totals of red, green and blue in each block. Returns the total of them all. */
static long
print_blocks(struct picture picture)
{
   long sums[BLOCKS_EACH_WAY * BLOCKS_EACH_WAY * 3] = {0}, total = 0;
   for (int y = 0; y < picture.height; y++) {
      for (int x = 0; x < picture.width; x++) {
         const int row = y * BLOCKS_EACH_WAY / picture.height;
         const int block = row * BLOCKS_EACH_WAY + x * BLOCKS_EACH_WAY / picture.width;
         for (int channel = 0; channel < 3; channel++)
            sums[3 * block + channel] += picture_at(picture, x, y)[channel];
      }
   }

   printf("\"blocks\": [");
   for (int i = 0; i < COUNT_OF(sums); i++) {
      printf("%s%ld", i ? ", " : "", sums[i]);
      total += sums[i];
   }
   printf("]");
   return total;
}

static int
gl_version(void)
{
   GLint major = 0, minor = 0;
   glGetIntegerv(GL_MAJOR_VERSION, &major);
   glGetIntegerv(GL_MINOR_VERSION, &minor);
   return 10 * major + minor;
}

bool
measure(const struct workload *workload, const struct plan *plan)
{
   struct target target = {
      .samples = workload->samples ? workload->samples : 1,
      .width = plan->width,
      .height = plan->height,
   };
   if (!target_open(&target)) {
      CHECK(target_peer(), "%s: no %s of this size", workload->name, target_name(&target));
      return false;
   }
   if (gl_version() < workload->version) {
      target_close(&target);
      return false;
   }
   const struct frame frame = frame_prepare(workload, &target, plan->scale);
   forget_peak_memory();

   printf("{\"name\": \"%s\", \"renderer\": \"%s\", ", workload->name,
          (const char *)glGetString(GL_RENDERER));
   print_frame_times(&frame, plan);
   printf("\"peak_kib\": %ld, ", peak_memory_kib());
   const struct picture picture = picture_read(&target);
   printf("\"digest\": %u, ",
          digest_bytes(picture.pixels, sizeof(*picture.pixels) * picture.width * picture.height));
   const bool audited = plan->audit && workload->twin;
   const double wrong = audited ? audit_picture(workload, &target, plan->scale, picture) : 0;
   if (audited)
      printf("\"wrong_pixels\": %.5f, ", wrong);
   const long total = print_blocks(picture);
   puts("}");
   CHECK(total > 0, "%s drew nothing", workload->name);
   CHECK(wrong <= MOST_WRONG_PIXELS, "%s: %.1f%% of the lit pixels differ from the reference's",
         workload->name, 100 * wrong);

   picture_free(picture);
   frame_free(frame);
   target_close(&target);
   return true;
}
