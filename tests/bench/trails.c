/* SPDX-License-Identifier: MIT
 * Lays vertices along trails, so that primitives have a given length on the screen.
 *
 * A pen starts at a random place, steers gently, and turns back at the figure's border. A curve is
 * one long trail. For primitives in no order, each has a trail of its own.
 */
#include <math.h>

#include "bench/model.h"
#include "support/check.h"
#include "support/random.h"

#define MAX_CURVE_VERTICES 400
/* So that a small scale still spreads its curves over the frame. */
#define MIN_CURVES 64

struct pen {
   double at[3]; /* from -1 to 1 */
   double heading, turn, climb;
};

static long
trail_vertices(const struct workload *workload, long total)
{
   if (workload->along_curves)
      return lround(fmax(3, fmin(MAX_CURVE_VERTICES, (double)total / MIN_CURVES)));
   return workload->mode == GL_POINTS ? 1 : workload->mode == GL_LINES ? 2 : 3;
}

static struct pen
put_pen_down(double spread)
{
   struct pen pen = {0};
   for (int axis = 0; axis < 3; axis++)
      pen.at[axis] = random_real(-spread, spread);
   pen.heading = random_real(-M_PI, M_PI);
   pen.turn = random_real(-0.05, 0.05);
   pen.climb = random_real(-0.5, 0.5);
   return pen;
}

/* `corner` is the angle between this step and the trail's own heading. */
static void
advance(struct pen *pen, const double reach[2], double corner)
{
   pen->turn = 0.95 * pen->turn + random_real(-0.02, 0.02);
   pen->heading += pen->turn;
   if (fabs(pen->at[0]) > 1 || fabs(pen->at[1]) > 1)
      pen->heading = atan2(-pen->at[1], -pen->at[0]) + random_real(-1, 1);
   if (fabs(pen->at[2]) > 0.9)
      pen->climb = copysign(pen->climb, -pen->at[2]);

   const double stride = random_real(0.7, 1.3);
   pen->at[0] += stride * reach[0] * cos(pen->heading + corner);
   pen->at[1] += stride * reach[1] * sin(pen->heading + corner);
   pen->at[2] += pen->climb * fmin(reach[0], 0.1);
}

static void
write_position(float position[3], const struct pen *pen, bool in_perspective)
{
   const double widening = in_perspective ? VIEW_SLOPE * (VIEW_DISTANCE - pen->at[2]) : 1;
   position[0] = widening * pen->at[0];
   position[1] = widening * pen->at[1];
   position[2] = pen->at[2];
}

static void
part_strips(struct model *model, long each)
{
   model->indices = allocate(model->vertex_count + model->vertex_count / each, sizeof(uint32_t));
   for (long i = 0; i < model->vertex_count; i++) {
      if (i && i % each == 0)
         model->indices[model->index_count++] = RESTART_INDEX;
      model->indices[model->index_count++] = i;
   }
}

void
model_lay_trails(struct model *model, const struct workload *workload, const struct target *target)
{
   const double zoom = workload->zoom ? workload->zoom : 1, span = 2 * workload->length / zoom;
   const double reach[2] = {span / target->width, span / target->height};
   const long each = trail_vertices(workload, model->vertex_count);

   struct pen pen = {0};
   for (long i = 0; i < model->vertex_count; i++) {
      /* A zigzag makes triangles with about equal sides. */
      const double corner = !workload->outlines ? 0 : i % 2 ? M_PI / 3 : -M_PI / 3;
      if (i % each)
         advance(&pen, reach, corner);
      else /* The first few are in view at any zoom, so that no scale draws nothing. */
         pen = put_pen_down(i / each < MIN_CURVES / 8 ? 0.9 / zoom : 1);
      write_position(model->positions[i], &pen, is_in_perspective(workload));
   }
   if (is_strip(workload))
      part_strips(model, each);
}
