/* SPDX-License-Identifier: MIT
 * Finds the strips that a dirty region meets, one column of strips at a time. A triangle is convex,
 * so within a column it spans the rows from the lowest to the highest point of its edges there.
 */
#include "tile/ink_dirty_region.h"

#include <math.h>
#include <string.h>

#include "util/macros.h"

/* A tile that meets more shapes is loaded whole, which is then about as quick. */
#define MAX_SHAPES_PER_TILE 24

void
ink_dirty_region_add(struct ink_dirty_region *region, const struct ink_dirty_shape *shape)
{
   if (shape->box.min[0] >= shape->box.max[0] || shape->box.min[1] >= shape->box.max[1])
      return;

   const unsigned index = region->count++;
   if (index < INK_MAX_DIRTY_SHAPES)
      region->shapes[index] = *shape;
}

float
ink_dirty_region_area(const struct ink_dirty_region *region)
{
   assert(ink_dirty_region_is_bounded(region));
   float sum = 0;
   for (unsigned i = 0; i < region->count; i++) {
      const struct ink_dirty_shape *shape = &region->shapes[i];
      const float *x = shape->x, *y = shape->y;
      const float width = (float)(shape->box.max[0] - shape->box.min[0]);
      const float height = (float)(shape->box.max[1] - shape->box.min[1]);
      const float inner = fabsf((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 2;
      const float padded = inner + 2 * shape->margin * (width + height);
      sum += shape->margin ? MIN2(padded, width * height) : width * height;
   }
   return sum;
}

struct span {
   float low, high;
};

static struct span
rows_between(const struct ink_dirty_shape *shape, float left, float right)
{
   struct span rows = {INFINITY, -INFINITY};
   for (unsigned i = 0; i < 3; i++) {
      const unsigned next = (i + 1) % 3;
      const float run = shape->x[next] - shape->x[i], rise = shape->y[next] - shape->y[i];
      const float from = MAX2(MIN2(shape->x[i], shape->x[next]), left);
      const float to = MIN2(MAX2(shape->x[i], shape->x[next]), right);
      if (from > to)
         continue;

      const float one = shape->y[i] + (run ? (from - shape->x[i]) / run * rise : 0);
      const float other = shape->y[i] + (run ? (to - shape->x[i]) / run * rise : rise);
      rows = (struct span){MIN3(rows.low, one, other), MAX3(rows.high, one, other)};
   }
   return rows;
}

static void
add_shape(const struct ink_dirty_shape *shape, const struct ink_scissor *tile,
          struct ink_strip_set *strips)
{
   const int left = MAX2(shape->box.min[0], tile->min[0]) - tile->min[0];
   const int right = MIN2(shape->box.max[0], tile->max[0]) - tile->min[0];
   const int bottom = MAX2(shape->box.min[1], tile->min[1]);
   const int top = MIN2(shape->box.max[1], tile->max[1]);

   assert(right <= INK_TILE_COLUMNS * INK_STRIP_WIDTH);
   assert(top - tile->min[1] <= INK_TILE_BANDS * INK_SUBTILE_HEIGHT);
   for (int column = left / INK_STRIP_WIDTH; column * INK_STRIP_WIDTH < right; column++) {
      int first = bottom, end = top;
      if (shape->margin) {
         const float x = (float)(tile->min[0] + column * INK_STRIP_WIDTH);
         const struct span rows =
            rows_between(shape, x - shape->margin, x + INK_STRIP_WIDTH + shape->margin);
         first = (int)CLAMP(rows.low - shape->margin, (float)bottom, (float)top);
         end = (int)CLAMP(rows.high + shape->margin + 1, (float)bottom, (float)top);
      }
      for (int band = 0; band < INK_TILE_BANDS; band++) {
         const int base = tile->min[1] + band * INK_SUBTILE_HEIGHT;
         strips->subtiles[band][column] |= ink_subtile_rows(first - base, end - base);
      }
   }
}

void
ink_all_strips(const struct ink_scissor *tile, struct ink_strip_set *strips)
{
   memset(strips, 0, sizeof(*strips));
   add_shape(&(struct ink_dirty_shape){*tile}, tile, strips);
}

static bool
overlap(const struct ink_scissor *one, const struct ink_scissor *other)
{
   return (one->min[0] < other->max[0]) & (other->min[0] < one->max[0]) &
          (one->min[1] < other->max[1]) & (other->min[1] < one->max[1]);
}

void
ink_dirty_strips(const struct ink_dirty_region *region, const struct ink_scissor *tile,
                 struct ink_strip_set *strips)
{
   const struct ink_dirty_shape *met[INK_MAX_DIRTY_SHAPES];
   const unsigned shapes = region->count;
   unsigned count = 0;
   for (unsigned i = 0; shapes <= INK_MAX_DIRTY_SHAPES && i < shapes; i++) {
      met[count] = &region->shapes[i];
      count += overlap(&region->shapes[i].box, tile);
   }
   if (shapes > INK_MAX_DIRTY_SHAPES || count > MAX_SHAPES_PER_TILE) {
      ink_all_strips(tile, strips);
      return;
   }

   memset(strips, 0, sizeof(*strips));
   for (unsigned i = 0; i < count; i++)
      add_shape(met[i], tile, strips);
}
