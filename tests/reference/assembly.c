/* SPDX-License-Identifier: MIT
 * Makes primitives of vertices (2.6.1), with edge flags (2.6.2) and flat shading (2.14.7).
 */
#include <stdlib.h>

#include "reference/stages.h"

static struct ref_corner
corner_of(const struct ref_job *job, const struct ref_vertex *vertex,
          const struct ref_vertex *provoking)
{
   struct ref_corner corner = {.size = vertex->size, .edge = vertex->edge};
   for (int i = 0; i < 4; i++) {
      corner.clip[i] = vertex->position[i];
      corner.color[i] = (job->state->flat ? provoking : vertex)->color[i];
   }
   return corner;
}

static void
segment(struct ref_job *job, const struct ref_vertex *from, const struct ref_vertex *to)
{
   ref_line(job, corner_of(job, from, to), corner_of(job, to, to));
}

/* Neighbouring vertices make a polygon of their own, and their edge flags count. */
static void
separate_polygon(struct ref_job *job, const struct ref_vertex *v, int count, int provoking)
{
   struct ref_corner *corners = malloc((count + REF_CLIP_ROOM) * sizeof(*corners));
   if (!corners)
      abort();
   for (int i = 0; i < count; i++)
      corners[i] = corner_of(job, &v[i], &v[provoking]);
   ref_polygon(job, corners, count);
   free(corners);
}

/* In strips and fans every edge is a boundary, and the third corner gives the flat colour. */
static void
joined_polygon(struct ref_job *job, const struct ref_vertex *v, int count, const int *order)
{
   struct ref_corner corners[4 + REF_CLIP_ROOM];
   for (int i = 0; i < count; i++) {
      corners[i] = corner_of(job, &v[order[i]], &v[order[2]]);
      corners[i].edge = true;
   }
   ref_polygon(job, corners, count);
}

static void
assemble_run(struct ref_job *job, GLenum mode, const struct ref_vertex *v, int count)
{
   ref_reset_stipple(job);
   switch (mode) {
   case GL_POINTS:
      for (int i = 0; i < count; i++)
         ref_point(job, corner_of(job, &v[i], &v[i]));
      break;
   case GL_LINES:
      for (int i = 0; i + 1 < count; i += 2) {
         ref_reset_stipple(job);
         segment(job, &v[i], &v[i + 1]);
      }
      break;
   case GL_LINE_STRIP:
   case GL_LINE_LOOP:
      for (int i = 0; i + 1 < count; i++)
         segment(job, &v[i], &v[i + 1]);
      if (mode == GL_LINE_LOOP && count > 1)
         segment(job, &v[count - 1], &v[0]);
      break;
   case GL_TRIANGLES:
   case GL_QUADS:
      for (int i = 0, sides = mode == GL_QUADS ? 4 : 3; i + sides <= count; i += sides)
         separate_polygon(job, &v[i], sides, sides - 1);
      break;
   case GL_TRIANGLE_STRIP:
      for (int i = 0; i + 2 < count; i++)
         joined_polygon(job, v, 3, (int[]){i + i % 2, i + 1 - i % 2, i + 2});
      break;
   case GL_TRIANGLE_FAN:
      for (int i = 1; i + 1 < count; i++)
         joined_polygon(job, v, 3, (int[]){0, i, i + 1});
      break;
   case GL_QUAD_STRIP:
      for (int i = 0; i + 3 < count; i += 2)
         joined_polygon(job, v, 4, (int[]){i, i + 1, i + 3, i + 2});
      break;
   case GL_POLYGON:
      if (count >= 3)
         separate_polygon(job, v, count, 0);
      break;
   default:
      abort();
   }
}

static void
assemble(struct ref_job *job, GLenum mode, const struct ref_vertex *vertices, int count)
{
   for (int start = 0, end = 1; end <= count; end++) {
      if (end == count || vertices[end].restart) {
         assemble_run(job, mode, &vertices[start], end - start);
         start = end;
      }
   }
}

bool
ref_is_decidable(struct ref_canvas *canvas, const struct ref_state *state, GLenum mode,
                 const struct ref_vertex *vertices, int count)
{
   struct ref_job job = {.canvas = canvas, .state = state, .rehearsal = true};
   assemble(&job, mode, vertices, count);
   return !job.undecidable;
}

void
ref_draw(struct ref_canvas *canvas, const struct ref_state *state, GLenum mode,
         const struct ref_vertex *vertices, int count)
{
   struct ref_job job = {.canvas = canvas, .state = state};
   assemble(&job, mode, vertices, count);
}
