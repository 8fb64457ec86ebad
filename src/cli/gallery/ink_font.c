/* SPDX-License-Identifier: MIT
 * The stroke font that labels the gallery.
 */
#include "cli/gallery/ink_drawing.h"

#include <ctype.h>
#include <string.h>

#define GRID_WIDTH  4
#define GRID_HEIGHT 8

/* A glyph is line strips with spaces between them; a vertex is two digits, x and y. */
static const char *const glyphs[128] = {
   ['A'] = "0006284640 0343",
   ['B'] = "00083847453404 3443413000",
   ['C'] = "4738180701103041",
   ['D'] = "00082846422000",
   ['E'] = "48080040 0434",
   ['F'] = "480800 0434",
   ['G'] = "47381807011030414424",
   ['H'] = "0008 4048 0444",
   ['I'] = "1838 2820 1030",
   ['J'] = "284841301001",
   ['K'] = "0008 481404 1440",
   ['L'] = "080040",
   ['M'] = "0008244840",
   ['N'] = "00084048",
   ['O'] = "100107183847413010",
   ['P'] = "00083847453404",
   ['Q'] = "100107183847422010 2340",
   ['R'] = "00083847453404 2440",
   ['S'] = "473818070514344341301001",
   ['T'] = "0848 2820",
   ['U'] = "080110304148",
   ['V'] = "082048",
   ['W'] = "0800244048",
   ['X'] = "0048 0840",
   ['Y'] = "082448 2420",
   ['Z'] = "08480040",
   ['0'] = "100107183847413010 1335",
   ['1'] = "062820 0040",
   ['2'] = "0718384745010040",
   ['3'] = "07183847453424 344341301001",
   ['4'] = "30380242",
   ['5'] = "480805354441301001",
   ['6'] = "381807011030414435 3505",
   ['7'] = "084810",
   ['8'] = "14050718384745341403011030414334",
   ['9'] = "103041473818070413 1343",
   ['.'] = "2021",
   [','] = "2210",
   [':'] = "2122 2526",
   ['-'] = "0444",
   ['/'] = "0048",
   ['('] = "38161230",
   [')'] = "18363210",
   ['_'] = "0040",
};

/* Whole pixels, so that upright strokes stay sharp. */
static int
glyph_width(int height)
{
   return height / 2;
}

static int
advance(int height)
{
   return glyph_width(height) + 2 + height / 6;
}

static void
draw_glyph(const char *strokes, int x, int y, int height)
{
   double x_unit = (double)glyph_width(height) / GRID_WIDTH;
   double y_unit = (double)height / GRID_HEIGHT;

   while (*strokes) {
      glBegin(GL_LINE_STRIP);
      for (; *strokes && *strokes != ' '; strokes += 2)
         glVertex2d(x + 0.5 + (strokes[0] - '0') * x_unit, y + 0.5 + (strokes[1] - '0') * y_unit);
      glEnd();
      strokes += *strokes == ' ';
   }
}

void
ink_font_draw(const char *text, int x, int y, int height)
{
   glEnable(GL_LINE_SMOOTH);
   glLineWidth(height > 10 ? (float)height / 9 : 1);
   for (; *text; text++, x += advance(height)) {
      const char *strokes = isascii(*text) ? glyphs[toupper(*text)] : NULL;
      if (strokes)
         draw_glyph(strokes, x, y, height);
   }
}

int
ink_font_width(const char *text, int height)
{
   return (int)strlen(text) * advance(height);
}
