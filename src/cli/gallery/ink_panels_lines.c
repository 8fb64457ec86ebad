/* SPDX-License-Identifier: MIT
 * The gallery's lines and polygons: shapes, stipple, polygon modes and smooth edges.
 */
#include "cli/gallery/ink_drawing.h"

#include <math.h>
#include <stddef.h>

#define TORUS_RINGS 24
#define TORUS_SIDES 10

/* Spokes in every direction, on a canvas of 96 by 64. */
static void
draw_spokes(int count, double thinnest, double widest, double hub)
{
   for (int i = 0; i < count; i++) {
      double share = (double)i / (count - 1), angle = 2 * M_PI * i / count;
      glLineWidth((float)(thinnest + (widest - thinnest) * share));
      ink_ramp_color(share);
      glBegin(GL_LINES);
      glVertex2d(48.25 + 44 * hub * cos(angle), 32.25 + 29 * hub * sin(angle));
      glVertex2d(48.25 + 44 * cos(angle), 32.25 + 29 * sin(angle));
      glEnd();
   }
}

static void
draw_thin(void)
{
   draw_spokes(32, 1, 1, 0.3);
}

static void
draw_wide(void)
{
   draw_spokes(16, 2, 5, 0.42);
}

static void
draw_growing(void)
{
   draw_spokes(20, 0.5, 4, 0.4);
}

static void
draw_smooth(void)
{
   glEnable(GL_LINE_SMOOTH);
   draw_growing();
}

static void
draw_stippled_strips(void)
{
   static const GLushort patterns[] = {0x5555, 0x3333, 0x0f0f, 0x3f3f, 0x18ff, 0x24ff, 0x3fff};
   const int count = sizeof(patterns) / sizeof(*patterns);

   glEnable(GL_LINE_STIPPLE);
   for (int i = 0; i < count; i++) {
      glLineStipple(1, patterns[i]);
      glLineWidth(i < 4 ? 1 : 2);
      ink_ramp_color((double)i / (count - 1));
      glBegin(GL_LINE_STRIP);
      for (int x = 6; x <= 138; x += 3)
         glVertex2d(x + 0.25, 82 - 11.3 * i + 7 * sin(x * 0.075 + i * 0.45));
      glEnd();
   }
}

static void
draw_stippled_loops(void)
{
   const int count = 6, corners = 120;

   glEnable(GL_LINE_STIPPLE);
   glEnable(GL_LINE_SMOOTH);
   for (int i = 0; i < count; i++) {
      glLineStipple(1 + i / 2, i % 2 ? 0x18ff : 0x3f3f);
      glLineWidth(1 + 0.5f * (float)i);
      ink_ramp_color((double)i / (count - 1));
      glBegin(GL_LINE_LOOP);
      for (int corner = 0; corner < corners; corner++) {
         double angle = 2 * M_PI * corner / corners;
         double radius = (i + 1.0) / count * (1 + 0.1 * cos(5 * angle + i * 0.3));
         glVertex2d(144 + 120 * radius * cos(angle), 96 + 79 * radius * sin(angle));
      }
      glEnd();
   }
}

static void
torus_vertex(int ring, int side)
{
   double around = 2 * M_PI * ring / TORUS_RINGS, across = 2 * M_PI * side / TORUS_SIDES;
   double radius = 90 + 34 * cos(across);
   ink_ramp_color(0.5 + radius * cos(around) / 248);
   glVertex3d(radius * cos(around), radius * sin(around), 34 * sin(across));
}

static void
draw_torus(GLenum mode)
{
   glPolygonMode(GL_FRONT_AND_BACK, mode);
   glBegin(GL_QUADS);
   for (int ring = 0; ring < TORUS_RINGS; ring++) {
      for (int side = 0; side < TORUS_SIDES; side++) {
         torus_vertex(ring, side);
         torus_vertex(ring + 1, side);
         torus_vertex(ring + 1, side + 1);
         torus_vertex(ring, side + 1);
      }
   }
   glEnd();
}

/* A dim solid, pushed back so that it hides the far side and nothing else. */
static void
draw_torus_body(void)
{
   glTranslated(144, 96, 0);
   glRotated(10, 0, 0, 1);
   glRotated(-58, 1, 0, 0);
   glEnable(GL_DEPTH_TEST);
   glEnable(GL_CULL_FACE);
   glEnable(GL_POLYGON_OFFSET_FILL);
   glPolygonOffset(3, 3);
   glBlendColor(0, 0, 0, 0.25f);
   glBlendFunc(GL_CONSTANT_ALPHA, GL_ZERO);
   draw_torus(GL_FILL);
   glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
   glDepthMask(GL_FALSE);
}

static void
draw_outlines(void)
{
   draw_torus_body();
   glEnable(GL_LINE_SMOOTH);
   draw_torus(GL_LINE);
}

static void
draw_corners(void)
{
   draw_torus_body();
   /* A point has one depth, so it must stand clear of the slopes around it. */
   glMatrixMode(GL_PROJECTION);
   glTranslated(0, 0, 12);
   glEnable(GL_POINT_SMOOTH);
   glPointSize(4);
   draw_torus(GL_POINT);
}

static void
draw_smooth_polygons(void)
{
   glEnable(GL_POLYGON_SMOOTH);
   for (int i = 0; i < 6; i++) {
      const int corners = 3 + i, column = i % 3, row = i / 3;
      ink_ramp_color(i / 5.0);
      glBegin(corners == 4 ? GL_QUADS : GL_POLYGON);
      for (int corner = 0; corner < corners; corner++) {
         const double angle = 0.2 + 2 * M_PI * corner / corners;
         glVertex2d(18 + 30 * column + 13 * cos(angle), 47 - 30 * row + 13 * sin(angle));
      }
      glEnd();
   }
}

const struct ink_panel ink_line_panels[] = {
   {"Thin lines", "Aliased, width 1", 3, 0, draw_thin},
   {"Wide lines", "Aliased, widths 2 to 5", 3, 0, draw_wide},
   {"Smooth lines", "Widths 0.5 to 4", 3, 0, draw_smooth},
   {"Multisampled lines", "Rectangles on 4 samples", 3, 4, draw_growing},
   {"Stippled strips", "The pattern runs through the joints", 2, 0, draw_stippled_strips},
   {"Stippled loops", "Smooth and wide, factors 1 to 3", 1, 0, draw_stippled_loops},
   {"Polygon outlines", "Quads, over an offset fill", 1, 0, draw_outlines},
   {"Corner points", "The same quads as points", 1, 0, draw_corners},
   {"Smooth polygons", "True area, and no seams inside", 3, 0, draw_smooth_polygons},
   {NULL, NULL, 0, 0, NULL},
};
