/* SPDX-License-Identifier: MIT
 * glPolygonMode: draws each face as its corners, its edges or its inside (OpenGL 2.1, sections
 * 3.5.4 and 3.5.5). Quads and polygons stay whole, so no diagonal shows.
 */
#include "geometry/primitive/ink_primitive.h"

#include <math.h>

#include "geometry/bin/ink_bin.h"
#include "runtime/ink_cpu.h"

static const struct ink_window_vertex *
window_vertex(const struct ink_batch *batch, uint32_t entry)
{
   return &batch->workspace->vertices.window[entry & ~INK_HIDDEN_EDGE];
}

/* The sum of the cross products around a fan. Its z, twice the area, is exact. */
struct normal {
   double x, y;
   int64_t z;
};

static ALWAYS_INLINE struct normal
normal_of(const struct ink_batch *batch, const uint32_t *polygon, uint32_t count)
{
   const struct ink_window_vertex *hub = window_vertex(batch, polygon[0]);
   struct normal normal = {0};
   int64_t last_x = 0, last_y = 0;
   double last_z = 0;

   for (uint32_t i = 1; i < count; i++) {
      const struct ink_window_vertex *vertex = window_vertex(batch, polygon[i]);
      const int64_t x = (vertex->x >> INK_CODE_BITS) - (hub->x >> INK_CODE_BITS);
      const int64_t y = (vertex->y >> INK_CODE_BITS) - (hub->y >> INK_CODE_BITS);
      const double z = (double)vertex->z - hub->z;
      normal.x += (double)last_y * z - last_z * (double)y;
      normal.y += last_z * (double)x - (double)last_x * z;
      normal.z += last_x * y - last_y * x;
      last_x = x;
      last_y = y;
      last_z = z;
   }
   return normal;
}

static float
depth_offset(const struct ink_batch *batch, const uint32_t *polygon, uint32_t count)
{
   const struct ink_constants *k = batch->draw->constants;
   const struct normal normal = normal_of(batch, polygon, count);
   const double steepest = fmax(fabs(normal.x), fabs(normal.y)) * INK_ONE;
   const double slope = normal.z ? steepest / fabs((double)normal.z) : 0;

   double units = k->offset_units;
   if (batch->draw->pipeline->polygon.float_depth) {
      float largest = INK_SMALLEST_OFFSET_DEPTH;
      for (uint32_t i = 0; i < count; i++)
         largest = fmaxf(largest, window_vertex(batch, polygon[i])->z * INK_DEPTH_OVERSHOOT);
      units *= uif(fui(largest) & 0x7f800000);
   }
   return (float)fmin(fmax(slope * k->offset_scale + units, k->offset_min), k->offset_max);
}

/* A corner counts where the edge that starts there does. */
static ALWAYS_INLINE void
enqueue_boundary(struct ink_batch *batch, enum ink_class class, const uint32_t *polygon,
                 uint32_t count, struct ink_queued shared)
{
   for (uint32_t i = 0; i < count; i++) {
      if (!(polygon[i] & INK_HIDDEN_EDGE)) {
         shared.corner[0] = polygon[i];
         shared.corner[1] = polygon[i + 1 < count ? i + 1 : 0] & ~INK_HIDDEN_EDGE;
         ink_enqueue(batch, class, shared);
      }
   }
}

static ALWAYS_INLINE void
draw_polygon(struct ink_batch *batch, const uint32_t *polygon, uint32_t count,
             struct ink_queued shared)
{
   const struct ink_constants *k = batch->draw->constants;
   const struct ink_polygon_modes *modes = &batch->draw->pipeline->polygon;
   const int64_t area = normal_of(batch, polygon, count).z;
   const bool back = k->positive_is_front ? area < 0 : area > 0;
   if (back ? k->cull_back : k->cull_front)
      return;

   const enum ink_class class = modes->class[back];
   if (class == INK_TRIANGLES) {
      if (batch->draw->pipeline->stages[class].raster.smooth_polygon)
         ink_enqueue_smooth(batch, polygon, count, area, shared);
      else
         ink_enqueue_fan(batch, polygon, count, shared);
      return;
   }

   shared.flags = back ? INK_FLAG_BACK_FACE : 0;
   if (modes->offset[class])
      shared.depth_offset = depth_offset(batch, polygon, count);
   enqueue_boundary(batch, class, polygon, count, shared);
}

