/* SPDX-License-Identifier: MIT
 * Reports failures and skips, and ends the process.
 */
#include "support/check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "support/gl.h"

static _Noreturn void
end_with(int status, const char *format, va_list arguments)
{
   vprintf(format, arguments);
   putchar('\n');
   fflush(stdout);
   /* The driver's threads may be in mid-draw: run no destructors under them. */
   _Exit(status);
}

void
check_fail(const char *file, int line, const char *format, ...)
{
   va_list arguments;
   va_start(arguments, format);
   printf("%s:%d: ", file, line);
   end_with(EXIT_FAILURE, format, arguments);
}

void
skip(const char *format, ...)
{
   va_list arguments;
   va_start(arguments, format);
   end_with(EXIT_SKIP, format, arguments);
}

void
check_error(const char *file, int line, const char *call, unsigned expected)
{
   GLenum error = glGetError();
   if (error != expected)
      check_fail(file, line, "%s left GL error 0x%04x, not 0x%04x", call, error, expected);
}

void *
allocate(long count, long size)
{
   void *memory = calloc(count ? count : 1, size);
   CHECK(memory, "no memory for %ld items of %ld bytes", count, size);
   return memory;
}
