/* SPDX-License-Identifier: MIT
 * Formats strings and error messages.
 */
#include "cli/common/ink_message.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool
ink_fail(const char *format, ...)
{
   va_list arguments;
   va_start(arguments, format);
   fputs("inkpipe: ", stderr);
   vfprintf(stderr, format, arguments);
   fputc('\n', stderr);
   va_end(arguments);
   return false;
}

char *
ink_format(const char *format, ...)
{
   char *text;
   va_list arguments;
   va_start(arguments, format);
   int length = vasprintf(&text, format, arguments);
   va_end(arguments);
   if (length < 0) {
      ink_fail("out of memory");
      exit(INK_EXIT_FAILED);
   }
   return text;
}

bool
ink_flush_output(void)
{
   if (fflush(stdout) != 0 || ferror(stdout))
      return ink_fail("cannot write to standard output: %s", strerror(errno));
   return true;
}
