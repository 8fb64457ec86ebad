/* SPDX-License-Identifier: MIT
 * The GL functions of every API. libglvnd sends each call to the current context, ES or not.
 */
#ifndef TEST_GL_H
#define TEST_GL_H

#include <GL/gl.h>
#include <GL/glext.h>
#include <stddef.h>

#ifndef GL_POINT_SIZE_ARRAY_OES
#define GL_POINT_SIZE_ARRAY_OES 0x8B9C
#endif

#endif
