/* SPDX-License-Identifier: MIT
 * Filled triangles: coverage and interpolation (3.5.1), at centres, at samples or by area (3.5.6).
 */
#include "reference/stages.h"

struct triangle {
   const struct ref_corner *corner[3]; /* counter-clockwise */
   double area;                        /* twice, in square subpixels */
   double doubt;                       /* how far clipping may have moved an edge, in pixels */
};

/* Positive on the inner side of the edge opposite a corner. Exact for points on the grid. */
static double
edge_value(const struct triangle *t, int opposite, double x, double y)
{
   const struct ref_corner *a = t->corner[(opposite + 1) % 3], *b = t->corner[(opposite + 2) % 3];
   return (b->x - a->x) * (y * REF_SUBPIXELS - a->y) - (b->y - a->y) * (x * REF_SUBPIXELS - a->x);
}

static void
cover(const struct triangle *t, const double at[2], int sample, struct ref_fragment *f)
{
   double nearest = INFINITY;
   for (int i = 0; i < 3 && nearest >= -t->doubt; i++) {
      const struct ref_corner *a = t->corner[(i + 1) % 3], *b = t->corner[(i + 2) % 3];
      double dx = b->x - a->x, dy = b->y - a->y, value = edge_value(t, i, at[0], at[1]);
      bool left_or_bottom = dy < 0 || (dy == 0 && dx > 0);
      if (value == 0)
         value = left_or_bottom ? 0.5 : -0.5;
      nearest = fmin(nearest, value / sqrt(dx * dx + dy * dy) / REF_SUBPIXELS);
   }
   ref_cover_sample(f, sample, nearest, t->doubt);
}

/* Red, green, blue and alpha in perspective, then depth in window space. */
struct data {
   double value[5];
   double leverage; /* how much farther than a corner's error a point outside can be off */
};

static struct data
data_at(const struct triangle *t, double x, double y)
{
   struct data data = {0};
   double total = 0;
   for (int i = 0; i < 3; i++) {
      const struct ref_corner *corner = t->corner[i];
      double share = edge_value(t, i, x, y) / t->area, weight = share / corner->clip[3];
      for (int c = 0; c < 4; c++)
         data.value[c] += weight * corner->color[c];
      data.value[4] += share * corner->z;
      data.leverage += fabs(share);
      total += weight;
   }
   for (int c = 0; c < 4; c++)
      data.value[c] /= total;
   return data;
}

static bool
is_level(const struct triangle *t)
{
   for (int i = 0; i < 3; i++) {
      if (t->corner[i]->z != t->corner[0]->z || t->corner[i]->clip[3] != 1)
         return false;
   }
   return true;
}

static void
interpolate(const struct ref_job *job, const struct triangle *t, struct ref_fragment *f)
{
   double x = f->x + 0.5, y = f->y + 0.5, error[5];
   struct data centre = data_at(t, x, y);
   double nudge = (REF_POSITION_NOISE + t->doubt) * centre.leverage;
   struct data right = data_at(t, x + nudge, y), above = data_at(t, x, y + nudge);
   for (int c = 0; c < 5; c++)
      error[c] = fabs(right.value[c] - centre.value[c]) + fabs(above.value[c] - centre.value[c]);

   for (int c = 0; c < 4; c++)
      f->color[c] = ref_around(centre.value[c], error[c]);
   for (int i = 0; i < job->canvas->device.samples; i++) {
      double at[2];
      ref_sample_point(job, f->x, f->y, i, at);
      f->depth[i] = is_level(t)
                       ? ref_around(t->corner[0]->z, 0)
                       : ref_around(data_at(t, at[0], at[1]).value[4], error[4] + REF_DEPTH_NOISE);
   }
}

static struct ref_bounds
bounds_of(const struct ref_job *job, const struct triangle *t)
{
   double x0 = INFINITY, y0 = INFINITY, x1 = -INFINITY, y1 = -INFINITY;
   for (int i = 0; i < 3; i++) {
      double x = ref_pixels(t->corner[i]->x), y = ref_pixels(t->corner[i]->y);
      x0 = fmin(x0, x);
      y0 = fmin(y0, y);
      x1 = fmax(x1, x);
      y1 = fmax(y1, y);
   }
   return ref_narrow(ref_drawable(job, true), x0, y0, x1, y1);
}

