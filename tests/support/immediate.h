/* SPDX-License-Identifier: MIT
 * Short ways to draw with the fixed functions, for cases that need no reference.
 */
#ifndef TEST_IMMEDIATE_H
#define TEST_IMMEDIATE_H

#include <stdint.h>

#include "support/test.h"

/* Colours are 0xRRGGBBAA. */
#define BLACK 0x00000000u
#define WHITE 0xffffffffu
#define RED   0xff0000ffu
#define GREEN 0x00ff00ffu
#define BLUE  0x0000ffffu

/* Makes x and y window coordinates and z the normalized depth, and clears to BLACK. */
void start_in_pixels(const struct target *target);
void clear_to(uint32_t rgba);
void set_color(uint32_t rgba);
void blend_additively(void);

void draw_point(double x, double y);
void draw_line(double x0, double y0, double x1, double y1);
/* Counter-clockwise, with texture coordinates from 0 to 1. */
void draw_box(double x, double y, double width, double height, double z);

/* A new 2D texture, bound, with nearest filters. */
GLuint bind_new_texture(GLenum format, int width, int height, const uint32_t *rgba);
/* A new square texture, bound, in which level i has the red 16 * i. */
void bind_numbered_mipmaps(int levels, GLenum min_filter);

#endif
