/* SPDX-License-Identifier: MIT
 * Lays panels out in a grid, under a heading and over their labels.
 */
#ifndef INK_SHEET_H
#define INK_SHEET_H

#include "cli/ink_panel.h"
#include "cli/ink_picture.h"

#define INK_SHEET_MAX_CELLS 32

struct ink_cell {
   const struct ink_panel *panel;
   const char *driver;
};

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
