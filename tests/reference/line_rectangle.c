/* SPDX-License-Identifier: MIT
 * Lines that are rectangles: smooth (3.4.2) and multisampled (3.4.4), solid or cut into dashes.
 */
#include "reference/stages.h"

/* No part of a pixel is farther than this from its centre. */
#define PIXEL_REACH 0.72

struct rectangle {
   struct ref_frame frame;
   double width;
};

/* A position along the segment and across it. */
struct place {
   double along, across;
};

static struct place
place_of(const struct ref_frame *frame, double x, double y)
{
   double dx = x - frame->x, dy = y - frame->y;
   return (struct place){dx * frame->ux + dy * frame->uy, dy * frame->ux - dx * frame->uy};
}

static double
inside_by(const struct rectangle *r, struct place p)
{
   return fmin(fmin(p.along, r->frame.length - p.along), r->width / 2 - fabs(p.across));
}

static void
cover_samples(const struct ref_job *job, const struct rectangle *r, struct ref_fragment *f)
{
   for (int i = 0; i < job->canvas->device.samples; i++) {
      double at[2];
      ref_sample_point(job, f->x, f->y, i, at);
      struct place p = place_of(&r->frame, at[0], at[1]);
      double counter = job->stipple_counter + p.along, doubt = REF_EDGE_DOUBT + job->stipple_drift;
      int kept = ref_line_stipple_keeps(job->state, counter - doubt) +
                 ref_line_stipple_keeps(job->state, counter + doubt);
      if (kept)
         ref_cover_sample(f, i, fmin(inside_by(r, p), kept == 2 ? 1 : 0), REF_EDGE_DOUBT);
   }
}

/* The area within the kept pieces, each grown by `margin` all round. */
static double
dashed_area(const struct ref_job *job, const struct rectangle *r, const struct ref_fragment *f,
            double margin)
{
   double phase = job->stipple_counter, area = 0;
   double middle = phase + place_of(&r->frame, f->x + 0.5, f->y + 0.5).along;
   for (int piece = floor(middle - PIXEL_REACH); piece < middle + PIXEL_REACH; piece++) {
      double from = fmax(piece - phase, 0) - margin;
      double to = fmin(piece + 1 - phase, r->frame.length) + margin;
      if (from < to && ref_line_stipple_keeps(job->state, piece))
         area += ref_rectangle_area(&r->frame, from, to, r->width + 2 * margin, f->x, f->y);
   }
   return area;
}

static void
cover_smooth(const struct ref_job *job, const struct rectangle *r, struct ref_fragment *f)
{
   double area = dashed_area(job, r, f, 0), drift = job->stipple_drift;
   if (area > 1e-9 || dashed_area(job, r, f, REF_EDGE_DOUBT + drift) > 0)
      ref_cover_area(job, f, area, REF_COVERAGE_ERROR + 2 * drift);
}

void
ref_rectangle_line(struct ref_job *job, const struct ref_corner ends[2])
{
   const float *range = job->canvas->device.smooth_line;
   struct rectangle r = {ref_line_frame(ends),
                         ref_clamp(job->state->line.width, range[0], range[1])};
   if (!ref_multisampling(job))
      r.width = ref_round(job, r.width * 16, 1e-3) / 16;

   double x1 = ref_pixels(ends[1].x), y1 = ref_pixels(ends[1].y), reach = r.width / 2 + 1;
   struct ref_bounds bounds =
      ref_narrow(ref_drawable(job, true), fmin(r.frame.x, x1) - reach, fmin(r.frame.y, y1) - reach,
                 fmax(r.frame.x, x1) + reach, fmax(r.frame.y, y1) + reach);
   for (int y = bounds.y0; y < bounds.y1; y++) {
      for (int x = bounds.x0; x < bounds.x1; x++) {
         struct place centre = place_of(&r.frame, x + 0.5, y + 0.5);
         if (fabs(centre.across) > reach || inside_by(&r, centre) < -PIXEL_REACH)
            continue;
         struct ref_fragment f = {.x = x, .y = y};
         ref_line_data(job, ends, &f);
         (ref_multisampling(job) ? cover_samples : cover_smooth)(job, &r, &f);
         ref_write_fragment(job, &f);
      }
   }

   /* Lengths are irrational: each may be off by the last bits of a single-precision number. */
   job->stipple_counter += r.frame.length;
   if (job->state->line.stipple)
      job->stipple_drift += fmax(r.frame.length, 16) / (1 << 22);
}
