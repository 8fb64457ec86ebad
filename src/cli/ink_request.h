/* SPDX-License-Identifier: MIT
 * What the command line asks of a subcommand.
 */
#ifndef INK_REQUEST_H
#define INK_REQUEST_H

#include <stdbool.h>

#define INK_COMPARED_DRIVER "llvmpipe"

struct ink_request {
   const char *driver;
   bool compare;    /* with INK_COMPARED_DRIVER */
   char **operands; /* ends with NULL */
};

#endif
