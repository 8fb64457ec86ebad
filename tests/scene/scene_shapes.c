/* SPDX-License-Identifier: MIT
 * Random geometry and random state for scenes.
 */
#include <math.h>
#include <stdlib.h>

#include "scene/scene.h"

static double
on_grid(const struct scene *s, double value)
{
   return round(value / s->grid) * s->grid + random_real(-s->jitter, s->jitter);
}

struct ref_vertex *
scene_add(struct scene *s, double x, double y)
{
   if (s->count == s->capacity) {
      s->capacity = 2 * s->capacity + 64;
      struct ref_vertex *grown = realloc(s->vertices, s->capacity * sizeof(*grown));
      CHECK(grown, "no memory for %d vertices", s->capacity);
      s->vertices = grown;
   }

   x = on_grid(s, x);
   y = on_grid(s, y);
   double w = 1, z = s->z + s->slope[0] * (x - s->target->width / 2.0) +
                     s->slope[1] * (y - s->target->height / 2.0);
   if (s->z_spread) {
      z = random_real(-s->z_spread, s->z_spread);
      w = random_scale(0.5, 4);
   }

   const struct ref_box *view = &s->state.viewport;
   struct ref_vertex *vertex = &s->vertices[s->count++];
   *vertex = (struct ref_vertex){
      .position = {(2 * (x - view->x) / view->width - 1) * w,
                   (2 * (y - view->y) / view->height - 1) * w, z * w, w},
      .size = 1,
      .edge = GL_TRUE,
   };
   for (int c = 0; c < 4; c++)
      vertex->color[c] = random_int(s->brightest / 6, s->brightest) / 255.0f;
   return vertex;
}

struct place {
   double x, y;
};

static struct place
anywhere(const struct scene *s)
{
   double x = random_real(-s->overhang, s->target->width + s->overhang);
   return (struct place){x, random_real(-s->overhang, s->target->height + s->overhang)};
}

static struct place
near(struct place place, double reach)
{
   place.x += random_real(-reach, reach);
   place.y += random_real(-reach, reach);
   return place;
}

void
scene_scatter(struct scene *s, int clusters, int each, double reach)
{
   for (int i = 0; i < clusters; i++) {
      struct place centre = anywhere(s);
      for (int k = 0; k < each; k++) {
         struct place place = near(centre, reach);
         scene_add(s, place.x, place.y);
      }
   }
}

/* Bounces a coordinate back off the ends of [-overhang, size + overhang]. */
static double
kept_near(double value, int size, double overhang)
{
   double span = size + 2 * overhang;
   return fabs(remainder(value + overhang, 2 * span)) - overhang;
}

void
scene_wander(struct scene *s, int count, double stride)
{
   struct place place = anywhere(s);
   for (int i = 0; i < count; i++) {
      scene_add(s, place.x, place.y)->restart = i == 0;
      place = near(place, stride);
      place.x = kept_near(place.x, s->target->width, s->overhang);
      place.y = kept_near(place.y, s->target->height, s->overhang);
   }
}

/* Corners on a circle, so that any of them, taken in order, make a convex polygon. */
static void
add_on_circle(struct scene *s, int corners, double radius, bool zigzag)
{
   struct place centre = anywhere(s);
   double start = random_real(0, 2 * M_PI), turn = (random_bool() ? 2 : -2) * M_PI / corners;
   for (int i = 0; i < corners; i++) {
      int slot = !zigzag ? i : i % 2 ? (i + 1) / 2 : -i / 2;
      double angle = start + turn * (slot + random_real(-0.3, 0.3));
      scene_add(s, centre.x + radius * cos(angle), centre.y + radius * sin(angle));
   }
}

void
scene_polygons(struct scene *s, GLenum mode, double radius)
{
   int first = s->count;
   if (mode == GL_TRIANGLES || mode == GL_QUADS) {
      for (int i = 0; i < 3; i++)
         add_on_circle(s, mode == GL_QUADS ? 4 : 3, radius, false);
   } else {
      add_on_circle(s, random_int(4, 9), radius,
                    mode == GL_TRIANGLE_STRIP || mode == GL_QUAD_STRIP);
   }
   s->vertices[first].restart = true;
}

float
random_width(double from, double below)
{
   double sixteenths = round(random_scale(from, below) * 16);
   return (sixteenths + (random_bool() ? 1 : -1) * random_real(0.1, 0.4)) / 16;
}

struct ref_box
random_box(const struct scene *s)
{
   int width = s->target->width, height = s->target->height;
   struct ref_box box;
   box.x = random_int(-10, width / 3);
   box.y = random_int(-10, height / 3);
   box.width = random_int(width / 2, width * 3 / 4);
   box.height = random_int(height / 2, height * 3 / 4);
   return box;
}

void
scene_random_stipple(struct scene *s)
{
   s->state.line.stipple = true;
   s->state.line.factor = RANDOM_PICK(1, 1, 2, 3, 5, 7);
   s->state.line.pattern = random_int(1, 0xfffe);
}

/* Each plane keeps the middle of the view. */
void
scene_random_planes(struct scene *s, int count)
{
   s->state.plane_count = count;
   for (int i = 0; i < count; i++) {
      for (int k = 0; k < 4; k++)
         s->state.planes[i][k] = (float)(k < 3 ? random_real(-1, 1) : random_real(0.4, 1));
   }
}
