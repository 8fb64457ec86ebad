/* SPDX-License-Identifier: MIT
 * One labelled drawing of the gallery.
 */
#ifndef INK_PANEL_H
#define INK_PANEL_H

#define INK_PANEL_WIDTH  288
#define INK_PANEL_HEIGHT 192

/* A list of these ends with an entry whose title is NULL. */
struct ink_panel {
   const char *title;
   const char *caption;
   int zoom;    /* divides the panel's size; `draw` gets a canvas that much smaller */
   int samples; /* 0 for none */
   void (*draw)(void);
};

#endif
