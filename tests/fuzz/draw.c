/* SPDX-License-Identifier: MIT
 * Random vertices in buffer objects, and a draw of them.
 */
#include <math.h>
#include <stddef.h>
#include <stdlib.h>

#include "fuzz/fuzz.h"

struct vertex {
   float position[4], coords[4];
   uint8_t color[4];
};

static void
bind_new_buffer(GLenum target, void *data, size_t size)
{
   GLuint buffer;
   glGenBuffers(1, &buffer);
   glBindBuffer(target, buffer);
   glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
   free(data);
}

/* A random walk, so that primitives are about one stride in size. */
static void
make_vertices(const struct fuzz *f, int count, double stride)
{
   struct vertex *vertices = allocate(count, sizeof(*vertices));
   double place[3] = {0};
   for (struct vertex *v = vertices; v < vertices + count; v++) {
      const float w = (float)random_real(0.5, 2);
      for (int i = 0; i < 4; i++) {
         if (i < 3)
            place[i] = remainder(place[i] + random_real(-stride, stride), 2.4);
         v->position[i] = i < 3 ? (float)place[i] * w : w;
         v->coords[i] = fuzz_value(f, 0, 2);
         v->color[i] = random_bits();
      }
      if (f->odd && one_in(4)) {
         const int axis = random_int(0, 3);
         v->position[axis] = fuzz_value(f, -2, 2);
      }
   }
   bind_new_buffer(GL_ARRAY_BUFFER, vertices, count * sizeof(*vertices));
}

static const void *
offset_for(const struct fuzz *f, size_t usual)
{
   return (const void *)(f->odd && one_in(15) ? (size_t)random_scale(1, 4e9) : usual);
}

static void
point_to_arrays(const struct fuzz *f)
{
   const int stride = f->odd && one_in(10) ? random_int(0, 2048) : (int)sizeof(struct vertex);
   const int coordinates = RANDOM_PICK(2, 3, 4, 4);
   glVertexPointer(coordinates, GL_FLOAT, stride, offset_for(f, offsetof(struct vertex, position)));
   glTexCoordPointer(3, GL_FLOAT, stride, offset_for(f, offsetof(struct vertex, coords)));
   glColorPointer(4, GL_UNSIGNED_BYTE, stride, offset_for(f, offsetof(struct vertex, color)));
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnableClientState(GL_TEXTURE_COORD_ARRAY);
   (one_in(6) ? glDisableClientState : glEnableClientState)(GL_COLOR_ARRAY);
}

static void
make_indices(const struct fuzz *f, int count)
{
   uint32_t *indices = allocate(count, sizeof(*indices));
   for (int i = 0; i < count; i++) {
      indices[i] = one_in(30)             ? UINT32_MAX
                   : f->odd && one_in(30) ? random_bits()
                                          : (uint32_t)((i + random_int(0, 3)) % count);
   }
   bind_new_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, count * sizeof(*indices));
   glEnable(GL_PRIMITIVE_RESTART);
   glPrimitiveRestartIndex(UINT32_MAX);
}

void
fuzz_draw(const struct fuzz *f, GLenum mode)
{
   const int count = (int)random_scale(8, mode == GL_PATCHES ? 200 : f->odd ? 1500 : 6000);
   make_vertices(f, count, random_scale(1, 8) / sqrt(count));
   point_to_arrays(f);

   const int drawn = f->odd && one_in(8) ? random_int(0, 2 * count) : count;
   const int instances = RANDOM_PICK(1, 1, 1, 3);
   const int base = f->odd && one_in(8) ? (int)random_bits() : 0;
   if (random_bool()) {
      glDrawArraysInstanced(mode, base, drawn, instances);
      return;
   }
   make_indices(f, count);
   const void *first = (const void *)((size_t)offset_for(f, 0) / 4 * 4);
   glDrawElementsInstancedBaseVertex(mode, drawn, GL_UNSIGNED_INT, first, instances, base);
   glDisable(GL_PRIMITIVE_RESTART);
}
