/* SPDX-License-Identifier: MIT
 * `inkpipe gallery`: fills a sheet with panels, from one driver or from two.
 */
#include "cli/gallery/ink_gallery.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/common/ink_message.h"
#include "cli/gallery/ink_drawing.h"

static const char peer[] = INK_COMPARED_DRIVER;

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
      bool ok = setenv("GALLIUM_DRIVER", driver, 1) == 0 && ink_sheet_draw(sheet, driver);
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
finish(struct ink_sheet *sheet, bool drawn, const char *path)
{
   bool written = drawn && ink_picture_write_png(&sheet->picture, path);
   ink_picture_destroy(&sheet->picture);
   return written;
}

bool
ink_draw_gallery(const char *driver, const char *path)
{
   struct ink_sheet sheet = {0};
   add_gallery(&sheet, driver);
   return ink_sheet_create_picture(&sheet) && finish(&sheet, ink_sheet_draw(&sheet, driver), path);
}

bool
ink_draw_comparison(const char *driver, const char *path)
{
   struct ink_sheet sheet = {0};
   add_comparison(&sheet, driver);
   return ink_sheet_create_picture(&sheet) &&
          finish(&sheet, draw_in_child(&sheet, driver) && draw_in_child(&sheet, peer), path);
}
