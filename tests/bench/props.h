/* SPDX-License-Identifier: MIT
 * The meshes, textures and passes that the everyday frames are built from.
 */
#ifndef BENCH_PROPS_H
#define BENCH_PROPS_H

#include "bench/frame.h"
#include "support/check.h"
#include "support/program.h"
#include "support/random.h"

#define GLSL "#version 330\n"

/* From the eye's space, for depths of 1 to 200. */
#define GLSL_PROJECT                                                                               \
   "vec4 project(vec3 p) { return vec4(p.x, 1.78 * p.y, -1.01 * p.z - 2.01, -p.z); }\n"

/* So many at the frame's scale, and at least one. */
int scaled(const struct frame *frame, double count);

/* Of the current program. */
GLint uniform(const char *name);

/* Binds a new buffer with a copy of the data. */
GLuint bind_new_buffer(GLenum binding, long bytes, const void *data);

/* Sets the arrays `position` and, with normals, `color`. Returns the number of 16-bit indices. */
int bind_new_torus(int rings);

/* RGBA8 in patches with some grain. The caller frees them. */
uint32_t *make_texels(int width, int height);
/* A 2D texture of such texels, on the active unit. It has mipmaps if the filter needs them. */
GLuint bind_new_pattern(GLenum format, int side, GLenum min_filter);
/* A 2D texture of the frame's size or another, on a unit, attached to the bound framebuffer. */
GLuint attach_new_texture(int unit, GLenum attachment, GLenum format, int width, int height);

/* A program that covers the viewport. Its fragment shader gets `uv`, from 0 to 1. */
GLuint use_new_screen_program(const char *fragment);
void draw_screen(void);

/* Binds the frame's own target, with its viewport. */
void return_to_target(const struct frame *frame);

#endif
