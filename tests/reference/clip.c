/* SPDX-License-Identifier: MIT
 * Clipping (2.12) and the data of the vertices that it makes (2.14.8).
 *
 * Only the near, far and user planes cut a line or a polygon. The sides of the view act as a
 * scissor, so that they move neither an edge nor the phase of a stipple.
 */
#include <stdlib.h>
#include <string.h>

#include "reference/stages.h"

static int
cutting_planes(const struct ref_state *state)
{
   return 2 + state->plane_count;
}

static double
inside_by(const struct ref_state *state, int plane, const struct ref_corner *corner)
{
   const double *p = corner->clip;
   if (plane < 2)
      return plane ? p[3] - p[2] : p[3] + p[2];
   const double *user = state->planes[plane - 2];
   return user[0] * p[0] + user[1] * p[1] + user[2] * p[2] + user[3] * p[3];
}

static struct ref_corner
crossing(const struct ref_state *state, int plane, const struct ref_corner *a,
         const struct ref_corner *b)
{
   double from = inside_by(state, plane, a), t = from / (from - inside_by(state, plane, b));
   struct ref_corner made = *a;
   for (int i = 0; i < 4; i++) {
      made.clip[i] += t * (b->clip[i] - a->clip[i]);
      made.color[i] += t * (b->color[i] - a->color[i]);
   }
   made.from_clipping = true;
   return made;
}

bool
ref_point_survives(const struct ref_state *state, const struct ref_corner *corner)
{
   for (int plane = 0; plane < cutting_planes(state); plane++) {
      if (!corner->from_clipping && inside_by(state, plane, corner) < 0)
         return false;
   }
   const double *p = corner->clip;
   return state->point.keeps_visible_part || (fabs(p[0]) <= p[3] && fabs(p[1]) <= p[3]);
}

bool
ref_clip_line(const struct ref_state *state, struct ref_corner ends[2])
{
   for (int plane = 0; plane < cutting_planes(state); plane++) {
      /* A vertex made on the near plane must not be cut again by a rounding error. */
      bool out[2] = {inside_by(state, plane, &ends[0]) < -1e-12,
                     inside_by(state, plane, &ends[1]) < -1e-12};
      if (out[0] && out[1])
         return false;
      if (out[0] || out[1])
         ends[out[1]] = crossing(state, plane, &ends[0], &ends[1]);
   }
   return true;
}

static int
cut_polygon(const struct ref_state *state, int plane, const struct ref_corner *corners, int count,
            struct ref_corner *kept)
{
   int kept_count = 0;
   for (int i = 0; i < count; i++) {
      const struct ref_corner *a = &corners[i], *b = &corners[(i + 1) % count];
      bool a_inside = inside_by(state, plane, a) >= 0;
      if (a_inside)
         kept[kept_count++] = *a;
      if (a_inside != (inside_by(state, plane, b) >= 0)) {
         kept[kept_count] = crossing(state, plane, a, b);
         /* The edge along the plane is a boundary; a shortened edge keeps its flag. */
         kept[kept_count++].edge |= a_inside;
      }
   }
   return kept_count;
}

int
ref_clip_polygon(const struct ref_state *state, struct ref_corner *corners, int count)
{
   struct ref_corner *kept = malloc((count + REF_CLIP_ROOM) * sizeof(*kept));
   if (!kept)
      abort();
   for (int plane = 0; plane < cutting_planes(state); plane++) {
      count = cut_polygon(state, plane, corners, count, kept);
      memcpy(corners, kept, count * sizeof(*kept));
   }
   free(kept);
   return count;
}
