/* SPDX-License-Identifier: MIT
 * Aliased lines: the diamond-exit rule (3.4.1) and wide lines (3.4.2), in exact arithmetic.
 *
 * Each pixel near the segment is put to the rule as the specification words it. Ties go by moving
 * the segment by -e along its minor axis and by -e^2 along its major one. With e = 2^-24 subpixels
 * that decides every tie, and nothing else, for segments of up to 65,536 pixels.
 */
#include <stdlib.h>

#include "reference/stages.h"

__extension__ typedef __int128 exact; /* counts e^2 */

#define EPSILON  ((exact)1 << 24)
#define SUBPIXEL (EPSILON * EPSILON)
#define HALF     (SUBPIXEL * REF_SUBPIXELS / 2)

/* In subpixels, with the major axis first. */
struct segment {
   int64_t start[2], step[2];
};

static exact
magnitude(exact value)
{
   return value < 0 ? -value : value;
}

static bool
meets_diamond_band(exact from, exact to)
{
   return (from < HALF || to < HALF) && (from > -HALF || to > -HALF);
}

static bool
exits_diamond(const struct segment *s, int major, int minor)
{
   /* The moved ends, seen from the pixel's centre. */
   exact ax = s->start[0] * SUBPIXEL - 1 - (2 * major + 1) * HALF;
   exact ay = s->start[1] * SUBPIXEL - EPSILON - (2 * minor + 1) * HALF;
   exact bx = ax + s->step[0] * SUBPIXEL, by = ay + s->step[1] * SUBPIXEL;

   /* They meet unless a side of the diamond, or the segment's own line, separates them. */
   bool meets = meets_diamond_band(ax + ay, bx + by) && meets_diamond_band(ax - ay, bx - by) &&
                magnitude(ax * s->step[1] - ay * s->step[0]) < HALF * llabs(s->step[0]);
   return meets && magnitude(bx) + magnitude(by) >= HALF;
}

static void
write_column(struct ref_job *job, const struct ref_corner ends[2], int x, int y, bool x_major,
             int width)
{
   struct ref_bounds bounds = ref_narrow(ref_drawable(job, true), x, y, x + (x_major ? 1 : width),
                                         y + (x_major ? width : 1));
   if (bounds.x0 >= bounds.x1 || bounds.y0 >= bounds.y1)
      return;
   struct ref_fragment f = {.x = x, .y = y, .covered = ref_all_samples(job)};
   ref_line_data(job, ends, &f);
   for (f.y = bounds.y0; f.y < bounds.y1; f.y++) {
      for (f.x = bounds.x0; f.x < bounds.x1; f.x++)
         ref_write_fragment(job, &f);
   }
}

void
ref_aliased_line(struct ref_job *job, const struct ref_corner ends[2])
{
   const float *range = job->canvas->device.aliased_line;
   int width = ref_round(job, ref_clamp(job->state->line.width, range[0], range[1]), 1e-3);
   if (job->rehearsal)
      return;

   int64_t dx = ends[1].x - ends[0].x, dy = ends[1].y - ends[0].y;
   bool x_major = llabs(dx) >= llabs(dy);
   struct ref_corner shifted[2] = {ends[0], ends[1]};
   for (int i = 0; i < 2; i++)
      *(x_major ? &shifted[i].y : &shifted[i].x) -= (width - 1) * REF_SUBPIXELS / 2;

   struct segment s = x_major ? (struct segment){{shifted[0].x, shifted[0].y}, {dx, dy}}
                              : (struct segment){{shifted[0].y, shifted[0].x}, {dy, dx}};
   int direction = s.step[0] > 0 ? 1 : -1;
   int first = floor(ref_pixels(s.start[0])) - direction;
   int beyond = floor(ref_pixels(s.start[0] + s.step[0])) + 2 * direction;
   for (int major = first; major != beyond; major += direction) {
      int near = floor(ref_pixels(s.start[1]) +
                       (major + 0.5 - ref_pixels(s.start[0])) * s.step[1] / s.step[0]);
      for (int minor = near - 1; minor <= near + 1; minor++) {
         if (exits_diamond(&s, major, minor) &&
             ref_line_stipple_keeps(job->state, job->stipple_counter++))
            write_column(job, shifted, x_major ? major : minor, x_major ? minor : major, x_major,
                         width);
      }
   }
}
