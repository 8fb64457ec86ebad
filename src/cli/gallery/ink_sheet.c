/* SPDX-License-Identifier: MIT
 * Draws a sheet's page, labels and panels through GL.
 */
#include "cli/gallery/ink_drawing.h"

#include <stdlib.h>
#include <string.h>

#include "cli/common/ink_message.h"

#define COLUMNS        4
#define MARGIN         24
#define HEADING_HEIGHT 80
#define CELL_WIDTH     (INK_PANEL_WIDTH + MARGIN)
#define CELL_HEIGHT    (INK_PANEL_HEIGHT + 64)

enum text_height {
   SMALL_TEXT = 8,
   TITLE_TEXT = 12,
   HEADING_TEXT = 24,
};

static const float page_color[3] = {0.10f, 0.11f, 0.15f};
static const float panel_color[3] = {0.04f, 0.05f, 0.08f};
static const float bright_text[3] = {0.95f, 0.96f, 1.00f};
static const float dim_text[3] = {0.66f, 0.70f, 0.80f};

void
ink_sheet_add(struct ink_sheet *sheet, const struct ink_panel *panel, const char *driver)
{
   if (sheet->cell_count == INK_SHEET_MAX_CELLS) {
      ink_fail("a sheet holds at most %d panels", INK_SHEET_MAX_CELLS);
      abort();
   }
   sheet->cells[sheet->cell_count++] = (struct ink_cell){panel, driver};
}

bool
ink_sheet_create_picture(struct ink_sheet *sheet)
{
   int rows = (sheet->cell_count + COLUMNS - 1) / COLUMNS;
   return ink_picture_create(&sheet->picture, MARGIN + COLUMNS * CELL_WIDTH,
                             HEADING_HEIGHT + rows * CELL_HEIGHT);
}

static int
cell_left(int index)
{
   return MARGIN + index % COLUMNS * CELL_WIDTH;
}

static int
cell_top(int index)
{
   return HEADING_HEIGHT + index / COLUMNS * CELL_HEIGHT;
}

static void
draw_right_aligned(const char *text, int right, int y, int height)
{
   ink_font_draw(text, right - ink_font_width(text, height), y, height);
}

static void
draw_label(const struct ink_sheet *sheet, int index)
{
   const struct ink_cell *cell = &sheet->cells[index];
   int left = cell_left(index), right = left + INK_PANEL_WIDTH;
   int title_y = sheet->picture.height - cell_top(index) - INK_PANEL_HEIGHT - 23;
   int caption_y = title_y - 17;

   glColor3fv(bright_text);
   ink_font_draw(cell->panel->title, left, title_y, TITLE_TEXT);
   if (sheet->names_drivers) {
      ink_ramp_color(index % 2);
      draw_right_aligned(cell->driver, right, title_y, TITLE_TEXT);
   }

   glColor3fv(dim_text);
   ink_font_draw(cell->panel->caption, left, caption_y, SMALL_TEXT);
   if (cell->panel->zoom > 1) {
      char *zoom = ink_format("%d:1", cell->panel->zoom);
      draw_right_aligned(zoom, right, caption_y, SMALL_TEXT);
      free(zoom);
   }
}

static bool
draw_page(struct ink_sheet *sheet)
{
   struct ink_picture *picture = &sheet->picture;
   struct ink_canvas canvas;
   bool ok = ink_canvas_begin(&canvas, picture->width, picture->height, 0, page_color);
   if (ok) {
      int y = picture->height - (HEADING_HEIGHT + HEADING_TEXT) / 2;
      glColor3fv(bright_text);
      ink_font_draw(sheet->heading, MARGIN, y, HEADING_TEXT);
      glColor3fv(dim_text);
      draw_right_aligned(ink_egl_string(GL_RENDERER), picture->width - MARGIN, y, TITLE_TEXT);
      for (int i = 0; i < sheet->cell_count; i++)
         draw_label(sheet, i);
      ok = ink_canvas_copy(&canvas, picture, 0, 0, 1);
   }
   ink_canvas_end(&canvas);
   return ok;
}

static void
draw_lack_of_samples(void)
{
   glColor3fv(dim_text);
   ink_font_draw("This driver has no multisampling", MARGIN, INK_PANEL_HEIGHT / 2, SMALL_TEXT);
}

static bool
draw_cell(struct ink_sheet *sheet, int index)
{
   static const struct ink_panel notice = {.zoom = 1, .draw = draw_lack_of_samples};
   const struct ink_panel *panel = sheet->cells[index].panel;
   GLint most_samples = 0;
   glGetIntegerv(GL_MAX_SAMPLES, &most_samples);
   if (panel->samples > most_samples)
      panel = &notice;

   struct ink_canvas canvas;
   bool ok = ink_canvas_begin(&canvas, INK_PANEL_WIDTH / panel->zoom,
                              INK_PANEL_HEIGHT / panel->zoom, panel->samples, panel_color);
   if (ok) {
      panel->draw();
      ok =
         ink_canvas_copy(&canvas, &sheet->picture, cell_left(index), cell_top(index), panel->zoom);
   }
   ink_canvas_end(&canvas);
   return ok || ink_fail("cannot draw the panel '%s'", sheet->cells[index].panel->title);
}

bool
ink_sheet_draw(struct ink_sheet *sheet, const char *driver)
{
   if (!ink_egl_open(driver))
      return false;

   bool ok = strcmp(sheet->cells[0].driver, driver) != 0 || draw_page(sheet);
   for (int i = 0; ok && i < sheet->cell_count; i++) {
      if (!strcmp(sheet->cells[i].driver, driver))
         ok = draw_cell(sheet, i);
   }
   ink_egl_close();
   return ok;
}
