/* SPDX-License-Identifier: MIT
 * `inkpipe gallery`: fills a sheet with panels, from one driver or from two.
 */
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/ink_cli.h"
#include "cli/ink_environment.h"
#include "cli/ink_sheet.h"

static const char peer[] = "llvmpipe";

static void
add_gallery(struct ink_sheet *sheet, const char *driver)
{
   sheet->heading = "Points and lines";
   for (const struct ink_panel *panel = ink_point_panels; panel->title; panel++)
      ink_sheet_add(sheet, panel, driver);
   for (const struct ink_panel *panel = ink_line_panels; panel->title; panel++)
      ink_sheet_add(sheet, panel, driver);
}

static void
add_comparison(struct ink_sheet *sheet, const char *driver)
{
   sheet->heading = "The same calls on two drivers";
   sheet->names_drivers = true;
   for (const struct ink_panel *panel = ink_comparison_panels; panel->title; panel++) {
      ink_sheet_add(sheet, panel, driver);
      ink_sheet_add(sheet, panel, peer);
   }
}

/* Mesa reads GALLIUM_DRIVER once in a process. */
static bool
draw_in_child(struct ink_sheet *sheet, const char *driver)
{
   /* If the caller ignores this signal, the child's status is lost. */
   signal(SIGCHLD, SIG_DFL);
   pid_t child = fork();
   if (child == 0) {
      bool ok = ink_environment_set(driver) && ink_sheet_draw(sheet, driver);
      _exit(ok ? INK_EXIT_OK : INK_EXIT_FAILED);
   }

   int status;
   if (child < 0 || waitpid(child, &status, 0) < 0)
      return ink_fail("cannot run %s in a child process: %s", driver, strerror(errno));
   if (WIFSIGNALED(status))
      return ink_fail("%s stopped while drawing: %s", driver, strsignal(WTERMSIG(status)));
   return WEXITSTATUS(status) == INK_EXIT_OK;
}

static bool
can_compare(const char *driver)
{
   if (!strcmp(driver, peer))
      return ink_fail("--compare draws beside %s, so --driver must name another", peer);
   return ink_check_driver(peer);
}

int
ink_command_gallery(const struct ink_request *request)
{
   const char *driver = request->driver;
   if (request->compare && !can_compare(driver))
      return INK_EXIT_USAGE;
   if (!ink_environment_enter(driver, request->argv))
      return INK_EXIT_FAILED;

   struct ink_sheet sheet = {0};
   if (request->compare)
      add_comparison(&sheet, driver);
   else
      add_gallery(&sheet, driver);
   if (!ink_sheet_create_image(&sheet))
      return INK_EXIT_FAILED;

   bool drawn = request->compare ? draw_in_child(&sheet, driver) && draw_in_child(&sheet, peer)
                                 : ink_sheet_draw(&sheet, driver);
   bool written = drawn && ink_image_write_png(&sheet.image, request->operands[0]);
   ink_image_destroy(&sheet.image);
   return written ? INK_EXIT_OK : INK_EXIT_FAILED;
}