static struct triangle
make_triangle(const struct ref_corner *a, const struct ref_corner *b, const struct ref_corner *c)
{
   int64_t area = (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
   bool clipped = a->from_clipping || b->from_clipping || c->from_clipping;
   return (struct triangle){{a, area > 0 ? b : c, area > 0 ? c : b},
                            fabs((double)area),
                            clipped ? 2 * REF_EDGE_DOUBT : 0};
}

void
ref_triangle(struct ref_job *job, const struct ref_corner *a, const struct ref_corner *b,
             const struct ref_corner *c)
{
   const struct triangle t = make_triangle(a, b, c);
   if (t.area == 0)
      return;

   struct ref_bounds bounds = bounds_of(job, &t);
   for (int y = bounds.y0; y < bounds.y1; y++) {
      for (int x = bounds.x0; x < bounds.x1; x++) {
         struct ref_fragment f = {.x = x, .y = y};
         for (int i = 0; i < job->canvas->device.samples; i++) {
            double at[2];
            ref_sample_point(job, x, y, i, at);
            cover(&t, at, i, &f);
         }
         if ((f.covered || f.doubtful) && ref_polygon_stipple_keeps(job->state, x, y)) {
            interpolate(job, &t, &f);
            ref_write_fragment(job, &f);
         }
      }
   }
}

/* A pixel whose centre is well inside a triangle of the fan has that one's data, and any other
 * pixel may have any one's.
 */
static void
interpolate_in_fan(const struct ref_job *job, const struct ref_corner *corners, int count,
                   struct ref_fragment *f)
{
   bool first = true;
   for (int i = 2; i < count; i++) {
      const struct triangle t = make_triangle(&corners[0], &corners[i - 1], &corners[i]);
      struct ref_fragment one = {.x = f->x, .y = f->y}, centre = {0};
      if (t.area == 0)
         continue;
      interpolate(job, &t, &one);
      cover(&t, (double[]){f->x + 0.5, f->y + 0.5}, 0, &centre);

      for (int c = 0; c < 4 && !first && !centre.covered; c++)
         one.color[c] = ref_union(one.color[c], f->color[c]);
      for (int s = 0; s < REF_MAX_SAMPLES && !first && !centre.covered; s++)
         one.depth[s] = ref_union(one.depth[s], f->depth[s]);
      *f = one;
      first = false;
      if (centre.covered)
         return;
   }
}

void
ref_smooth_polygon(struct ref_job *job, const struct ref_corner *corners, int count)
{
   double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY}, doubt = 0;
   for (int i = 0; i < 2 * count; i++) {
      const double at = ref_pixels(i % 2 ? corners[i / 2].y : corners[i / 2].x);
      low[i % 2] = fmin(low[i % 2], at);
      high[i % 2] = fmax(high[i % 2], at);
      doubt = corners[i / 2].from_clipping ? 2 * REF_EDGE_DOUBT : doubt;
   }

   struct ref_bounds bounds = ref_narrow(ref_drawable(job, true), low[0], low[1], high[0], high[1]);
   for (int y = bounds.y0; y < bounds.y1; y++) {
      for (int x = bounds.x0; x < bounds.x1; x++) {
         const double area = ref_polygon_area(corners, count, x, y);
         if ((area == 0 && doubt == 0) || !ref_polygon_stipple_keeps(job->state, x, y))
            continue;

         struct ref_fragment f = {.x = x, .y = y};
         interpolate_in_fan(job, corners, count, &f);
         f.color[3] =
            (struct ref_range){ref_clamp(f.color[3].low, 0, 1), ref_clamp(f.color[3].high, 0, 1)};
         ref_cover_area(job, &f, area, REF_COVERAGE_ERROR + doubt);
         ref_write_fragment(job, &f);
      }
   }
}
