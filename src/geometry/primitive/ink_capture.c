/* SPDX-License-Identifier: MIT
 * Writes primitives to the transform feedback buffers (OpenGL 4.6, section 13.3).
 */
#include "geometry/primitive/ink_capture.h"

#include "geometry/batch/ink_batch.h"

/* Small enough to be in the cache still when it is copied. */
#define STAGING_BUDGET (2u << 20)

/* A guess, for copying one. */
#define NANOSECONDS_PER_VERTEX 2

/* Primitives of one stream. Each of the stream's buffers has a part of the bytes, in turn. */
struct ink_staged {
   struct ink_staged *next;
   unsigned stream, corners;
   uint32_t primitives, kept;
   uint32_t offsets[PIPE_MAX_SO_BUFFERS]; /* where the kept ones go */
   uint8_t bytes[];
};

/* 0 for a buffer that takes nothing from this stream. */
static size_t
stride_in_stream(const struct ink_captured_outputs *outputs, unsigned buffer, unsigned stream)
{
   return outputs->streams[buffer] == stream ? outputs->strides[buffer] : 0;
}

/* Lists the rows of the pieces' primitives, corner by corner. */
static const uint32_t *
list_corners(const struct ink_batch *batch)
{
   const bool first = batch->draw->pipeline->provoking_first;
   const uint32_t *rows = batch->rows.list;
   if (batch->mode == MESA_PRIM_POINTS || batch->mode == MESA_PRIM_LINES ||
       batch->mode == MESA_PRIM_TRIANGLES)
      return rows;

   uint32_t *list = batch->workspace->elements;
   for (unsigned i = 0; i < batch->piece_count; i++) {
      const struct ink_piece *piece = &batch->pieces[i];
      for (uint32_t face = 0; face < piece->faces; face++) {
         uint32_t places[6];
         const unsigned count =
            ink_order_face(ink_face_at(batch->mode, piece, face, first), first, places);
         for (unsigned c = 0; c < count; c++)
            *list++ = rows[places[c]];
      }
      rows += ink_piece_vertices(batch->mode, piece);
   }
   return batch->workspace->elements;
}

/* Whether this word and the next three follow each other, both in a row and in a buffer. */
static bool
starts_vector(const struct ink_pipeline *pipeline, unsigned first)
{
   const struct ink_captured_outputs *outputs = pipeline->captured;
   bool follows = first + 4 <= outputs->count;
   for (unsigned i = 1; i < 4 && follows; i++)
      follows = outputs->words[first + i].buffer == outputs->words[first].buffer &&
                outputs->words[first + i].offset == outputs->words[first].offset + 4 * i &&
                pipeline->captured_places[first + i] == pipeline->captured_places[first] + (int)i;
   return follows;
}

static void
stage_buffer(const struct ink_batch *batch, unsigned buffer, const uint32_t *list, size_t vertices,
             uint8_t *bytes)
{
   static const uint32_t zero;
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   const struct ink_captured_outputs *outputs = pipeline->captured;
   const size_t stride = outputs->strides[buffer];

   for (unsigned i = 0; i < outputs->count; i++) {
      if (outputs->words[i].buffer != buffer)
         continue;

      const int place = pipeline->captured_places[i];
      const uint32_t *from = place < 0 ? &zero : &batch->rows.words[place];
      const size_t step = place < 0 ? 0 : batch->rows.stride;
      uint8_t *to = bytes + outputs->words[i].offset;
      if (place >= 0 && starts_vector(pipeline, i)) {
         for (size_t v = 0; v < vertices; v++)
            memcpy(to + v * stride, &from[list[v] * step], 4 * sizeof(uint32_t));
         i += 3;
      } else {
         for (size_t v = 0; v < vertices; v++)
            memcpy(to + v * stride, &from[list[v] * step], sizeof(uint32_t));
      }
   }
}

void
ink_stage_capture(struct ink_batch *batch, unsigned stream)
{
   assert(batch->draw->capture && batch->worker < batch->draw->capture->workers);
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   struct ink_capture *capture = batch->draw->capture;
   const uint32_t primitives = ink_count_primitives(batch), corners = pipeline->class + 1;
   const size_t vertices = (size_t)primitives * corners;

   size_t size = 0;
   for (unsigned i = 0; i < PIPE_MAX_SO_BUFFERS; i++)
      size += vertices * stride_in_stream(pipeline->captured, i, stream);
   if (!size)
      return;

   struct ink_staged *staged =
      ink_arena_alloc(&capture->staging, &capture->cursors[batch->worker], sizeof(*staged) + size);
   if (!staged) {
      batch->failed = true;
      return;
   }
   *staged = (struct ink_staged){.stream = stream, .corners = corners, .primitives = primitives};
   *(batch->staged ? &batch->last_staged->next : &batch->staged) = staged;
   batch->last_staged = staged;

   uint8_t *bytes = staged->bytes;
   const uint32_t *list = list_corners(batch);
   for (unsigned i = 0; i < PIPE_MAX_SO_BUFFERS; i++) {
      const size_t stride = stride_in_stream(pipeline->captured, i, stream);
      if (stride)
         stage_buffer(batch, i, list, vertices, bytes);
      bytes += vertices * stride;
   }
}

