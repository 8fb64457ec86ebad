/* SPDX-License-Identifier: MIT
 * The INKPIPE_* variables: what each value means, and what is said of a bad one.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "runtime/ink_cpu.h"
#include "runtime/ink_options.h"
#include "support/check.h"

#define THREADS  "INKPIPE_THREADS"
#define LANES    "INKPIPE_LANES"
#define DISTANCE "INKPIPE_POINT_DISTANCE"
#define FLAGS    "INKPIPE_DEBUG"

static char said[8192];

/* With this variable alone set. What the driver says goes to `said`. */
static struct ink_options
read_with(const char *name, const char *value)
{
   clearenv();
   setenv(name, value, true);
   FILE *log = tmpfile();
   CHECK(log, "no temporary file");
   const int real_stderr = dup(STDERR_FILENO);
   CHECK(real_stderr >= 0, "no file descriptor");
   dup2(fileno(log), STDERR_FILENO);
   const struct ink_options options = ink_options_read(true);
   dup2(real_stderr, STDERR_FILENO);
   close(real_stderr);

   memset(said, 0, sizeof(said));
   CHECK(pread(fileno(log), said, sizeof(said) - 1, 0) >= 0, "no log");
   fclose(log);
   return options;
}

static struct ink_options
read_good(const char *name, const char *value)
{
   const struct ink_options options = read_with(name, value);
   CHECK(!*said, "%s=%s: %s", name, value, said);
   return options;
}

static bool
is_default(struct ink_options options)
{
   const unsigned threads = ink_cpu_count() < INK_MAX_THREADS ? ink_cpu_count() : INK_MAX_THREADS;
   return options.threads == threads && options.lanes == ink_cpu_lanes() && !options.debug &&
          !options.point_distance_z;
}

static bool
said_one_line(void)
{
   return *said && strchr(said, '\n') == said + strlen(said) - 1;
}

static void
good_values_are_taken(void)
{
   CHECK(read_good(THREADS, "0").threads == 0, "0 threads");
   CHECK(read_good(THREADS, "256").threads == 256, "256 threads");
   CHECK(read_good(LANES, "4").lanes == 4, "4 lanes");
   CHECK(read_good(LANES, "8").lanes == 8, "8 lanes");
   CHECK(read_good(LANES, "16").lanes == 16, "16 lanes");
   CHECK(read_good(DISTANCE, "z").point_distance_z, "z");
   CHECK(is_default(read_good(DISTANCE, "euclidean")), "euclidean");
   CHECK(read_good(FLAGS, ",ir, stats,,").debug == (INK_DEBUG_IR | INK_DEBUG_STATS), "a list");

   const char *const names[] = {THREADS, LANES, DISTANCE, FLAGS};
   for (int i = 0; i < COUNT_OF(names); i++)
      CHECK(is_default(read_good(names[i], "")), "an empty %s counts", names[i]);
}

static void
bad_values_get_a_line_and_the_default(void)
{
   static const struct {
      const char *name, *valid, *values[8];
   } bad[] = {
      {THREADS, "0 to 256", {"257", "-1", "+2", " 2", "2x", "4294967297", "99999999999999999999"}},
      {LANES, "4, 8, 16", {"0", "5", "32", "8.0", "eight"}},
      {DISTANCE, "euclidean, z", {"Z", "zz", "1"}},
      {FLAGS, "help, ", {"stat", "statss", "IR", "nobundles"}},
   };
   for (int i = 0; i < COUNT_OF(bad); i++) {
      for (const char *const *value = bad[i].values; *value; value++) {
         char start[256];
         snprintf(start, sizeof(start), "inkpipe: warning: %s: ignoring '%s'; valid values: %s",
                  bad[i].name, *value, bad[i].valid);
         CHECK(is_default(read_with(bad[i].name, *value)), "%s=%s counts", bad[i].name, *value);
         CHECK(strstr(said, start) == said && said_one_line(), "not \"%s\": %s", start, said);
         CHECK(is_default(ink_options_read(false)), "%s=%s counts unlogged", bad[i].name, *value);
      }
   }
}

