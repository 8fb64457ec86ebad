/* SPDX-License-Identifier: MIT
 * Puts a model into buffer objects, in the workload's formats.
 */
#include <math.h>
#include <string.h>

#include "bench/frame.h"
#include "support/check.h"
#include "support/program.h"
#include "support/random.h"

/* So many indices of a grid span less than 16 bits, and make whole lines or triangles. */
#define SHORT_INDICES_PER_DRAW 120000

#define COLOR_BYTES 4

static const struct {
   GLenum type;
   long bytes;
} position_formats[] = {
   [LAYOUT_FLOATS] = {GL_FLOAT, 12},
   [LAYOUT_SHORTS] = {GL_SHORT, 8},
   [LAYOUT_HALVES] = {GL_HALF_FLOAT, 8},
   [LAYOUT_SEPARATE] = {GL_FLOAT, 12},
};

static void *
map_new_buffer(GLenum binding, long bytes)
{
   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBuffer(binding, buffer);
   glBufferData(binding, bytes, NULL, GL_STATIC_DRAW);
   void *memory = glMapBuffer(binding, GL_WRITE_ONLY);
   CHECK(memory, "no buffer of %ld bytes", bytes);
   return memory;
}

/* Rounds towards zero, and flushes what would be subnormal. */
static uint16_t
to_half(float value)
{
   int exponent;
   const int significand = (int)(2048 * frexpf(fabsf(value), &exponent));
   if (!significand || exponent < -13)
      return 0;
   return (value < 0) << 15 | (exponent + 14) << 10 | (significand - 1024);
}

static void
write_position(void *to, GLenum type, const float position[3])
{
   for (int i = 0; i < 3; i++) {
      if (type == GL_FLOAT)
         ((float *)to)[i] = position[i];
      else if (type == GL_SHORT)
         ((int16_t *)to)[i] = (int16_t)(position[i] * INT16_MAX);
      else
         ((uint16_t *)to)[i] = to_half(position[i]);
   }
}

/* It follows the position in part, so that a coarse look at the picture shows a misplaced draw. */
void
write_color(uint8_t *to, const float position[3], float opacity)
{
   const uint32_t noise = random_bits();
   for (int i = 0; i < 3; i++)
      to[i] = (uint8_t)(128 + 64 * fmaxf(-1, fminf(position[i], 1))) + (noise >> 8 * i & 63);
   to[3] = opacity ? (uint8_t)(255 * opacity) : 255;
}

void
upload_vertices(const struct workload *workload, const struct model *model)
{
   const GLenum type = position_formats[workload->layout].type;
   const long bytes = position_formats[workload->layout].bytes, both = bytes + COLOR_BYTES;
   const bool apart = workload->layout == LAYOUT_SEPARATE;
   const long position_stride = apart ? bytes : both, color_stride = apart ? COLOR_BYTES : both;
   const long colors = apart ? bytes * model->vertex_count : bytes;

   uint8_t *memory = map_new_buffer(GL_ARRAY_BUFFER, both * model->vertex_count);
   for (long i = 0; i < model->vertex_count; i++) {
      write_position(memory + i * position_stride, type, model->positions[i]);
      write_color(memory + colors + i * color_stride, model->positions[i], workload->opacity);
   }
   glUnmapBuffer(GL_ARRAY_BUFFER);

   if (workload->fixed_function) {
      glVertexPointer(3, type, position_stride, NULL);
      glColorPointer(4, GL_UNSIGNED_BYTE, color_stride, (void *)colors);
      glEnableClientState(GL_VERTEX_ARRAY);
      glEnableClientState(GL_COLOR_ARRAY);
   } else {
      glVertexAttribPointer(ATTRIBUTE_POSITION, 3, type, type == GL_SHORT, position_stride, NULL);
      glVertexAttribPointer(ATTRIBUTE_COLOR, 4, GL_UNSIGNED_BYTE, true, color_stride,
                            (void *)colors);
      glEnableVertexAttribArray(ATTRIBUTE_POSITION);
      glEnableVertexAttribArray(ATTRIBUTE_COLOR);
   }
}

/* Each draw of a grid in order starts with its lowest index. */
static void
write_short_indices(uint16_t *to, struct frame *frame, const uint32_t *indices)
{
   frame->per_draw = SHORT_INDICES_PER_DRAW;
   frame->base_vertices = allocate(frame->count / frame->per_draw + 1, sizeof(GLint));
   for (long i = 0; i < frame->count; i++) {
      const uint32_t base = indices[i - i % frame->per_draw];
      CHECK(indices[i] - base <= UINT16_MAX, "index %ld does not fit in 16 bits", i);
      frame->base_vertices[i / frame->per_draw] = base;
      to[i] = indices[i] - base;
   }
}

void
upload_indices(struct frame *frame, const struct model *model)
{
   frame->index_size = frame->workload->short_indices ? 2 : 4;
   void *memory = map_new_buffer(GL_ELEMENT_ARRAY_BUFFER, frame->count * frame->index_size);
   if (frame->workload->short_indices)
      write_short_indices(memory, frame, model->indices);
   else
      memcpy(memory, model->indices, frame->count * frame->index_size);
   glUnmapBuffer(GL_ELEMENT_ARRAY_BUFFER);

   if (is_strip(frame->workload)) {
      glEnable(GL_PRIMITIVE_RESTART);
      glPrimitiveRestartIndex(RESTART_INDEX);
   }
}
