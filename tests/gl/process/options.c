/* SPDX-License-Identifier: MIT
 * The INKPIPE_* variables, as a program that uses GL meets them.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "runtime/ink_options.h"
#include "support/child.h"
#include "support/immediate.h"

struct report {
   int log_file;
   char renderer[128], log[4096];
};

/* With two contexts, as a complaint must not come again for each. */
static void
draw_and_report(void *argument)
{
   struct report *report = argument;
   dup2(report->log_file, STDERR_FILENO);
   for (int i = 0; i < 2; i++) {
      struct target target = {.window = i, .samples = 1, .width = 20, .height = 20};
      CHECK(target_open(&target), "no context");
      start_in_pixels(&target);
      draw_box(0, 0, 20, 20, 0);
      CHECK_ALL(&target, WHITE, 0);
      snprintf(report->renderer, sizeof(report->renderer), "%s", glGetString(GL_RENDERER));
      target_close(&target);
   }
}

static const struct report *
run_with(const char *settings)
{
   struct report *report = child_shared_memory(sizeof(*report));
   FILE *log = tmpfile();
   CHECK(log, "no temporary file");
   report->log_file = fileno(log);
   CHECK(child_run(settings, draw_and_report, report) == EXIT_SUCCESS, "no picture with %s",
         settings);
   CHECK(pread(report->log_file, report->log, sizeof(report->log) - 1, 0) >= 0, "no log");
   fclose(log);
   return report;
}

TEST(a_bad_value_gives_one_line_and_the_default, ON_NOTHING)
{
   static const char *const cases[][3] = {
      {"INKPIPE_LANES", "5", "4, 8, 16"},         {"INKPIPE_LANES", "two\nlines", "4, 8, 16"},
      {"INKPIPE_THREADS", "-1", "0 to "},         {"INKPIPE_THREADS", "99999999999", "0 to "},
      {"INKPIPE_DEBUG", "nocache,that", "stats"}, {"INKPIPE_POINT_DISTANCE", "far", "euclidean"},
      {"INKPIPE_WATCHDOG", "1e3", "seconds"},
   };
   unsetenv("INKPIPE_LANES");
   const struct report *plain = run_with("INKPIPE_DEBUG=");
   CHECK(!*plain->log, "with good values, stderr has: %s", plain->log);
   for (int i = 0; i < COUNT_OF(cases); i++) {
      char setting[64];
      snprintf(setting, sizeof(setting), "%s=%s", cases[i][0], cases[i][1]);
      const struct report *report = run_with(setting);
      const char *end = strchr(report->log, '\n');
      CHECK(end && !end[1] && strstr(report->log, cases[i][0]) && strstr(report->log, cases[i][2]),
            "%s gives: %s", setting, report->log);
      CHECK(!strcmp(report->renderer, plain->renderer), "%s gives %s", setting, report->renderer);
   }
}

TEST(the_renderer_names_its_lanes, ON_NOTHING)
{
   for (int lanes = 4; lanes <= 16; lanes *= 2) {
      char setting[32], words[32];
      snprintf(setting, sizeof(setting), "INKPIPE_LANES=%d", lanes);
      snprintf(words, sizeof(words), "%d lanes", lanes);
      const struct report *report = run_with(setting);
      CHECK(strstr(report->renderer, words), "%s gives %s", setting, report->renderer);
   }
}

TEST(help_describes_each_debug_flag, ON_NOTHING)
{
   const struct report *report = run_with("INKPIPE_DEBUG=help");
   for (uint32_t flag = 1; flag; flag <<= 1) {
      const char *name = ink_debug_flag_name(flag);
      CHECK(!name || strstr(report->log, name), "the help leaves out %s", name);
   }
   CHECK(strstr(report->log, "print the reason for each flush"), "the help has no descriptions");
}
