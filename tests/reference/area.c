/* SPDX-License-Identifier: MIT
 * Antialiasing coverage (3.2): the area that a disc, a rectangle or a polygon shares with a pixel.
 */
#include <string.h>

#include "reference/stages.h"

static double
under_arc(double x, double radius)
{
   return (x * sqrt(radius * radius - x * x) + radius * radius * asin(x / radius)) / 2;
}

/* The signed area of the disc within the box from its centre to (x, y). */
static double
disc_to_corner(double x, double y, double radius)
{
   double sign = (x < 0) == (y < 0) ? 1 : -1;
   x = fmin(fabs(x), radius);
   y = fmin(fabs(y), radius);
   double arc_from = sqrt(radius * radius - y * y);
   if (x <= arc_from)
      return sign * x * y;
   return sign * (arc_from * y + under_arc(x, radius) - under_arc(arc_from, radius));
}

/* (x, y) is the pixel's lower left corner, seen from the disc's centre. */
double
ref_disc_area(double x, double y, double radius)
{
   return disc_to_corner(x + 1, y + 1, radius) - disc_to_corner(x, y + 1, radius) -
          disc_to_corner(x + 1, y, radius) + disc_to_corner(x, y, radius);
}

struct outline {
   int count;
   double at[REF_MAX_SMOOTH_CORNERS + 8][2];
};

/* Keeps the part where sign * coordinate <= limit. */
static void
trim(struct outline *shape, int axis, double sign, double limit)
{
   struct outline kept = {0};
   for (int i = 0; i < shape->count; i++) {
      const double *a = shape->at[i], *b = shape->at[(i + 1) % shape->count];
      double room_a = limit - sign * a[axis], room_b = limit - sign * b[axis];
      if (room_a >= 0)
         memcpy(kept.at[kept.count++], a, sizeof(kept.at[0]));
      if ((room_a >= 0) != (room_b >= 0)) {
         for (int k = 0; k < 2; k++)
            kept.at[kept.count][k] = a[k] + (b[k] - a[k]) * room_a / (room_a - room_b);
         kept.count++;
      }
   }
   *shape = kept;
}

static double
area_of(const struct outline *shape)
{
   double twice = 0;
   for (int i = 0; i < shape->count; i++) {
      const double *a = shape->at[i], *b = shape->at[(i + 1) % shape->count];
      twice += a[0] * b[1] - a[1] * b[0];
   }
   return fabs(twice) / 2;
}

double
ref_polygon_area(const struct ref_corner *corners, int count, int x, int y)
{
   struct outline polygon = {.count = count};
   for (int i = 0; i < count; i++) {
      polygon.at[i][0] = ref_pixels(corners[i].x) - x;
      polygon.at[i][1] = ref_pixels(corners[i].y) - y;
   }
   for (int axis = 0; axis < 2; axis++) {
      trim(&polygon, axis, -1, 0);
      trim(&polygon, axis, 1, 1);
   }
   return area_of(&polygon);
}

/* The rectangle reaches from `from` to `to` along the segment. */
double
ref_rectangle_area(const struct ref_frame *frame, double from, double to, double width, int x,
                   int y)
{
   struct outline pixel = {.count = 4};
   for (int i = 0; i < 4; i++) {
      double dx = x + (i == 1 || i == 2) - frame->x, dy = y + (i >= 2) - frame->y;
      pixel.at[i][0] = dx * frame->ux + dy * frame->uy;
      pixel.at[i][1] = dy * frame->ux - dx * frame->uy;
   }
   trim(&pixel, 0, -1, -from);
   trim(&pixel, 0, 1, to);
   trim(&pixel, 1, -1, width / 2);
   trim(&pixel, 1, 1, width / 2);

   return area_of(&pixel);
}

/* Applies coverage (3.13) to a pixel that the shape touches. A mere sliver may give no fragment. */
void
ref_cover_area(const struct ref_job *job, struct ref_fragment *fragment, double area, double error)
{
   if (area > error)
      fragment->covered = ref_all_samples(job);
   else
      fragment->doubtful = ref_all_samples(job);
   fragment->color[3].low *= fmax(area - error, 0);
   fragment->color[3].high *= fmin(area + error, 1);
}
