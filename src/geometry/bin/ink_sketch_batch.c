/* SPDX-License-Identifier: MIT
 * Sketches a few primitives one by one, and some more as one box. Many pay for whole tiles.
 */
#include "geometry/bin/ink_bin.h"

/* For each draw. */
#define MAX_SEPARATE 16
#define MAX_BOXED    256

/* In pixels. It covers samples, smoothing, and the rounding of a wide line's columns. */
#define SLACK 1.5f

static struct ink_hull
hull_of_point(const struct ink_batch *batch, uint32_t point)
{
   const struct ink_record_layout *layout = &batch->draw->pipeline->stages[INK_POINTS].layout;
   const uint32_t *record = &batch->workspace->results.records[(size_t)point * layout->words];
   const uint32_t min = record[layout->word[INK_FIELD_BOX_MIN]];
   const uint32_t max = record[layout->word[INK_FIELD_BOX_MAX]];
   return (struct ink_hull){
      {{(int16_t)min, (int16_t)(min >> 16)}, {(int16_t)max + 1, (int16_t)(max >> 16) + 1}}};
}

static struct ink_hull
hull_of_corners(const struct ink_batch *batch, enum ink_class class,
                const struct ink_primitives *primitives, uint32_t index)
{
   const float width = class == INK_LINES ? batch->draw->constants->line_width : 0;
   struct ink_hull hull = {.reach = width / 2 + SLACK};
   for (unsigned i = 0; i < 3; i++) {
      const uint32_t corner = primitives->corner[MIN2(i, class)][index];
      const struct ink_window_vertex *vertex = &batch->workspace->vertices.window[corner];
      hull.x[i] = (float)(vertex->x >> INK_CODE_BITS) / INK_ONE;
      hull.y[i] = (float)(vertex->y >> INK_CODE_BITS) / INK_ONE;
   }

   for (unsigned axis = 0; axis < 2; axis++) {
      const float *at = axis ? hull.y : hull.x;
      hull.box.min[axis] = (int32_t)(MIN3(at[0], at[1], at[2]) - hull.reach);
      hull.box.max[axis] = (int32_t)(MAX3(at[0], at[1], at[2]) + hull.reach) + 1;
   }
   return hull;
}

/* From GL's coordinates. */
static void
add(const struct ink_draw *draw, enum ink_class class, struct ink_hull hull)
{
   const struct ink_constants *k = draw->constants;
   const struct ink_scissor *scissor = class == INK_POINTS ? &k->point_scissor : &k->scissor;
   for (unsigned axis = 0; axis < 2; axis++) {
      hull.box.min[axis] = MAX2(hull.box.min[axis], scissor->min[axis]);
      hull.box.max[axis] = MIN2(hull.box.max[axis], scissor->max[axis]);
   }

   if (k->upside_down) {
      const int32_t bottom = hull.box.min[1];
      hull.box.min[1] = k->height - hull.box.max[1];
      hull.box.max[1] = k->height - bottom;
      for (unsigned i = 0; i < 3; i++)
         hull.y[i] = (float)k->height - hull.y[i];
   }
   ink_sketch_add(&draw->scene->sketch, &hull);
}

void
ink_sketch_primitives(struct ink_batch *batch, enum ink_class class, uint32_t count,
                      const struct ink_primitives *primitives)
{
   const struct ink_draw *draw = batch->draw;
   const unsigned draws = MAX2(batch->draws, 1);
   const bool are_separate = count <= MAX_SEPARATE * draws;
   batch->is_sketched = true;

   /* A triangle of a smooth polygon draws pixels of its neighbours too. */
   if (count > MAX_BOXED * draws || draw->pipeline->stages[class].raster.smooth_polygon)
      ink_sketch_give_up(&draw->scene->sketch);

   struct ink_hull all = {{{INT16_MAX, INT16_MAX}, {0, 0}}};
   for (uint32_t i = 0; i < count && ink_sketch_is_whole(&draw->scene->sketch); i++) {
      if (batch->workspace->results.tiles[i] == INK_NO_TILES)
         continue;

      const struct ink_hull hull = class == INK_POINTS
                                      ? hull_of_point(batch, i)
                                      : hull_of_corners(batch, class, primitives, i);
      if (are_separate)
         add(draw, class, hull);
      for (unsigned axis = 0; axis < 2; axis++) {
         all.box.min[axis] = MIN2(all.box.min[axis], hull.box.min[axis]);
         all.box.max[axis] = MAX2(all.box.max[axis], hull.box.max[axis]);
      }
   }
   if (!are_separate)
      add(draw, class, all);
}
