/* SPDX-License-Identifier: MIT
 * The subcommands of `inkpipe`, and how they report errors.
 */
#ifndef INK_CLI_H
#define INK_CLI_H

#include <stdbool.h>

#define INK_COMPARED_DRIVER "llvmpipe"

enum ink_exit_status {
   INK_EXIT_OK = 0,
   INK_EXIT_FAILED = 1,
   INK_EXIT_USAGE = 2,
   INK_EXIT_CANNOT_EXECUTE = 126,
   INK_EXIT_NOT_FOUND = 127,
};

struct ink_request {
   const char *driver;
   bool compare;
   char **operands; /* ends with NULL */
};

/* Each returns the exit status. */
int ink_command_run(const struct ink_request *request);
int ink_command_env(const struct ink_request *request);
int ink_command_info(const struct ink_request *request);
int ink_command_gallery(const struct ink_request *request);

/* The parts of info and gallery that need GL, and so run in inkpipe-gl. */
bool ink_print_info(const char *driver);
bool ink_draw_gallery(const char *driver, const char *path);
bool ink_draw_comparison(const char *driver, const char *path);

/* Prints a message on stderr and returns false. */
bool ink_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Says so if some of the output was lost. */
bool ink_flush_output(void);

/* Like sprintf, into memory that the caller frees. Exits if there is none. */
char *ink_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

#endif
