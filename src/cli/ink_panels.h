/* SPDX-License-Identifier: MIT
 * The pictures of the gallery, and the colours that they share.
 */
#ifndef INK_PANELS_H
#define INK_PANELS_H

#include "cli/ink_egl.h"

#define INK_PANEL_WIDTH  288
#define INK_PANEL_HEIGHT 192

struct ink_panel {
   const char *title;
   const char *caption;
   int zoom;    /* divides the panel's size; `draw` gets a canvas that much smaller */
   int samples; /* 0 for none */
   void (*draw)(void);
};

/* Each list ends with an entry whose title is NULL. */
extern const struct ink_panel ink_point_panels[];
extern const struct ink_panel ink_line_panels[];
extern const struct ink_panel ink_comparison_panels[];

/* Sets the current colour from a ramp: teal at 0, through violet and coral, to gold at 1. */
void ink_ramp_color(double position);

#endif
