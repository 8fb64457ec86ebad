/* SPDX-License-Identifier: MIT
 * The test program's main: runs the chosen cases, each in a process of its own.
 */
#include "support/test.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/child.h"

static const char usage[] =
   "Usage: gl-tests [OPTION]... [CASE]...\n"
   "  --group NAME   only the cases in NAME.c\n"
   "  --target TEXT  only targets with TEXT in their names, such as es2 or window-4\n"
   "  --seed N       the first seed (1)\n"
   "  --rounds N     how many seeds each random scene is drawn with (1)\n"
   "  --list         name the cases, and run none\n"
   "With GALLIUM_DRIVER and INKPIPE_TEST_PEER both naming another driver, the cases run on that.\n";

static struct test *tests, **last_test = &tests;

static struct {
   const char *group, *target;
   unsigned seed;
   int rounds;
   bool list;
   char **names;
   int name_count;
} chosen = {.target = "", .seed = 1, .rounds = 1};

/* The target that a case had reached, for the parent to name if the case fails. */
static char *reached;
#define REACHED_SIZE 32

void
test_register(struct test *test)
{
   *last_test = test;
   last_test = &test->next;
}

unsigned
test_seed(void)
{
   return chosen.seed;
}

int
test_rounds(void)
{
   return chosen.rounds;
}

static bool
wants(const struct test *test, const struct target *target, int surface)
{
   unsigned apis = test->targets & ~ON_ALL ? test->targets : ON_COMPAT;
   /* ES 1.1 and 2.0 have samples on windows only. */
   if (target->api >= API_ES1 && target->samples > 1 && !target->window)
      return false;
   return (test->targets >> surface & 1) && (apis & ON_COMPAT << target->api) &&
          strstr(target_name(target), chosen.target);
}

static void
run_case(void *argument)
{
   const struct test *test = argument;
   if (test->targets == ON_NOTHING) {
      random_seed(chosen.seed);
      test->run(NULL);
      return;
   }

   int ran = 0, missing = 0;
   for (int i = 0; i < 4 * 6; i++) {
      int surface = i % 6;
      struct target target = {.api = i / 6,
                              .window = surface % 2,
                              .samples = surface < 2 ? 1 : surface / 2 * 4,
                              .width = TEST_WIDTH,
                              .height = TEST_HEIGHT};
      if (!wants(test, &target, surface))
         continue;
      snprintf(reached, REACHED_SIZE, "%s", target_name(&target));
      if (!target_open(&target)) {
         printf("the driver offers no %s\n", reached);
         missing++;
         continue;
      }
      random_seed(chosen.seed);
      test->run(&target);
      check_error(test->file, 0, test->name, GL_NO_ERROR);
      target_close(&target);
      ran++;
   }
   if (missing || !ran)
      skip("ran on %d of %d targets", ran, ran + missing);
}

static bool
is_chosen(const struct test *test)
{
   const char *slash = strrchr(test->file, '/'), *file = slash ? slash + 1 : test->file;
   size_t length = strcspn(file, ".");
   if (chosen.group && (strlen(chosen.group) != length || strncmp(file, chosen.group, length) != 0))
      return false;
   for (int i = 0; i < chosen.name_count; i++) {
      if (!strcmp(chosen.names[i], test->name))
         return true;
   }
   return chosen.name_count == 0;
}

static void
read_arguments(int argc, char **argv)
{
   static const struct option options[] = {
      {"group", required_argument, NULL, 'g'},
      {"target", required_argument, NULL, 't'},
      {"seed", required_argument, NULL, 's'},
      {"rounds", required_argument, NULL, 'r'},
      {"list", no_argument, NULL, 'l'},
      {"help", no_argument, NULL, 'h'},
      {0},
   };
   for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
      if (option == 'g') {
         chosen.group = optarg;
      } else if (option == 't') {
         chosen.target = optarg;
      } else if (option == 's') {
         chosen.seed = strtoul(optarg, NULL, 10);
      } else if (option == 'r' && atoi(optarg) > 0) {
         chosen.rounds = atoi(optarg);
      } else if (option == 'l') {
         chosen.list = true;
      } else {
         fputs(usage, option == 'h' ? stdout : stderr);
         exit(option == 'h' ? EXIT_SUCCESS : 2);
      }
   }
   chosen.names = argv + optind;
   chosen.name_count = argc - optind;
}

int
main(int argc, char **argv)
{
   read_arguments(argc, argv);
   setvbuf(stdout, NULL, _IOLBF, 0);
   reached = child_shared_memory(REACHED_SIZE);

   int passed = 0, failed = 0, skipped = 0;
   for (struct test *test = tests; test; test = test->next) {
      if (!is_chosen(test))
         continue;
      *reached = '\0';
      int status = chosen.list ? EXIT_SUCCESS : child_run(NULL, run_case, test);
      if (status == EXIT_SUCCESS) {
         printf("%s%s\n", chosen.list ? "" : "ok   ", test->name);
         passed++;
      } else if (status == EXIT_SKIP) {
         printf("SKIP %s\n", test->name);
         skipped++;
      } else {
         printf("FAIL %s%s%s --seed %u --rounds %d\n", test->name, *reached ? " --target " : "",
                reached, chosen.seed, chosen.rounds);
         failed++;
      }
   }
   CHECK(passed + failed + skipped, "no such case; --list names them");
   return failed ? EXIT_FAILURE : skipped ? EXIT_SKIP : EXIT_SUCCESS;
}
