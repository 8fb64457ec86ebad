/* SPDX-License-Identifier: MIT
 * Small crops, 48 by 32 pixels, of the cases in which drivers differ.
 */
#include "cli/gallery/ink_drawing.h"

#include <math.h>
#include <stddef.h>

#define ZOOM 6

static void
draw_point(double x, double y, double size)
{
   glPointSize((float)size);
   glBegin(GL_POINTS);
   glVertex2d(x, y);
   glEnd();
}

static void
draw_line(double x0, double y0, double x1, double y1, double width)
{
   glLineWidth((float)width);
   glBegin(GL_LINES);
   glVertex2d(x0, y0);
   glVertex2d(x1, y1);
   glEnd();
}

static void
draw_fade(void)
{
   glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 8);
   for (int i = 0; i < 8; i++) {
      ink_ramp_color(i / 7.0);
      draw_point(7.5 + 11 * (i % 4), i < 4 ? 23 : 9, 2 + i);
   }
}

/* Points in one plane before the eye: their z is the same, and their distance is not. */
static void
draw_off_axis(void)
{
   glMatrixMode(GL_PROJECTION);
   glTranslated(24, 16, 0);
   glMatrixMode(GL_MODELVIEW);
   glTranslated(0, 0, -8);
   glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (const GLfloat[]){0, 0, 1.0f / 64});
   for (int row = -1; row <= 1; row++) {
      for (int column = -2; column <= 2; column++) {
         ink_ramp_color(1 - hypot(row, column) / 2.3);
         draw_point(9 * column + 0.25, 10 * row + 0.25, 7);
      }
   }
}

static void
draw_smooth_points(void)
{
   glEnable(GL_POINT_SMOOTH);
   for (int column = 0; column < 5; column++) {
      double x = 5.5 + 9.25 * column;
      ink_ramp_color(column / 4.0);
      draw_point(x, 27.5, 0.5 + 0.25 * column);
      draw_point(x, 19.5, 2 + 0.5 * column);
      draw_point(x, 8.5, 4.5 + 0.75 * column);
   }
}

static void
draw_smooth_lines(void)
{
   static const double widths[] = {0.5, 1, 2, 3.5};
   glEnable(GL_LINE_SMOOTH);
   for (int i = 0; i < 4; i++) {
      ink_ramp_color(i / 3.0);
      draw_line(4, 27.5 - 7.5 * i, 44, 29.5 - 6.5 * i, widths[i]);
   }
}

/* One strip of short segments a row; the steeper they are, the more the counts part. */
static void
draw_stipple_phase(void)
{
   glEnable(GL_LINE_STIPPLE);
   glLineStipple(1, 0x0f0f);
   for (int row = 0; row < 4; row++) {
      ink_ramp_color(row / 3.0);
      glBegin(GL_LINE_STRIP);
      for (int i = 0; i <= 12; i++)
         glVertex2d(2.3 + 3.6 * i, 28.3 - 8 * row + (i % 2) * 1.1 * row);
      glEnd();
   }
}

static void
draw_wide_lines(void)
{
   for (int i = 0; i < 4; i++) {
      ink_ramp_color(i / 3.0);
      draw_line(3.3 + 9.5 * i, 4.6 + 0.4 * i, 7.2 + 12 * i, 27.7 - 3.3 * i, 2.4 + 0.9 * i);
   }
}

const struct ink_panel ink_comparison_panels[] = {
   {"Fade", "Sizes 2 to 9, threshold 8", ZOOM, 4, draw_fade},
   {"Attenuation", "Off the axis, all at one depth", ZOOM, 0, draw_off_axis},
   {"Smooth points", "Sizes 0.5 to 7.5", ZOOM, 0, draw_smooth_points},
   {"Smooth lines", "Widths 0.5, 1, 2 and 3.5", ZOOM, 0, draw_smooth_lines},
   {"Stipple phase", "4 on, 4 off, along strips", ZOOM, 0, draw_stipple_phase},
   {"Wide lines", "Widths 2.4, 3.3, 4.2 and 5.1", ZOOM, 0, draw_wide_lines},
   {NULL, NULL, 0, 0, NULL},
};
