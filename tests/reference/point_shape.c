/* SPDX-License-Identifier: MIT
 * The pixels of a point: aliased, smooth and sprite (3.3.1), and multisampled (3.3.3).
 */
#include "reference/stages.h"

/* How near a tie a size that was computed in single precision may lie. */
#define SIZE_DOUBT 1e-3

struct point {
   double x, y, width;
};

static void
cover_aliased(const struct ref_job *job, struct point p, struct ref_fragment *f)
{
   bool odd = fmod(p.width, 2) == 1;
   double x = odd ? floor(p.x) + 0.5 : floor(p.x + 0.5);
   double y = odd ? floor(p.y) + 0.5 : floor(p.y + 0.5);
   if (fabs(f->x + 0.5 - x) < p.width / 2 && fabs(f->y + 0.5 - y) < p.width / 2)
      f->covered = ref_all_samples(job);
}

static void
cover_smooth(const struct ref_job *job, struct point p, struct ref_fragment *f)
{
   double gap = hypot(p.x - ref_clamp(p.x, f->x, f->x + 1), p.y - ref_clamp(p.y, f->y, f->y + 1));
   if (gap < p.width / 2 + REF_EDGE_DOUBT)
      ref_cover_area(job, f, ref_disc_area(f->x - p.x, f->y - p.y, p.width / 2),
                     REF_COVERAGE_ERROR);
}

static void
cover_disc(const struct ref_job *job, struct point p, struct ref_fragment *f)
{
   for (int i = 0; i < job->canvas->device.samples; i++) {
      double at[2];
      ref_sample_point(job, f->x, f->y, i, at);
      double dx = at[0] - p.x, dy = at[1] - p.y;
      ref_cover_sample(f, i, p.width / 2 - sqrt(dx * dx + dy * dy), REF_EDGE_DOUBT);
   }
}

static void
cover_sprite(const struct ref_job *job, struct point p, struct ref_fragment *f)
{
   /* Sides on the subpixel grid are exact, and the left and bottom ones are included. */
   double half = p.width / 2, nudge = 1e-9;
   double doubt = fmod(half * REF_SUBPIXELS, 1) == 0 ? 0 : REF_EDGE_DOUBT;
   for (int i = 0; i < job->canvas->device.samples; i++) {
      double at[2];
      ref_sample_point(job, f->x, f->y, i, at);
      ref_cover_sample(f, i, half - fmax(fabs(at[0] + nudge - p.x), fabs(at[1] + nudge - p.y)),
                       doubt);
   }

   if (job->state->paint == REF_PAINT_SPRITE_COORD) {
      double up = job->state->point.origin_lower_left ? 1 : -1, error = REF_POSITION_NOISE / half;
      f->color[0] = ref_around(0.5 + (f->x + 0.5 - p.x) / p.width, error);
      f->color[1] = ref_around(0.5 + up * (f->y + 0.5 - p.y) / p.width, error);
   }
}

static bool
shade(const struct ref_job *job, const struct ref_corner *corner, struct point p,
      struct ref_fragment *f)
{
   const double *clip = corner->clip;
   const struct ref_shader_input input = {
      .clip = {clip[0], clip[1], clip[2], clip[3]},
      .sprite = {0.5 + (f->x + 0.5 - p.x) / p.width, 0.5 - (f->y + 0.5 - p.y) / p.width},
   };
   return job->state->shader(&input, f->color);
}

void
ref_point(struct ref_job *job, struct ref_corner corner)
{
   const struct ref_point_state *state = &job->state->point;
   if (!ref_point_survives(job->state, &corner))
      return;
   ref_project(job, &corner, true);

   struct ref_point_size size = ref_point_size(job, &corner);
   struct point p = {ref_pixels(corner.x), ref_pixels(corner.y), size.width};
   void (*cover)(const struct ref_job *, struct point, struct ref_fragment *);
   if (state->sprite) {
      cover = cover_sprite;
   } else if (ref_multisampling(job)) {
      cover = cover_disc;
   } else if (state->smooth) {
      cover = cover_smooth;
      p.width = ref_round(job, p.width * 16, SIZE_DOUBT) / 16;
   } else {
      cover = cover_aliased;
      p.width = fmax(ref_round(job, p.width, SIZE_DOUBT), 1);
   }

   struct ref_fragment data = {0};
   for (int c = 0; c < 4; c++)
      data.color[c] = ref_around(corner.color[c], 0);
   for (int i = 0; i < REF_MAX_SAMPLES; i++)
      data.depth[i] = ref_around(corner.z, corner.clip[3] == 1 ? 0 : REF_DEPTH_NOISE);

   double reach = p.width / 2 + 1;
   struct ref_bounds bounds = ref_narrow(ref_drawable(job, state->keeps_visible_part), p.x - reach,
                                         p.y - reach, p.x + reach, p.y + reach);
   for (data.y = bounds.y0; data.y < bounds.y1; data.y++) {
      for (data.x = bounds.x0; data.x < bounds.x1; data.x++) {
         struct ref_fragment fragment = data;
         fragment.discarded = job->state->shader && !shade(job, &corner, p, &fragment);
         fragment.color[3].low *= size.fade;
         fragment.color[3].high *= size.fade;
         cover(job, p, &fragment);
         ref_write_fragment(job, &fragment);
      }
   }
}
