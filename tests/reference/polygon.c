/* SPDX-License-Identifier: MIT
 * A polygon as a whole: facing and culling (3.5.1), its mode (3.5.4) and its depth offset (3.5.5).
 */
#include "reference/stages.h"

/* Twice the signed area, and what the depth's slopes are in proportion to. */
struct normal {
   double x, y, area;
};

static struct normal
normal_of(const struct ref_corner *corners, int count)
{
   struct normal n = {0};
   for (int i = 0; i < count; i++) {
      const struct ref_corner *a = &corners[i], *b = &corners[(i + 1) % count];
      n.x += ref_pixels(a->y - b->y) * (a->z + b->z);
      n.y += ref_pixels(b->x - a->x) * (a->z + b->z);
      n.area += ref_pixels(a->x - b->x) * ref_pixels(a->y + b->y);
   }
   return n;
}

/* The slope may be the gradient's length or its larger part, and a unit 1 or 2 steps of depth. */
static struct ref_range
depth_offset(const struct ref_polygon_state *state, struct normal n)
{
   double least = fmax(fabs(n.x), fabs(n.y)) / fabs(n.area), most = hypot(n.x, n.y) / fabs(n.area);
   struct ref_range slope = ref_union(ref_around(state->offset_factor * least * 0.99, 0),
                                      ref_around(state->offset_factor * most * 1.01, 0));
   double step = state->offset_units / ((1 << 24) - 1);
   return (struct ref_range){slope.low + fmin(step, 2 * step) - REF_DEPTH_NOISE,
                             slope.high + fmax(step, 2 * step) + REF_DEPTH_NOISE};
}

static void
rasterize(struct ref_job *job, GLenum mode, const struct ref_corner *corners, int count)
{
   if (mode == GL_FILL && job->state->polygon.smooth && !ref_multisampling(job)) {
      ref_smooth_polygon(job, corners, count);
      return;
   }

   ref_reset_stipple(job);
   for (int i = 0; i < count; i++) {
      if (mode == GL_FILL && i >= 2)
         ref_triangle(job, &corners[0], &corners[i - 1], &corners[i]);
      else if (mode == GL_LINE && corners[i].edge)
         ref_line(job, corners[i], corners[(i + 1) % count]);
      else if (mode == GL_POINT && corners[i].edge)
         ref_point(job, corners[i]);
   }
}

void
ref_polygon(struct ref_job *job, struct ref_corner *corners, int count)
{
   const struct ref_polygon_state *state = &job->state->polygon;
   count = ref_clip_polygon(job->state, corners, count);
   if (count < 3)
      return;
   for (int i = 0; i < count; i++)
      ref_project(job, &corners[i], !corners[i].from_clipping);

   struct normal n = normal_of(corners, count);
   job->back_face = state->front_is_clockwise ? n.area >= 0 : n.area <= 0;
   if (state->cull == GL_FRONT_AND_BACK || state->cull == (job->back_face ? GL_BACK : GL_FRONT))
      return;

   GLenum mode = state->mode[job->back_face];
   bool offset = mode == GL_FILL   ? state->offset_fill
                 : mode == GL_LINE ? state->offset_line
                                   : state->offset_point;
   job->depth_offset = offset ? depth_offset(state, n) : ref_around(0, 0);
   rasterize(job, mode, corners, count);
}
