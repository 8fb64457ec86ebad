/* SPDX-License-Identifier: MIT
 * The shader fuzzer's command line. The shaders run in a child, so that a crash too is reported
 * with its seed and its shader.
 */
#include <getopt.h>
#include <stdlib.h>
#include <time.h>

#include "fuzz/shaders/generator.h"
#include "fuzz/shaders/glsl.h"
#include "fuzz/shaders/trial.h"
#include "support/child.h"

static const char usage[] =
   "Usage: shader-fuzz [OPTION]...\n"
   "Makes a random shader for each seed, and holds its results against a scalar model. The seeds\n"
   "take the stages in turn. A failure prints its seed and its shader.\n"
   "  --seed N      the first seed (1)\n"
   "  --count N     how many seeds (40)\n"
   "  --seconds N   goes on for this long instead\n"
   "  --twice       runs the seeds again in a new process, which finds them in the disk cache\n"
   "  --reduce      cuts a failing shader down before printing it\n"
   "  --keep-going  names every seed that fails, and prints no shaders\n";

enum {
   SEED,
   COUNT,
   SECONDS,
   TWICE,
   REDUCE,
   KEEP_GOING,
   HELP
};

/* Shared with the child. */
struct progress {
   unsigned seed, end_seed;
   time_t end_time;
};

static bool
has_more(const struct progress *progress)
{
   return progress->end_time ? time(NULL) < progress->end_time
                             : progress->seed != progress->end_seed;
}

static void
run_seeds(void *argument)
{
   struct progress *progress = argument;
   open_trial_context();
   for (; has_more(progress); progress->seed++) {
      struct shader *shader = generate_shader(progress->seed);
      const bool agrees = run_trial(shader);
      free_shader(shader);
      if (!agrees)
         exit(EXIT_WRONG);
   }
   close_trial_context();
}

static void
report(unsigned seed, int status, const unsigned *options)
{
   struct shader *shader = generate_shader(seed);
   if (options[REDUCE])
      reduce_shader(shader, status);
   if (!options[KEEP_GOING]) {
      char *source = shader_source(shader);
      fputs(source, stdout);
      free(source);
   }
   printf("FAIL --seed %u (%s, status %d)\n", seed, stage_names[shader->stage], status);
   free_shader(shader);
}

static int
count_failures(struct progress *progress, const unsigned *options)
{
   int failures = 0;
   progress->seed = options[SEED];
   while (has_more(progress) && (!failures || options[KEEP_GOING])) {
      const int status = child_run(NULL, run_seeds, progress);
      if (status != EXIT_SUCCESS) {
         report(progress->seed, status, options);
         progress->seed += has_more(progress);
         failures++;
      }
   }
   printf("%u shaders, %d failed\n", progress->seed - options[SEED], failures);
   return failures;
}

static void
read_options(int argc, char **argv, unsigned *values)
{
   static const struct option options[] = {
      {"seed", required_argument, NULL, SEED},
      {"count", required_argument, NULL, COUNT},
      {"seconds", required_argument, NULL, SECONDS},
      {"twice", no_argument, NULL, TWICE},
      {"reduce", no_argument, NULL, REDUCE},
      {"keep-going", no_argument, NULL, KEEP_GOING},
      {"help", no_argument, NULL, HELP},
      {0},
   };
   for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1 || optind < argc;) {
      char rest;
      if (option > SECONDS && option < HELP) {
         values[option] = true;
      } else if (option < 0 || option >= HELP ||
                 sscanf(optarg, "%9u%c", &values[option], &rest) != 1) {
         fputs(usage, option == HELP ? stdout : stderr);
         exit(option == HELP ? EXIT_SUCCESS : 2);
      }
   }
}

int
main(int argc, char **argv)
{
   unsigned options[HELP] = {[SEED] = 1, [COUNT] = 40};
   read_options(argc, argv, options);
   setvbuf(stdout, NULL, _IOLBF, 0);

   struct progress *progress = child_shared_memory(sizeof(*progress));
   progress->end_seed = options[SEED] + options[COUNT];
   progress->end_time = options[SECONDS] ? time(NULL) + options[SECONDS] : 0;
   if (count_failures(progress, options))
      return EXIT_FAILURE;

   *progress = (struct progress){.end_seed = progress->seed};
   return options[TWICE] && count_failures(progress, options) ? EXIT_FAILURE : EXIT_SUCCESS;
}
