/* SPDX-License-Identifier: MIT
 * How the command reports errors: messages and exit statuses.
 */
#ifndef INK_MESSAGE_H
#define INK_MESSAGE_H

#include <stdbool.h>

enum ink_exit_status {
   INK_EXIT_OK = 0,
   INK_EXIT_FAILED = 1,
   INK_EXIT_USAGE = 2,
   INK_EXIT_CANNOT_EXECUTE = 126,
   INK_EXIT_NOT_FOUND = 127,
};

/* Prints a message on stderr and returns false. */
bool ink_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Says so if some of the output was lost. */
bool ink_flush_output(void);

/* Like sprintf, into memory that the caller frees. Exits if there is none. */
char *ink_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

#endif