static void
no_value_breaks_the_line(void)
{
   read_with(LANES, "4\n\033[2J");
   CHECK(said_one_line() && strstr(said, "'4??[2J'"), "%s", said);

   char long_value[1000] = "";
   memset(long_value, 'x', sizeof(long_value) - 1);
   read_with(LANES, long_value);
   CHECK(said_one_line() && strlen(said) < 200, "%s", said);
}

static void
unknown_flags_leave_the_others_in_force(void)
{
   CHECK(read_with(FLAGS, "one,ir,two").debug == INK_DEBUG_IR, "a good flag among bad ones");
   CHECK(strstr(said, "'one'") && strstr(said, "'two'") && !strstr(said, "'ir'"), "%s", said);
}

static void
each_flag_has_a_bit_and_help(void)
{
   for (uint32_t flag = 1; flag; flag <<= 1) {
      const char *name = ink_debug_flag_name(flag);
      if (!name)
         continue;
      CHECK(read_good(FLAGS, name).debug == flag, "%s sets other bits", name);
      CHECK(read_with(FLAGS, "ir,help").debug == INK_DEBUG_IR, "help changes the flags");
      CHECK(strstr(said, name), "the help lacks %s", name);
   }

   int listed = 0, named = 0;
   for (const char *row = said; (row = strstr(row, "\n|")); row++)
      listed++;
   for (uint32_t flag = 1; flag; flag <<= 1)
      named += ink_debug_flag_name(flag) != NULL;
   CHECK(named && listed == named, "%d flags share %d bits", listed, named);
}

static void
threads_follow_the_launcher(void)
{
   static const struct {
      const char *name, *value;
      unsigned bound, granted, share;
   } cases[] = {
      {"OMPI_COMM_WORLD_LOCAL_SIZE", "4", 64, 64, 16},
      {"OMPI_COMM_WORLD_LOCAL_SIZE", "4", 32, 64, 16}, /* bound to one socket of two */
      {"OMPI_COMM_WORLD_LOCAL_SIZE", "2", 1, 64, 1},   /* bound to a core */
      {"OMPI_COMM_WORLD_LOCAL_SIZE", "9", 8, 8, 1},
      {"MPI_LOCALNRANKS", "3", 64, 8, 2},
      {"SLURM_STEP_TASKS_PER_NODE", "4(x2),3", 16, 16, 4},
      {"SLURM_CPUS_PER_TASK", "6", 64, 64, 6},
      {"OMP_NUM_THREADS", "3,2", 8, 8, 3},
      {"OMP_NUM_THREADS", "99", 8, 8, 8},
      {"OMP_NUM_THREADS", "0", 8, 8, 8},
      {"MPI_LOCALNRANKS", "-2", 8, 8, 8},
      {"MPI_LOCALNRANKS", "many", 8, 8, 8},
   };
   for (int i = 0; i < COUNT_OF(cases); i++) {
      read_good(cases[i].name, cases[i].value);
      const unsigned share = ink_cpu_share(cases[i].bound, cases[i].granted);
      CHECK(share == cases[i].share, "%s=%s: %u", cases[i].name, cases[i].value, share);
   }

   CHECK(read_good("OMP_NUM_THREADS", "1").threads == 1, "the default ignores the launcher");
   setenv(THREADS, "5", true);
   CHECK(ink_options_read(false).threads == 5, "the launcher overrules " THREADS);
}

int
main(void)
{
   threads_follow_the_launcher();
   good_values_are_taken();
   bad_values_get_a_line_and_the_default();
   no_value_breaks_the_line();
   each_flag_has_a_bit_and_help();
   unknown_flags_leave_the_others_in_force();
   return EXIT_SUCCESS;
}
