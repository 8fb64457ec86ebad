/* SPDX-License-Identifier: MIT
 * Writes primitives to the transform feedback buffers (OpenGL 4.6, section 13.3).
 */
#include "geometry/ink_capture.h"

#include "geometry/ink_faces.h"

static bool
has_room(const struct ink_capture *capture, const struct ink_captured_outputs *outputs,
         unsigned corners)
{
   for (unsigned i = 0; i < PIPE_MAX_SO_BUFFERS; i++) {
      const struct ink_capture_buffer *buffer = &capture->buffers[i];
      if (outputs->strides[i] &&
          (!buffer->data ||
           (uint64_t)buffer->filled + (uint64_t)corners * outputs->strides[i] > buffer->size))
         return false;
   }
   return true;
}

static void
write_vertex(struct ink_capture *capture, const struct ink_pipeline *pipeline, const uint32_t *row)
{
   const struct ink_captured_outputs *outputs = pipeline->captured;
   for (unsigned i = 0; i < outputs->count; i++) {
      const struct ink_capture_buffer *buffer = &capture->buffers[outputs->words[i].buffer];
      const uint32_t word =
         pipeline->captured_places[i] < 0 ? 0 : row[pipeline->captured_places[i]];
      memcpy(buffer->data + buffer->filled + outputs->words[i].offset, &word, sizeof(word));
   }
   for (unsigned i = 0; i < PIPE_MAX_SO_BUFFERS; i++)
      capture->buffers[i].filled += outputs->strides[i];
}

/* Only whole primitives are written. */
static void
capture_faces(struct ink_capture *capture, const struct ink_pipeline *pipeline,
              struct ink_faces faces)
{
   capture->generated += faces.count;
   for (size_t i = 0; i < faces.count; i++) {
      if (!capture->writes || !has_room(capture, pipeline->captured, faces.corners))
         return;
      for (size_t c = 0; c < faces.corners; c++)
         write_vertex(capture, pipeline,
                      &faces.rows[(size_t)faces.list[i * faces.corners + c] * faces.stride]);
      capture->written++;
   }
}

static void
capture_strips(struct ink_batch *batch, void *capture)
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   const bool first = pipeline->provoking_first;
   const uint32_t *rows = batch->workspace->elements;

   for (unsigned i = 0; i < batch->piece_count; i++) {
      const struct ink_piece *strip = &batch->pieces[i];
      for (uint32_t face = 0; face < strip->faces; face++) {
         uint32_t list[6];
         const unsigned corners =
            ink_order_face(ink_face_at(batch->mode, strip, face, first), first, list);
         for (unsigned c = 0; c < corners; c++)
            list[c] = rows[list[c]];
         capture_faces(capture, pipeline,
                       (struct ink_faces){batch->workspace->faces->rows, pipeline->geometry.stride,
                                          list, corners, 1});
      }
      rows += strip->length;
   }
}

void
ink_capture_batch(struct ink_batch *batch, struct ink_capture *capture)
{
   if (batch->draw->pipeline->geometry.function)
      ink_run_geometry_shader(batch, capture_strips, capture);
   else
      capture_faces(capture, batch->draw->pipeline, ink_shade_faces(batch));
}
