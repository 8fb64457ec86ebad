/* SPDX-License-Identifier: MIT
 * Finds the strips that a sketch's shapes meet, one column of strips at a time. A triangle is
 * convex, so within a column it spans the rows from the lowest to the highest point of its edges
 * there.
 */
#include "tile/ink_sketch.h"

#include <math.h>
#include <string.h>

#include "util/macros.h"

/* A tile that meets more shapes is loaded whole, which is then about as quick. */
#define MAX_HULLS_PER_TILE 24

void
ink_sketch_add(struct ink_sketch *sketch, const struct ink_hull *hull)
{
   if (hull->box.min[0] >= hull->box.max[0] || hull->box.min[1] >= hull->box.max[1])
      return;

   const unsigned index = sketch->count++;
   if (index < INK_MAX_HULLS)
      sketch->hulls[index] = *hull;
}

float
ink_sketch_area(const struct ink_sketch *sketch)
{
   float sum = 0;
   for (unsigned i = 0; i < sketch->count; i++) {
      const struct ink_hull *hull = &sketch->hulls[i];
      const float *x = hull->x, *y = hull->y;
      const float width = (float)(hull->box.max[0] - hull->box.min[0]);
      const float height = (float)(hull->box.max[1] - hull->box.min[1]);
      const float inner = fabsf((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 2;
      const float padded = inner + 2 * hull->reach * (width + height);
      sum += hull->reach ? MIN2(padded, width * height) : width * height;
   }
   return sum;
}

struct span {
   float low, high;
};

static struct span
rows_between(const struct ink_hull *hull, float left, float right)
{
   struct span rows = {INFINITY, -INFINITY};
   for (unsigned i = 0; i < 3; i++) {
      const unsigned next = (i + 1) % 3;
      const float run = hull->x[next] - hull->x[i], rise = hull->y[next] - hull->y[i];
      const float from = MAX2(MIN2(hull->x[i], hull->x[next]), left);
      const float to = MIN2(MAX2(hull->x[i], hull->x[next]), right);
      if (from > to)
         continue;

      const float one = hull->y[i] + (run ? (from - hull->x[i]) / run * rise : 0);
      const float other = hull->y[i] + (run ? (to - hull->x[i]) / run * rise : rise);
      rows = (struct span){MIN3(rows.low, one, other), MAX3(rows.high, one, other)};
   }
   return rows;
}

static void
add_hull(const struct ink_hull *hull, const struct ink_scissor *tile, struct ink_strip_set *strips)
{
   const int left = MAX2(hull->box.min[0], tile->min[0]) - tile->min[0];
   const int right = MIN2(hull->box.max[0], tile->max[0]) - tile->min[0];
   const int bottom = MAX2(hull->box.min[1], tile->min[1]);
   const int top = MIN2(hull->box.max[1], tile->max[1]);

   for (int column = left / INK_STRIP_WIDTH; column * INK_STRIP_WIDTH < right; column++) {
      int first = bottom, end = top;
      if (hull->reach) {
         const float x = (float)(tile->min[0] + column * INK_STRIP_WIDTH);
         const struct span rows =
            rows_between(hull, x - hull->reach, x + INK_STRIP_WIDTH + hull->reach);
         first = (int)CLAMP(rows.low - hull->reach, (float)bottom, (float)top);
         end = (int)CLAMP(rows.high + hull->reach + 1, (float)bottom, (float)top);
      }
      for (int band = 0; band < INK_TILE_BANDS; band++) {
         const int base = tile->min[1] + band * INK_STACK_HEIGHT;
         strips->stacks[band][column] |= ink_stack_rows(first - base, end - base);
      }
   }
}

void
ink_all_strips(const struct ink_scissor *tile, struct ink_strip_set *strips)
{
   memset(strips, 0, sizeof(*strips));
   add_hull(&(struct ink_hull){*tile}, tile, strips);
}

static bool
overlap(const struct ink_scissor *one, const struct ink_scissor *other)
{
   return (one->min[0] < other->max[0]) & (other->min[0] < one->max[0]) &
          (one->min[1] < other->max[1]) & (other->min[1] < one->max[1]);
}

void
ink_sketched_strips(const struct ink_sketch *sketch, const struct ink_scissor *tile,
                    struct ink_strip_set *strips)
{
   const struct ink_hull *met[INK_MAX_HULLS];
   const unsigned hulls = sketch->count;
   unsigned count = 0;
   for (unsigned i = 0; hulls <= INK_MAX_HULLS && i < hulls; i++) {
      met[count] = &sketch->hulls[i];
      count += overlap(&sketch->hulls[i].box, tile);
   }
   if (hulls > INK_MAX_HULLS || count > MAX_HULLS_PER_TILE) {
      ink_all_strips(tile, strips);
      return;
   }

   memset(strips, 0, sizeof(*strips));
   for (unsigned i = 0; i < count; i++)
      add_hull(met[i], tile, strips);
}
