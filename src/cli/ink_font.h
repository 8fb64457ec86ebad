/* SPDX-License-Identifier: MIT
 * Capitals, digits and a few signs, drawn as smooth GL lines.
 */
#ifndef INK_FONT_H
#define INK_FONT_H

/* Draws in the current colour, from the left end of the baseline. `height` is in pixels. */
void ink_font_draw(const char *text, int x, int y, int height);

int ink_font_width(const char *text, int height);

#endif
