/* SPDX-License-Identifier: MIT
 * The gallery's colour ramp.
 */
#include "cli/gallery/ink_drawing.h"

#include <math.h>

#define STOP_COUNT 5

void
ink_ramp_color(double position)
{
   static const double stops[STOP_COUNT][3] = {
      {0.25, 0.90, 0.80}, {0.33, 0.65, 1.00}, {0.72, 0.52, 1.00},
      {1.00, 0.47, 0.52}, {1.00, 0.82, 0.35},
   };
   double scaled = fmin(fmax(position, 0), 1) * (STOP_COUNT - 1);
   int below = (int)fmin(scaled, STOP_COUNT - 2);

   double color[3];
   for (int c = 0; c < 3; c++)
      color[c] = stops[below][c] + (stops[below + 1][c] - stops[below][c]) * (scaled - below);
   glColor3dv(color);
}
