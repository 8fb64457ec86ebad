/* SPDX-License-Identifier: MIT
 * What the gallery's files share: pictures, canvases, text, panels and the sheet that holds them.
 */
#ifndef INK_DRAWING_H
#define INK_DRAWING_H

#include <stdbool.h>
#include <stdint.h>

#include "cli/gl/ink_gl.h"

/* An RGB picture in memory, top row first. */
struct ink_picture {
   int width, height;
   uint8_t (*pixels)[3]; /* shared with forked children, which may draw into it */
};

bool ink_picture_create(struct ink_picture *picture, int width, int height);
void ink_picture_destroy(struct ink_picture *picture);

/* A failure leaves whatever was at `path` as it was. */
bool ink_picture_write_png(const struct ink_picture *picture, const char *path);

/* A framebuffer object to draw on in pixel coordinates, y up. */
struct ink_canvas {
   int width, height;
   GLuint framebuffer;
   GLuint renderbuffers[2];
};

/* Binds a cleared canvas, with blending on. It must be ended even if this fails. */
bool ink_canvas_begin(struct ink_canvas *canvas, int width, int height, int samples,
                      const float background[3]);

/* Copies the canvas to (left, top) of `picture`, each pixel as a square of `zoom`. */
bool ink_canvas_copy(const struct ink_canvas *canvas, struct ink_picture *picture, int left,
                     int top, int zoom);

/* Undoes every change of GL state since ink_canvas_begin. */
void ink_canvas_end(struct ink_canvas *canvas);

/* Draws capitals, digits and a few signs in the current colour, from the left end of the baseline.
 * `height` is in pixels.
 */
void ink_font_draw(const char *text, int x, int y, int height);

int ink_font_width(const char *text, int height);

/* Sets the current colour from a ramp: teal at 0, through violet and coral, to gold at 1. */
void ink_ramp_color(double position);

#define INK_PANEL_WIDTH  288
#define INK_PANEL_HEIGHT 192

/* One labelled drawing. A list of these ends with an entry whose title is NULL. */
struct ink_panel {
   const char *title;
   const char *caption;
   int zoom;    /* divides the panel's size; `draw` gets a canvas that much smaller */
   int samples; /* 0 for none */
   void (*draw)(void);
};

extern const struct ink_panel ink_point_panels[];
extern const struct ink_panel ink_line_panels[];
extern const struct ink_panel ink_comparison_panels[]; /* for `gallery --compare` */

#define INK_SHEET_MAX_CELLS 32

struct ink_cell {
   const struct ink_panel *panel;
   const char *driver;
};

/* Panels in a grid, under a heading and over their labels. */
struct ink_sheet {
   const char *heading;
   bool names_drivers; /* in each cell's label */
   int cell_count;
   struct ink_cell cells[INK_SHEET_MAX_CELLS];
   struct ink_picture picture;
};

void ink_sheet_add(struct ink_sheet *sheet, const struct ink_panel *panel, const char *driver);

/* Creates a picture that fits the cells. */
bool ink_sheet_create_picture(struct ink_sheet *sheet);

/* Draws `driver`'s cells. The first cell's driver must come first: it draws the page too. */
bool ink_sheet_draw(struct ink_sheet *sheet, const char *driver);

#endif