static ALWAYS_INLINE void
clip_and_draw(struct ink_batch *batch, uint32_t *polygon, uint32_t count, struct ink_queued shared)
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   const struct ink_vertices *vertices = &batch->workspace->vertices;
   uint32_t any = 0, all = ~INK_NEEDS_CLIPPING;

   for (uint32_t i = 0; i < count; i++) {
      const uint32_t vertex = polygon[i] & ~INK_HIDDEN_EDGE;
      any |= ink_clip_codes(vertices, vertex);
      all &= ink_clip_codes(vertices, vertex);
      if (pipeline->vertex.keeps_edge_flag && vertices->channel[INK_CHANNEL_EDGE_FLAG][vertex] == 0)
         polygon[i] |= INK_HIDDEN_EDGE;
   }

   if (all)
      return;
   if (!(any & INK_NEEDS_CLIPPING)) {
      draw_polygon(batch, polygon, count, shared);
      return;
   }

   uint32_t *clipped = batch->workspace->polygons[0];
   memmove(clipped, polygon, count * sizeof(*polygon));
   count = ink_clip_polygon(batch, count);
   if (count)
      draw_polygon(batch, clipped, count, shared);
}

/* A polygon too long for one batch comes as fans around its first vertex, with hidden seams. */
static void
outline_polygon(struct ink_batch *batch, const struct ink_piece *piece, const uint32_t *slots)
{
   const uint32_t count = ink_piece_vertices(MESA_PRIM_POLYGON, piece);
   uint32_t *polygon = memcpy(batch->workspace->polygons[0], slots, count * sizeof(*slots));

   if (piece->first_face)
      polygon[0] |= INK_HIDDEN_EDGE;
   else
      batch->stipple_reset_is_due = true;
   if (piece->first_face + count < piece->length)
      polygon[count - 1] |= INK_HIDDEN_EDGE;

   clip_and_draw(batch, polygon, count,
                 (struct ink_queued){.provoking = slots[0], .id = piece->first_id});
}

static ALWAYS_INLINE void
outline_piece(struct ink_batch *batch, enum mesa_prim mode, const struct ink_piece *piece,
              const uint32_t *slots)
{
   for (uint32_t i = 0; i < piece->faces; i++) {
      const struct ink_face face =
         ink_face_at(mode, piece, i, batch->draw->pipeline->provoking_first);
      uint32_t polygon[4] = {0};
      for (unsigned c = 0; c < face.count; c++)
         polygon[c] = slots[face.corner[c]];

      batch->stipple_reset_is_due = true;
      clip_and_draw(
         batch, polygon, face.count,
         (struct ink_queued){.provoking = slots[face.provoking], .id = piece->first_id + i});
   }
}

static INK_VECTORIZED void
list_triangle_edges(const uint32_t *restrict slots, size_t corners,
                    struct ink_primitives *restrict edges)
{
   assert(corners <= INK_MAX_PRIMITIVES);
   for (size_t i = 0; i < corners; i += 3) {
      for (size_t c = 0; c < 3; c++) {
         edges->corner[0][i + c] = slots[i + c];
         edges->corner[1][i + c] = slots[i + (c + 1) % 3];
         edges->flags[i + c] = c ? 0 : INK_FLAG_RESETS_STIPPLE;
         edges->depth_offset[i + c] = 0;
      }
   }
   edges->count = corners;
}

void
ink_outline_faces(struct ink_batch *batch, bool needs_clipping)
{
   if (batch->draw->pipeline->polygon.plain_wireframe && batch->mode == MESA_PRIM_TRIANGLES &&
       !needs_clipping) {
      size_t corners = 0;
      for (unsigned i = 0; i < batch->piece_count; i++)
         corners += 3 * (size_t)batch->pieces[i].faces;
      ink_stats_count_paths(batch->draw->scene->stats, INK_DEBUG_NO_PLAIN_WIREFRAME);
      list_triangle_edges(batch->workspace->slots, corners, &batch->workspace->assembled);
      ink_emit_primitives(batch, INK_LINES, &batch->workspace->assembled);
      return;
   }

   const enum mesa_prim mode = batch->mode;
   const uint32_t *slots = batch->workspace->slots;

   for (unsigned i = 0; i < batch->piece_count; i++) {
      const struct ink_piece *piece = &batch->pieces[i];
      if (mode == MESA_PRIM_POLYGON)
         outline_polygon(batch, piece, slots);
      else if (mode == MESA_PRIM_TRIANGLES)
         outline_piece(batch, MESA_PRIM_TRIANGLES, piece, slots);
      else
         outline_piece(batch, mode, piece, slots);
      slots += ink_piece_vertices(mode, piece);
   }
}