bool
ink_capture_is_full(const struct ink_capture *capture)
{
   return capture && capture->staging.bytes >=
                        STAGING_BUDGET + capture->workers * capture->staging.store->block_size;
}

/* A primitive is written only if all of its stream's buffers have room for all of it. */
static void
reserve(const struct ink_draw *draw, struct ink_staged *staged)
{
   const struct ink_captured_outputs *outputs = draw->pipeline->captured;
   struct ink_capture_buffer *buffers = draw->capture->buffers;

   staged->kept = staged->primitives;
   for (unsigned i = 0; i < PIPE_MAX_SO_BUFFERS; i++) {
      const size_t each = staged->corners * stride_in_stream(outputs, i, staged->stream);
      const uint32_t room = buffers[i].size - MIN2(buffers[i].filled, buffers[i].size);
      if (each)
         staged->kept = MIN2(staged->kept, room / each);
   }
   for (unsigned i = 0; i < PIPE_MAX_SO_BUFFERS; i++) {
      staged->offsets[i] = buffers[i].filled;
      buffers[i].filled +=
         stride_in_stream(outputs, i, staged->stream) * staged->kept * staged->corners;
   }

   if (draw->counters) {
      draw->counters->written[staged->stream] += staged->kept;
      draw->counters->dropped[staged->stream] += staged->primitives - staged->kept;
   }
}

/* The gaps between a vertex's outputs keep what they held. */
static void
copy_vertices(const struct ink_captured_outputs *outputs, unsigned buffer, uint8_t *to,
              const uint8_t *from, size_t vertices)
{
   const size_t stride = outputs->strides[buffer];
   assert(stride > 0);
   size_t covered = 0;
   for (unsigned i = 0; i < outputs->count; i++)
      covered += outputs->words[i].buffer == buffer ? sizeof(uint32_t) : 0;
   if (covered == stride) {
      memcpy(to, from, vertices * stride);
      return;
   }

   for (unsigned i = 0; i < outputs->count; i++) {
      for (size_t v = 0; outputs->words[i].buffer == buffer && v < vertices; v++) {
         const size_t at = v * stride + outputs->words[i].offset;
         memcpy(to + at, from + at, sizeof(uint32_t));
      }
   }
}

static bool
copy_batch(void *batches, unsigned item, unsigned worker)
{
   const struct ink_batch *batch = (const struct ink_batch *)batches + item;
   const struct ink_captured_outputs *outputs = batch->draw->pipeline->captured;

   for (const struct ink_staged *staged = batch->staged; staged; staged = staged->next) {
      const uint8_t *bytes = staged->bytes;
      for (unsigned i = 0; i < PIPE_MAX_SO_BUFFERS && staged->kept; i++) {
         const size_t stride = stride_in_stream(outputs, i, staged->stream);
         if (stride)
            copy_vertices(outputs, i, batch->draw->capture->buffers[i].data + staged->offsets[i],
                          bytes, (size_t)staged->kept * staged->corners);
         bytes += stride * staged->primitives * staged->corners;
      }
   }
   return true;
}

void
ink_commit_capture(struct ink_batch *batches, unsigned count, struct ink_pool *pool)
{
   assert(count > 0);
   struct ink_capture *capture = batches->draw->capture;
   struct ink_job job = {.run = copy_batch, .data = batches};

   /* What follows a failed batch would land in the wrong place. */
   for (bool failed = false; job.items < count && !failed; failed = batches[job.items++].failed) {
      for (struct ink_staged *staged = batches[job.items].staged; staged; staged = staged->next) {
         reserve(batches->draw, staged);
         job.nanoseconds += 1 + (int64_t)staged->kept * staged->corners * NANOSECONDS_PER_VERTEX;
      }
   }
   ink_pool_run(pool, &job);

   ink_arena_reset(&capture->staging);
   memset(capture->cursors, 0, capture->workers * sizeof(*capture->cursors));
}
