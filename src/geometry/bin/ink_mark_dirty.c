/* SPDX-License-Identifier: MIT
 * Adds primitives to their scene's dirty region. A few get a bounding shape each, and some more
 * share one bounding box. Many make the whole framebuffer dirty.
 */
#include "geometry/bin/ink_bin.h"

/* For each draw. */
#define MAX_SEPARATE 16
#define MAX_BOXED    256

/* In pixels. It covers samples, smoothing, and the rounding of a wide line's columns. */
#define SLACK 1.5f

static struct ink_dirty_shape
shape_of_point(const struct ink_batch *batch, uint32_t point)
{
   const struct ink_record_layout *layout = &batch->draw->pipeline->stages[INK_POINTS].layout;
   const uint32_t *record = &batch->workspace->results.records[(size_t)point * layout->words];
   const uint32_t min = record[layout->word[INK_FIELD_BOX_MIN]];
   const uint32_t max = record[layout->word[INK_FIELD_BOX_MAX]];
   return (struct ink_dirty_shape){
      {{(int16_t)min, (int16_t)(min >> 16)}, {(int16_t)max + 1, (int16_t)(max >> 16) + 1}}};
}

static struct ink_dirty_shape
shape_of_corners(const struct ink_batch *batch, enum ink_class class,
                 const struct ink_primitives *primitives, uint32_t index)
{
   const float width = class == INK_LINES ? batch->draw->constants->line_width : 0;
   struct ink_dirty_shape shape = {.margin = width / 2 + SLACK};
   for (unsigned i = 0; i < 3; i++) {
      const uint32_t corner = primitives->corner[MIN2(i, class)][index];
      const struct ink_window_vertex *vertex = &batch->workspace->vertices.window[corner];
      shape.x[i] = (float)(vertex->x >> INK_CODE_BITS) / INK_ONE;
      shape.y[i] = (float)(vertex->y >> INK_CODE_BITS) / INK_ONE;
   }

   for (unsigned axis = 0; axis < 2; axis++) {
      const float *at = axis ? shape.y : shape.x;
      shape.box.min[axis] = (int32_t)(MIN3(at[0], at[1], at[2]) - shape.margin);
      shape.box.max[axis] = (int32_t)(MAX3(at[0], at[1], at[2]) + shape.margin) + 1;
   }
   return shape;
}

/* From GL's coordinates. */
static void
add(const struct ink_draw *draw, enum ink_class class, struct ink_dirty_shape shape)
{
   const struct ink_constants *k = draw->constants;
   const struct ink_scissor *scissor = class == INK_POINTS ? &k->point_scissor : &k->scissor;
   for (unsigned axis = 0; axis < 2; axis++) {
      shape.box.min[axis] = MAX2(shape.box.min[axis], scissor->min[axis]);
      shape.box.max[axis] = MIN2(shape.box.max[axis], scissor->max[axis]);
   }

   if (k->upside_down) {
      const int32_t bottom = shape.box.min[1];
      shape.box.min[1] = k->height - shape.box.max[1];
      shape.box.max[1] = k->height - bottom;
      for (unsigned i = 0; i < 3; i++)
         shape.y[i] = (float)k->height - shape.y[i];
   }
   ink_dirty_region_add(&draw->scene->dirty_region, &shape);
}

void
ink_mark_dirty(struct ink_batch *batch, enum ink_class class, uint32_t count,
               const struct ink_primitives *primitives)
{
   const struct ink_draw *draw = batch->draw;
   const unsigned draws = MAX2(batch->draws, 1);
   const bool are_separate = count <= MAX_SEPARATE * draws;
   batch->has_marked_dirty = true;

   /* A triangle of a smooth polygon draws pixels of its neighbours too. */
   if (count > MAX_BOXED * draws || draw->pipeline->stages[class].raster.smooth_polygon)
      ink_dirty_region_set_all(&draw->scene->dirty_region);

   struct ink_dirty_shape all = {{{INT16_MAX, INT16_MAX}, {0, 0}}};
   for (uint32_t i = 0; i < count && ink_dirty_region_is_bounded(&draw->scene->dirty_region); i++) {
      if (batch->workspace->results.tiles[i] == INK_NO_TILES)
         continue;

      const struct ink_dirty_shape shape = class == INK_POINTS
                                              ? shape_of_point(batch, i)
                                              : shape_of_corners(batch, class, primitives, i);
      if (are_separate)
         add(draw, class, shape);
      for (unsigned axis = 0; axis < 2; axis++) {
         all.box.min[axis] = MIN2(all.box.min[axis], shape.box.min[axis]);
         all.box.max[axis] = MAX2(all.box.max[axis], shape.box.max[axis]);
      }
   }
   if (!are_separate)
      add(draw, class, all);
}
