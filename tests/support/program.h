/* SPDX-License-Identifier: MIT
 * GLSL programs.
 */
#ifndef TEST_PROGRAM_H
#define TEST_PROGRAM_H

#include "support/gl.h"

/* Attributes with these names, in lower case, get these locations. */
enum attribute {
   ATTRIBUTE_POSITION,
   ATTRIBUTE_COLOR,
   ATTRIBUTE_SIZE,
};

/* Compiles, links and binds. A NULL stage is left to the fixed functions. */
GLuint use_new_program(const char *vertex, const char *fragment);
GLuint use_new_stages(const char *vertex, const char *geometry, const char *fragment);

/* Links after naming the outputs to capture, if any, into one buffer or several. */
struct stages {
   const char *vertex, *control, *evaluation, *geometry, *fragment;
   const char *captured[8];
   const char *compute;
};

GLuint use_new_pipeline(struct stages stages);

#endif
