/* SPDX-License-Identifier: MIT
 * Tells the program of what could not be done.
 */
#ifndef INK_REPORT_H
#define INK_REPORT_H

#include "gallium/ink_context.h"
#include "runtime/ink_reserve.h"

void ink_init_report_functions(struct pipe_context *context);

/* Raises GL_OUT_OF_MEMORY. */
void ink_report_no_memory(struct ink_context *context, const char *what);

/* The same for a limit of the driver's, which also gets a line on stderr unless it is a repeat. */
void ink_report_refusal(struct ink_context *context, const char *what);

/* From ink_alloc_vital(), and a copy of `model` unless that is NULL. A failure is reported. */
void *ink_new_object(struct pipe_context *context, const void *model, size_t size);

#endif
