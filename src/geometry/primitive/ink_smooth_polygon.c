/* SPDX-License-Identifier: MIT
 * Cuts a smooth polygon (OpenGL 2.1, section 3.5.6) into a fan, and notes its outline. The
 * triangles share out the pixels and give them their data; the outline alone decides their
 * coverage.
 */
#include "geometry/primitive/ink_primitive.h"

static int32_t
coordinate(const struct ink_batch *batch, uint32_t entry, unsigned axis)
{
   const struct ink_window_vertex *vertex =
      &batch->workspace->vertices.window[entry & ~INK_HIDDEN_EDGE];
   return (axis ? vertex->y : vertex->x) >> INK_CODE_BITS;
}

/* A polygon as if it ran counter-clockwise from its first vertex. */
struct fan {
   const struct ink_batch *batch;
   const uint32_t *polygon;
   uint32_t count;
   bool reversed;
};

static uint32_t
corner(const struct fan *fan, uint32_t i)
{
   return fan->polygon[(fan->reversed ? fan->count - i : i) % fan->count] & ~INK_HIDDEN_EDGE;
}

/* Twice that of the triangle of the first corner, corner i and the next. */
static int64_t
triangle_area(const struct fan *fan, uint32_t i)
{
   int64_t spokes[2][2];
   for (unsigned k = 0; k < 4; k++) {
      spokes[k / 2][k % 2] = coordinate(fan->batch, corner(fan, i + k / 2), k % 2) -
                             coordinate(fan->batch, corner(fan, 0), k % 2);
   }
   return spokes[0][0] * spokes[1][1] - spokes[0][1] * spokes[1][0];
}

static uint32_t
add_outline(struct ink_batch *batch, const struct fan *fan, uint32_t first_triangle)
{
   const uint32_t words = sizeof(struct ink_outline) / sizeof(uint32_t) + 2 * (fan->count + 1);
   assert(words <= INK_OUTLINE_SPACE);
   if (batch->outline_words + words > INK_OUTLINE_SPACE) {
      ink_flush_queue(batch);
      batch->outline_words = 0;
   }

   struct ink_outline *outline = (void *)&batch->workspace->outlines[batch->outline_words];
   outline->count = fan->count;
   for (unsigned axis = 0; axis < 2; axis++) {
      int32_t low = INT32_MAX, high = INT32_MIN;
      for (uint32_t i = 0; i <= fan->count; i++) {
         outline->corners[i][axis] = coordinate(batch, corner(fan, i), axis);
         low = MIN2(low, outline->corners[i][axis]);
         high = MAX2(high, outline->corners[i][axis]);
      }
      outline->min[axis] = low >> INK_SUBPIXEL_BITS;
      outline->max[axis] = (high - 1) >> INK_SUBPIXEL_BITS;
      outline->first_diagonal[axis] = outline->corners[first_triangle + 1][axis];
   }
   batch->outline_words += words;
   return batch->outline_words - words;
}

/* Returns false, and queues nothing, for a fan that turns back on itself. */
static bool
enqueue_convex(struct ink_batch *batch, const struct fan *fan, struct ink_queued shared)
{
   uint32_t first = 0, last = 0;
   for (uint32_t i = 1; i + 1 < fan->count; i++) {
      const int64_t area = triangle_area(fan, i);
      if (area < 0)
         return false;
      last = area ? i : last;
      first = first ? first : last;
   }
   if (!first)
      return true;

   shared.outline = add_outline(batch, fan, first);
   for (uint32_t i = first; i <= last; i++) {
      /* Setup finds the face from the order that the program gave. */
      shared.corner[0] = corner(fan, 0);
      shared.corner[1] = corner(fan, i + fan->reversed);
      shared.corner[2] = corner(fan, i + !fan->reversed);
      shared.flags = (i == first ? INK_FLAG_STARTS_FAN : 0) | (i == last ? INK_FLAG_ENDS_FAN : 0);
      ink_enqueue(batch, INK_TRIANGLES, shared);
   }
   return true;
}

void
ink_enqueue_smooth(struct ink_batch *batch, const uint32_t *polygon, uint32_t count, int64_t area,
                   struct ink_queued shared)
{
   if (enqueue_convex(batch, &(struct fan){batch, polygon, count, area < 0}, shared))
      return;

   /* GL leaves other polygons open. They get the triangles that they would without smoothing. */
   for (uint32_t i = 2; i < count; i++) {
      struct fan triangle = {batch, (uint32_t[]){polygon[0], polygon[i - 1], polygon[i]}, 3};
      triangle.reversed = triangle_area(&triangle, 1) < 0;
      enqueue_convex(batch, &triangle, shared);
   }
}
