/* SPDX-License-Identifier: MIT
 * Makes the twin of a GLSL program: the same shaders as SPIR-V, with the same locations and
 * bindings.
 */
#ifndef SPIRV_TWIN_H
#define SPIRV_TWIN_H

#include "support/gl.h"

/* An unlinked program; or 0, and a reason why there can be none. */
GLuint make_twin(GLuint program, const char **reason);

#endif
