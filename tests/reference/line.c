/* SPDX-License-Identifier: MIT
 * What every kind of line shares: clipping, and the data of its fragments (3.4.1, equation 3.5).
 */
#include "reference/stages.h"

/* Outside ES 2, a line that is wholly clipped leaves nothing, however wide it is (2.12). */
static bool
is_beside_view(const struct ref_job *job, const struct ref_corner ends[2])
{
   const double *a = ends[0].clip, *b = ends[1].clip;
   bool beside = false;
   for (int axis = 0; axis < 2; axis++)
      beside |= (a[axis] < -a[3] && b[axis] < -b[3]) || (a[axis] > a[3] && b[axis] > b[3]);
   return beside && !job->state->point.keeps_visible_part;
}

void
ref_line(struct ref_job *job, struct ref_corner from, struct ref_corner to)
{
   struct ref_corner ends[2] = {from, to};
   if (!ref_clip_line(job->state, ends))
      return;
   ref_project(job, &ends[0], true);
   ref_project(job, &ends[1], true);
   if (ends[0].x == ends[1].x && ends[0].y == ends[1].y)
      return;

   job->beside_view = is_beside_view(job, ends);
   if (job->state->line.smooth || ref_multisampling(job))
      ref_rectangle_line(job, ends);
   else
      ref_aliased_line(job, ends);
   job->beside_view = false;
}

struct ref_frame
ref_line_frame(const struct ref_corner ends[2])
{
   double dx = ref_pixels(ends[1].x - ends[0].x), dy = ref_pixels(ends[1].y - ends[0].y);
   double length = sqrt(dx * dx + dy * dy);
   return (struct ref_frame){ref_pixels(ends[0].x), ref_pixels(ends[0].y), dx / length, dy / length,
                             length};
}

/* The projection of a point onto the segment, from 0 to 1. */
static double
parameter(const struct ref_frame *frame, double x, double y, double nudge)
{
   double along = (x - frame->x) * frame->ux + (y - frame->y) * frame->uy;
   return ref_clamp((along + nudge) / frame->length, 0, 1);
}

static struct ref_range
color_at(const struct ref_corner ends[2], int channel, double t)
{
   double a = (1 - t) / ends[0].clip[3], b = t / ends[1].clip[3];
   return ref_around((a * ends[0].color[channel] + b * ends[1].color[channel]) / (a + b), 0);
}

static struct ref_range
depth_at(const struct ref_corner ends[2], double t)
{
   bool level = ends[0].z == ends[1].z && ends[0].clip[3] == 1 && ends[1].clip[3] == 1;
   return ref_around(ends[0].z + t * (ends[1].z - ends[0].z), level ? 0 : REF_DEPTH_NOISE);
}

static bool
shade(const struct ref_job *job, const struct ref_corner ends[2], double t, struct ref_fragment *f)
{
   double a = (1 - t) / ends[0].clip[3], b = t / ends[1].clip[3];
   struct ref_shader_input input = {0};
   for (int i = 0; i < 4; i++) {
      input.clip[i] = (a * ends[0].clip[i] + b * ends[1].clip[i]) / (a + b);
      input.along[i] = ends[1].clip[i] - ends[0].clip[i];
   }
   return job->state->shader(&input, f->color);
}

void
ref_line_data(const struct ref_job *job, const struct ref_corner ends[2], struct ref_fragment *f)
{
   struct ref_frame frame = ref_line_frame(ends);
   double early = parameter(&frame, f->x + 0.5, f->y + 0.5, -REF_POSITION_NOISE);
   double late = parameter(&frame, f->x + 0.5, f->y + 0.5, REF_POSITION_NOISE);
   for (int c = 0; c < 4; c++)
      f->color[c] = ref_union(color_at(ends, c, early), color_at(ends, c, late));
   f->discarded = job->state->shader && !shade(job, ends, early, f);

   /* The rules leave open whether a sample's depth is its own or that of the pixel's centre. */
   struct ref_range central = ref_union(depth_at(ends, early), depth_at(ends, late));
   for (int i = 0; i < job->canvas->device.samples; i++) {
      double at[2];
      ref_sample_point(job, f->x, f->y, i, at);
      f->depth[i] = ref_union(central, depth_at(ends, parameter(&frame, at[0], at[1], 0)));
   }
}
