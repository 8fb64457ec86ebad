/* SPDX-License-Identifier: MIT
 * Runs random shaders on the driver, and cuts down those that fail.
 */
#ifndef FUZZ_TRIAL_H
#define FUZZ_TRIAL_H

#include "fuzz/shaders/tree.h"

#define EXIT_WRONG 3

void open_trial_context(void);

/* Waits for the disk cache to be written. */
void close_trial_context(void);

/* Whether the driver agrees with the model. If not, it prints the first difference. */
bool run_trial(struct shader *shader);

/* Removes what it can from the shader, as long as a process that runs it still ends with `status`.
 * This process must not have used EGL.
 */
void reduce_shader(struct shader *shader, int status);

#endif
