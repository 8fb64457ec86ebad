/* SPDX-License-Identifier: MIT
 * Window coordinates: the viewport (2.11.1), snapping, sample points (3.2.1), the scissor (4.1.2).
 */
#include "reference/stages.h"

/* To the nearest integer; within `doubt` of a tie, the draw has no single answer. */
double
ref_round(struct ref_job *job, double value, double doubt)
{
   if (fabs(value - floor(value) - 0.5) < doubt)
      job->undecidable = true;
   return floor(value + 0.5);
}

void
ref_project(struct ref_job *job, struct ref_corner *corner, bool must_be_exact)
{
   const struct ref_box *view = &job->state->viewport;
   const double *clip = corner->clip;
   double doubt = !must_be_exact ? 0 : corner->from_clipping ? 0.1 : 0.03;
   double x = view->x + (clip[0] / clip[3] + 1) * view->width / 2;
   double y = view->y + (clip[1] / clip[3] + 1) * view->height / 2;
   corner->x = (int64_t)ref_round(job, x * REF_SUBPIXELS, doubt);
   corner->y = (int64_t)ref_round(job, y * REF_SUBPIXELS, doubt);
   corner->z = (clip[2] / clip[3] + 1) / 2;
}

struct ref_bounds
ref_narrow(struct ref_bounds bounds, double x0, double y0, double x1, double y1)
{
   return (struct ref_bounds){fmax(bounds.x0, floor(x0)), fmax(bounds.y0, floor(y0)),
                              fmin(bounds.x1, ceil(x1)), fmin(bounds.y1, ceil(y1))};
}

static struct ref_bounds
within(struct ref_bounds bounds, struct ref_box box)
{
   return ref_narrow(bounds, box.x, box.y, box.x + box.width, box.y + box.height);
}

struct ref_bounds
ref_drawable(const struct ref_job *job, bool within_viewport)
{
   if (job->rehearsal || job->beside_view)
      return (struct ref_bounds){0};

   struct ref_bounds bounds = {0, 0, job->canvas->width, job->canvas->height};
   if (job->state->scissor_test)
      bounds = within(bounds, job->state->scissor);
   return within_viewport ? within(bounds, job->state->viewport) : bounds;
}

/* With multisampling off, every sample stands at the pixel's centre. */
void
ref_sample_point(const struct ref_job *job, int x, int y, int sample, double at[2])
{
   const float *position = job->canvas->device.sample_positions[sample];
   at[0] = x + (ref_multisampling(job) ? position[0] : 0.5);
   at[1] = y + (ref_multisampling(job) ? position[1] : 0.5);
}

void
ref_cover_sample(struct ref_fragment *fragment, int sample, double inside_by, double doubt)
{
   if (fabs(inside_by) < doubt)
      fragment->doubtful |= 1u << sample;
   else if (inside_by > 0)
      fragment->covered |= 1u << sample;
}
