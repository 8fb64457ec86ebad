/* SPDX-License-Identifier: MIT
 * inkpipe-gl, which the command starts for the work that needs GL.
 */
#include <string.h>

#include "cli/common/ink_message.h"
#include "cli/gallery/ink_gallery.h"
#include "cli/gl/ink_gl.h"

int
main(int argc, char **argv)
{
   bool ok;
   if (argc == 3 && !strcmp(argv[1], "info")) {
      ok = ink_print_info(argv[2]);
   } else if (argc == 4 && !strcmp(argv[1], "gallery")) {
      ok = ink_draw_gallery(argv[2], argv[3]);
   } else if (argc == 4 && !strcmp(argv[1], "compare")) {
      ok = ink_draw_comparison(argv[2], argv[3]);
   } else {
      ink_fail("this program is a part of the inkpipe command; see inkpipe --help");
      return INK_EXIT_USAGE;
   }
   return ink_flush_output() && ok ? INK_EXIT_OK : INK_EXIT_FAILED;
}
