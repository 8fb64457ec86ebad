/* SPDX-License-Identifier: MIT
 * The command line of the benchmark's program, which ci/bench runs once for each measurement.
 */
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/catalog.h"
#include "bench/measure.h"
#include "support/check.h"

#define MAX_SCALE 100

static const char usage[] =
   "Usage: gl-bench [OPTION]... [WORKLOAD]...\n"
   "Draws each workload, or all of them, and prints a line of JSON for each.\n"
   "  --seed N     of the generated points and lines (1)\n"
   "  --scale X    multiplies the amount drawn (1; at most 100)\n"
   "  --size WxH   of the frame (1920x1080)\n"
   "  --frames N   times at least N frames after the first (3); 0 times none\n"
   "  --seconds X  and goes on for at least this long (0.4)\n"
   "  --audit      holds points and lines to the reference rasterizer\n"
   "  --list       prints each workload's family, name and traits, and draws none\n";

static bool
read_number(const char *text, double least, double most, double *number)
{
   char *end;
   *number = strtod(text, &end);
   return end != text && !*end && *number >= least && *number <= most;
}

static bool
read_option(int option, const char *text, struct plan *plan)
{
   char rest;
   switch (option) {
   case 'x':
      return read_number(text, 1e-9, MAX_SCALE, &plan->scale);
   case 't':
      return read_number(text, 0, 1e6, &plan->seconds);
   case 'r':
      return sscanf(text, "%9d%c", &plan->seed, &rest) == 1 && plan->seed >= 0;
   case 'n':
      return sscanf(text, "%9d%c", &plan->frames, &rest) == 1 && plan->frames >= 0;
   case 's':
      return sscanf(text, "%5dx%5d%c", &plan->width, &plan->height, &rest) == 2 &&
             plan->width > 0 && plan->height > 0;
   default:
      return false;
   }
}

static const struct workload *
workload_named(const struct workload *catalog, const char *name)
{
   const struct workload *workload = catalog_find(catalog, name);
   if (workload)
      return workload;
   fprintf(stderr, "gl-bench: no workload '%s'; --list names them\n", name);
   exit(2);
}

int
main(int argc, char **argv)
{
   static const struct option options[] = {
      {"scale", required_argument, NULL, 'x'},
      {"seed", required_argument, NULL, 'r'},
      {"size", required_argument, NULL, 's'},
      {"frames", required_argument, NULL, 'n'},
      {"seconds", required_argument, NULL, 't'},
      {"list", no_argument, NULL, 'l'},
      {"audit", no_argument, NULL, 'a'},
      {"help", no_argument, NULL, 'h'},
      {0},
   };
   struct plan plan = {
      .seed = 1, .scale = 1, .width = 1920, .height = 1080, .frames = 3, .seconds = 0.4};
   bool list = false;
   for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
      if (option == 'l') {
         list = true;
      } else if (option == 'a') {
         plan.audit = true;
      } else if (!read_option(option, optarg, &plan)) {
         fputs(usage, option == 'h' ? stdout : stderr);
         return option == 'h' ? EXIT_SUCCESS : 2;
      }
   }

   /* GL_RENDERER must then name the driver that was asked for. */
   const char *driver = getenv("GALLIUM_DRIVER");
   setenv("INKPIPE_TEST_PEER", driver && strcmp(driver, "inkpipe") != 0 ? driver : "", true);

   const struct workload *catalog = catalog_make(plan.seed);
   bool drew = false;
   for (int i = 0; optind < argc ? optind + i < argc : catalog[i].name != NULL; i++) {
      const struct workload *chosen =
         optind < argc ? workload_named(catalog, argv[optind + i]) : &catalog[i];
      if (list)
         printf("%s %s %s\n", chosen->family, chosen->name, chosen->about);
      else if (measure(chosen, &plan))
         drew = true;
      else
         fprintf(stderr, "gl-bench: skipped %s: the driver lacks what it needs\n", chosen->name);
   }
   return list || drew ? EXIT_SUCCESS : EXIT_SKIP;
}
