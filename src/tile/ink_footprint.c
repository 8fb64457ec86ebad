/* SPDX-License-Identifier: MIT
 * Reads footprints from records, and finds their strips one column of strips at a time. It counts
 * on the fields that each shape's record starts with (abi/ink_record.c).
 */
#include "tile/ink_footprint.h"

/* A lower box has few strips that its shape misses. */
#define LOW_BOX 6

static void
add_rows(unsigned column, int first, int end, struct ink_strip_set *strips)
{
   assert(column < INK_TILE_COLUMNS && first >= 0 && end <= INK_TILE_BANDS * INK_SUBTILE_HEIGHT);
   for (int band = first / INK_SUBTILE_HEIGHT; band * INK_SUBTILE_HEIGHT < end; band++) {
      const int base = band * INK_SUBTILE_HEIGHT;
      strips->subtiles[band][column] |= ink_subtile_rows(first - base, end - base);
   }
}

static struct ink_scissor
intersect(const struct ink_scissor *one, const struct ink_scissor *other)
{
   return (struct ink_scissor){
      {MAX2(one->min[0], other->min[0]), MAX2(one->min[1], other->min[1])},
      {MIN2(one->max[0], other->max[0]), MIN2(one->max[1], other->max[1])}};
}

static bool
is_empty(const struct ink_scissor *box)
{
   return box->min[0] >= box->max[0] || box->min[1] >= box->max[1];
}

void
ink_add_box(const struct ink_scissor *box, const struct ink_scissor *tile,
            struct ink_strip_set *strips)
{
   const struct ink_scissor inside = intersect(box, tile);
   if (is_empty(&inside))
      return;

   for (int column = (inside.min[0] - tile->min[0]) / INK_STRIP_WIDTH;
        column * INK_STRIP_WIDTH < inside.max[0] - tile->min[0]; column++)
      add_rows(column, inside.min[1] - tile->min[1], inside.max[1] - tile->min[1], strips);
}

/* From GL's coordinates. */
static struct ink_scissor
in_memory(const struct ink_constants *k, struct ink_scissor box)
{
   if (!k->upside_down)
      return box;
   return (struct ink_scissor){{box.min[0], k->height - box.max[1]},
                               {box.max[0], k->height - box.min[1]}};
}

static struct ink_scissor
box_of_point(const uint32_t *record)
{
   return (struct ink_scissor){{(int16_t)record[0], (int16_t)(record[0] >> 16)},
                               {(int16_t)record[1] + 1, (int16_t)(record[1] >> 16) + 1}};
}

static void
bound_rectangle(const uint32_t *record, struct ink_bounding_shape *shape)
{
   const float length = uif(record[4]);
   for (unsigned axis = 0; axis < 2; axis++) {
      shape->corners[0][axis] = uif(record[axis]);
      shape->corners[1][axis] = uif(record[axis]) + length * uif(record[2 + axis]);
   }
}

/* Through the middles of its first and last columns; see jit/line/ink_line_walk.c. */
static void
bound_aliased_line(const uint32_t *record, float width, struct ink_bounding_shape *shape)
{
   const unsigned major = (record[0] & INK_FLAG_Y_MAJOR) != 0;
   const float sign = record[0] & INK_FLAG_FALLS ? -1 : 1;
   const float slope = sign * (float)(record[3] >> INK_SUBPIXEL_BITS) /
                       (float)MAX2(record[2] >> INK_SUBPIXEL_BITS, 1);
   const float behind =
      (float)(record[2] % INK_ONE) / INK_ONE + (record[0] & INK_FLAG_STARTS_EARLY ? 1.0f : 0);
   const int16_t row = (int16_t)(record[1] >> 16);
   const float low_v = (float)(sign < 0 ? ~row : row) + (float)(record[3] % INK_ONE) / INK_ONE;
   for (unsigned end = 0; end < 2; end++) {
      const float k = end ? (float)(record[0] & 0xffff) - 1 : 0;
      shape->corners[end][major] = (float)(int16_t)record[1] + k + 0.5f;
      shape->corners[end][!major] = low_v + (k + behind - 0.5f) * slope + (width - 1) / 2;
   }
}

static struct ink_bounding_shape
bound_record(const struct ink_source *source, const uint32_t *record)
{
   const struct ink_constants *k = source->constants;
   struct ink_bounding_shape shape = {.margin = k->line_width / 2 + INK_FOOTPRINT_SLACK};
   if (source->traits.shape == INK_TRIANGLE)
      ink_bound_triangle((const int32_t *)record, &shape);
   else if (source->traits.shape == INK_LINE_RECTANGLE)
      bound_rectangle(record, &shape);
   else
      bound_aliased_line(record, k->line_width, &shape);

   if (source->traits.shape != INK_TRIANGLE)
      memcpy(shape.corners[2], shape.corners[1], sizeof(shape.corners[1]));
   for (unsigned i = 0; k->upside_down && i < 3; i++)
      shape.corners[i][1] = (float)k->height - shape.corners[i][1];
   return shape;
}

/* The pixels that an interval meets, within `min` and `max`. */
static void
to_pixels(struct ink_interval extent, int32_t *min, int32_t *max)
{
   const float least = (float)*min, most = (float)*max;
   *min = (int32_t)CLAMP(extent.low, least, most);
   *max = (int32_t)CLAMP(extent.high + 1, least, most);
}

/* `box` is the tile, cut down to the scissor. */
static void
add_shape(const struct ink_bounding_shape *shape, struct ink_scissor box,
          const struct ink_scissor *tile, struct ink_strip_set *strips)
{
   for (unsigned axis = 0; axis < 2; axis++) {
      const float(*c)[2] = shape->corners;
      to_pixels((struct ink_interval){MIN3(c[0][axis], c[1][axis], c[2][axis]) - shape->margin,
                                      MAX3(c[0][axis], c[1][axis], c[2][axis]) + shape->margin},
                &box.min[axis], &box.max[axis]);
   }
   if (box.max[0] - box.min[0] <= INK_STRIP_WIDTH || box.max[1] - box.min[1] <= LOW_BOX) {
      ink_add_box(&box, tile, strips);
      return;
   }

   for (int x = box.min[0] & -INK_STRIP_WIDTH; x < box.max[0]; x += INK_STRIP_WIDTH) {
      int32_t first = box.min[1], end = box.max[1];
      to_pixels(ink_extent_in_slab(shape, 0,
                                   (struct ink_interval){(float)x, (float)(x + INK_STRIP_WIDTH)}),
                &first, &end);
      add_rows((x - tile->min[0]) / INK_STRIP_WIDTH, first - tile->min[1], end - tile->min[1],
               strips);
   }
}

void
ink_add_footprints(const struct ink_run *run, const struct ink_scissor *tile,
                   struct ink_strip_set *strips)
{
   const struct ink_source *source = run->source;
   const struct ink_scissor scissor = in_memory(source->constants, *source->scissor);
   const struct ink_scissor box = intersect(&scissor, tile);
   if (is_empty(&box))
      return;
   if (source->traits.shape == INK_NO_SHAPE || ink_footprint_cost(run) > INK_FOOTPRINT_BUDGET) {
      ink_add_box(&box, tile, strips);
      return;
   }

   for (size_t i = 0; i < run->count; i++) {
      const uint32_t *record = &run->records[i * source->record_words];
      if (ink_is_point(source->traits.shape)) {
         const struct ink_scissor own = in_memory(source->constants, box_of_point(record));
         ink_add_box(&own, tile, strips);
      } else {
         const struct ink_bounding_shape shape = bound_record(source, record);
         add_shape(&shape, box, tile, strips);
      }
   }
}
