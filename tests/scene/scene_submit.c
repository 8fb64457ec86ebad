/* SPDX-License-Identifier: MIT
 * Hands a scene's vertices to GL: as arrays, by index, between glBegin and glEnd, or in a list.
 */
#include <stddef.h>
#include <stdlib.h>

#include "scene/scene.h"
#include "support/program.h"

#define STRIDE        sizeof(struct ref_vertex)
#define OFFSET(field) ((const void *)offsetof(struct ref_vertex, field))

static void
client_state_if(GLenum array, bool on)
{
   (on ? glEnableClientState : glDisableClientState)(array);
}

static void
upload(const struct scene *s, const struct ref_vertex *vertices)
{
   glBindBuffer(GL_ARRAY_BUFFER, s->buffers[0]);
   glBufferData(GL_ARRAY_BUFFER, s->count * STRIDE, vertices, GL_DYNAMIC_DRAW);
   if (s->target->api == API_CORE || s->target->api == API_ES2) {
      glVertexAttribPointer(ATTRIBUTE_POSITION, 4, GL_FLOAT, GL_FALSE, STRIDE, OFFSET(position));
      glVertexAttribPointer(ATTRIBUTE_COLOR, 4, GL_FLOAT, GL_FALSE, STRIDE, OFFSET(color));
      glVertexAttribPointer(ATTRIBUTE_SIZE, 1, GL_FLOAT, GL_FALSE, STRIDE, OFFSET(size));
      for (int i = ATTRIBUTE_POSITION; i <= ATTRIBUTE_SIZE; i++)
         glEnableVertexAttribArray(i);
      return;
   }

   glVertexPointer(4, GL_FLOAT, STRIDE, OFFSET(position));
   glColorPointer(4, GL_FLOAT, STRIDE, OFFSET(color));
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnableClientState(GL_COLOR_ARRAY);
   if (s->target->api == API_ES1) {
      void (*size_pointer)(GLenum, GLsizei, const void *) =
         (void (*)(GLenum, GLsizei, const void *))eglGetProcAddress("glPointSizePointerOES");
      size_pointer(GL_FLOAT, STRIDE, OFFSET(size));
      client_state_if(GL_POINT_SIZE_ARRAY_OES, s->state.point.source == REF_SIZE_FROM_ARRAY);
   } else {
      glTexCoordPointer(1, GL_FLOAT, STRIDE, OFFSET(size));
      glEdgeFlagPointer(STRIDE, OFFSET(edge));
      client_state_if(GL_TEXTURE_COORD_ARRAY, s->state.program);
      glEnableClientState(GL_EDGE_FLAG_ARRAY);
   }
}

static void
submit_arrays(const struct scene *s, GLenum mode)
{
   GLint *firsts = allocate(s->count, sizeof(*firsts));
   GLsizei *counts = allocate(s->count, sizeof(*counts)), runs = 0;
   for (int i = 0; i < s->count; i++) {
      if (i == 0 || s->vertices[i].restart)
         firsts[runs++] = i;
      counts[runs - 1]++;
   }

   upload(s, s->vertices);
   if (s->instances > 1) {
      CHECK(runs == 1, "instanced arrays cannot restart");
      glDrawArraysInstanced(mode, 0, s->count, s->instances);
   } else if (runs == 1) {
      glDrawArrays(mode, 0, s->count);
   } else {
      glMultiDrawArrays(mode, firsts, counts, runs);
   }
   free(firsts);
   free(counts);
}

/* Where vertex `i` is stored: the even ones in order, then the odd ones backwards. */
static uint32_t
shuffled(int i, int count)
{
   return i % 2 ? count - 1 - i / 2 : i / 2;
}

static void
submit_elements(const struct scene *s, GLenum mode)
{
   /* The narrowest type that will do, with its highest value for a restart. */
   int bytes = s->count < 0xff ? 1 : s->count < 0xffff ? 2 : 4, count = 0;
   uint32_t restart = UINT32_MAX >> (32 - 8 * bytes);
   struct ref_vertex *stored = allocate(s->count, STRIDE);
   uint32_t *indices = allocate(2 * s->count, sizeof(*indices));
   for (int i = 0; i < s->count; i++) {
      if (i > 0 && s->vertices[i].restart)
         indices[count++] = restart;
      indices[count++] = shuffled(i, s->count);
      stored[shuffled(i, s->count)] = s->vertices[i];
   }

   void *packed = allocate(count, bytes);
   for (int i = 0; i < count; i++) {
      if (bytes == 1)
         ((uint8_t *)packed)[i] = indices[i];
      else if (bytes == 2)
         ((uint16_t *)packed)[i] = indices[i];
      else
         ((uint32_t *)packed)[i] = indices[i];
   }
   upload(s, stored);
   glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, s->buffers[1]);
   glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)count * bytes, packed, GL_DYNAMIC_DRAW);

   GLenum type = bytes == 1 ? GL_UNSIGNED_BYTE : bytes == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT;
   if (count > s->count) {
      glEnable(GL_PRIMITIVE_RESTART);
      if (glGetError() != GL_NO_ERROR)
         skip("the driver lacks primitive restart");
      glPrimitiveRestartIndex(restart);
   }
   if (s->instances > 1)
      glDrawElementsInstanced(mode, count, type, NULL, s->instances);
   else
      glDrawElements(mode, count, type, NULL);
   if (count > s->count)
      glDisable(GL_PRIMITIVE_RESTART);
   free(packed);
   free(indices);
   free(stored);
}

static void
submit_begin_end(const struct scene *s, GLenum mode)
{
   glBegin(mode);
   for (int i = 0; i < s->count; i++) {
      const struct ref_vertex *vertex = &s->vertices[i];
      if (i > 0 && vertex->restart) {
         glEnd();
         glBegin(mode);
      }
      if (s->submission == SUBMIT_LATE_ATTRIBUTE && i >= s->count / 2)
         glNormal3f(0, i, 1);
      if (s->state.program)
         glTexCoord1f(vertex->size);
      glEdgeFlag(vertex->edge);
      glColor4fv(vertex->color);
      glVertex4fv(vertex->position);
   }
   glEnd();
}

void
scene_submit(struct scene *s, GLenum mode)
{
   if (s->instances > 1)
      require_extension("GL_ARB_draw_instanced");

   if (s->submission == SUBMIT_ARRAYS) {
      submit_arrays(s, mode);
   } else if (s->submission == SUBMIT_ELEMENTS) {
      submit_elements(s, mode);
   } else if (s->submission == SUBMIT_LIST) {
      GLuint list = glGenLists(1);
      glNewList(list, GL_COMPILE);
      submit_begin_end(s, mode);
      glEndList();
      glCallList(list);
      glDeleteLists(list, 1);
   } else {
      submit_begin_end(s, mode);
   }
}
