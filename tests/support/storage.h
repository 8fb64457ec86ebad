/* SPDX-License-Identifier: MIT
 * Compute shaders and storage buffers.
 */
#ifndef TEST_STORAGE_H
#define TEST_STORAGE_H

#include <stdint.h>

#include "support/gl.h"

/* Starts a shader of any stage. It has the words of binding 0 as `data`. */
#define STORAGE_HEAD                                                                               \
   "#version 330 compatibility\n"                                                                  \
   "#extension GL_ARB_compute_shader : enable\n"                                                   \
   "#extension GL_ARB_compute_variable_group_size : enable\n"                                      \
   "#extension GL_ARB_gpu_shader_fp64 : enable\n"                                                  \
   "#extension GL_ARB_gpu_shader_int64 : enable\n"                                                 \
   "#extension GL_ARB_shader_atomic_counters : enable\n"                                           \
   "#extension GL_ARB_shader_ballot : enable\n"                                                    \
   "#extension GL_ARB_shader_group_vote : enable\n"                                                \
   "#extension GL_ARB_shader_image_load_store : enable\n"                                          \
   "#extension GL_ARB_shader_image_size : enable\n"                                                \
   "#extension GL_ARB_shader_storage_buffer_object : enable\n"                                     \
   "#extension GL_ARB_shader_texture_image_samples : enable\n"                                     \
   "#extension GL_ARB_shading_language_420pack : enable\n"                                         \
   "#extension GL_ARB_texture_cube_map_array : enable\n"                                           \
   "#extension GL_EXT_shader_image_load_formatted : enable\n"                                      \
   "#extension GL_NV_shader_atomic_float : enable\n"                                               \
   "layout(std430, binding = 0) buffer Data { uint data[]; };\n"

/* Compiles, links and binds STORAGE_HEAD followed by the formatted text. */
GLuint use_new_compute(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A new buffer of these words, or of zeros for NULL. */
GLuint bind_new_storage(int binding, int words, const void *content);

/* Also for vertices from glEnd(), which Mesa holds back past a glMemoryBarrier(). */
void memory_barrier(GLbitfield bits);

/* After a memory barrier. Valid until the next call. */
const uint32_t *read_storage(GLuint buffer);

#endif
