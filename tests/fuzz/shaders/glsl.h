/* SPDX-License-Identifier: MIT
 * Writes a random shader as GLSL, which is also fit to be compiled to SPIR-V.
 */
#ifndef FUZZ_GLSL_H
#define FUZZ_GLSL_H

#include <stdio.h>

#include "fuzz/shaders/tree.h"
#include "support/program.h"

/* The variables and functions that mark_used() has marked. They expect the macros ID, GROUP and
 * MEMBER, and EMIT(), which hands on a result.
 */
void print_tree(FILE *out, const struct shader *shader);

/* The whole text of the random stage. The caller frees it. */
char *shader_source(struct shader *shader);

/* That text, and the stages that bring its inputs and carry its results to the target. */
struct stages pipeline_around(const struct shader *shader, const char *source);

#endif
