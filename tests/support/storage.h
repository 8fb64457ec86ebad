/* SPDX-License-Identifier: MIT
 * Compute shaders and storage buffers.
 */
#ifndef TEST_STORAGE_H
#define TEST_STORAGE_H

#include <stdint.h>

#include "support/gl.h"

/* Starts a shader of any stage. It has the words of binding 0 as `data`. */
#define STORAGE_HEAD                                                                               \
   "#version 460 compatibility\n"                                                                  \
   "#extension GL_ARB_compute_variable_group_size : enable\n"                                      \
   "#extension GL_ARB_gpu_shader_int64 : enable\n"                                                 \
   "#extension GL_ARB_post_depth_coverage : enable\n"                                              \
   "#extension GL_ARB_shader_ballot : enable\n"                                                    \
   "#extension GL_ARB_shader_clock : enable\n"                                                     \
   "#extension GL_EXT_shader_framebuffer_fetch : enable\n"                                         \
   "#extension GL_EXT_shader_image_load_formatted : enable\n"                                      \
   "#extension GL_KHR_blend_equation_advanced : enable\n"                                          \
   "#extension GL_NV_shader_atomic_float : enable\n"                                               \
   "layout(std430, binding = 0) buffer Data { uint data[]; };\n"

/* Compiles, links and binds STORAGE_HEAD followed by the formatted text. */
GLuint use_new_compute(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A new buffer of these words, or of zeros for NULL. */
GLuint bind_new_storage(int binding, int words, const void *content);

/* After a memory barrier. Valid until the next call. */
const uint32_t *read_storage(GLuint buffer);

#endif
