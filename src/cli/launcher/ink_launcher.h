/* SPDX-License-Identifier: MIT
 * The subcommands of `inkpipe`. They need only the C library.
 */
#ifndef INK_LAUNCHER_H
#define INK_LAUNCHER_H

#include <stdbool.h>

/* What the command line asks of a subcommand. */
struct ink_request {
   const char *driver;
   bool compare; /* with INK_COMPARED_DRIVER */

   /* With any of these, `run` stays to monitor its command. */
   bool is_verbose, keeps_history;
   int pixel[2];
   const char *trace_path; /* NULL without --profile */

   char **operands; /* ends with NULL */
};

/* Says why, if `driver` is not in this build. */
bool ink_check_driver(const char *driver);

/* Each returns the exit status. All but `env`, and a `run` that monitors, become another program,
 * and so return only if it cannot be started.
 */
int ink_command_run(const struct ink_request *request);
int ink_command_env(const struct ink_request *request);
int ink_command_info(const struct ink_request *request);
int ink_command_gallery(const struct ink_request *request);

/* Calls `start` in a child process, waits for that, and prints what the request asks for. Returns
 * the child's status, or ends by the same signal.
 */
int ink_run_monitored(const struct ink_request *request,
                      int (*start)(const struct ink_request *request));

struct ink_monitor;

/* The costliest programs and the commonest flushes, on stderr. */
void ink_print_profile(const struct ink_monitor *monitor);

#endif
