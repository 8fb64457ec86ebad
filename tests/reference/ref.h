/* SPDX-License-Identifier: MIT
 * A scalar OpenGL rasterizer, written from the specification, for the driver to be checked against.
 *
 * It predicts ranges, not values. A range is a single value wherever the rules fix the answer, and
 * opens only where they leave room: a sample on a curved edge, a colour half way between two
 * levels. Section numbers are those of OpenGL 2.1. Coordinates are GL's, with y up.
 */
#ifndef REF_H
#define REF_H

#include <GL/gl.h>
#include <GL/glext.h>
#include <stdbool.h>
#include <stdint.h>

#define REF_MAX_SAMPLES 8
#define REF_MAX_PLANES  6

struct ref_range {
   double low, high;
};

struct ref_vertex {
   float position[4]; /* in clip coordinates */
   float color[4];
   float size;
   GLboolean edge;
   bool restart; /* as if glEnd and glBegin came before it */
};

/* What the fragment shader writes. */
enum ref_paint {
   REF_PAINT_COLOR,
   REF_PAINT_SPRITE_COORD, /* s and t in place of red and green */
   REF_PAINT_FACING,       /* red and blue change places on back faces */
};

/* What a shader knows of a fragment of a point or a line. */
struct ref_shader_input {
   double clip[4];
   double along[4];  /* from the line's start to its end, in clip coordinates; 0 on a point */
   double sprite[2]; /* with the origin at the upper left */
};

/* Changes the interpolated colour, before fade and coverage do. Returns false to discard. */
typedef bool ref_shader(const struct ref_shader_input *input, struct ref_range color[4]);

enum ref_size_source {
   REF_SIZE_FROM_STATE,
   REF_SIZE_FROM_ARRAY,
   REF_SIZE_FROM_SHADER,
};

struct ref_point_state {
   enum ref_size_source source;
   float size, min, max, fade_threshold;
   float attenuation[3];
   float eye_scale; /* eye x, y and z are the clip ones times this */
   bool distance_is_z;
   bool smooth, sprite, origin_lower_left;
   bool keeps_visible_part; /* ES 2 */
};

struct ref_line_state {
   float width;
   bool smooth, stipple;
   int factor;
   uint16_t pattern;
};

struct ref_polygon_state {
   GLenum mode[2]; /* front, back */
   GLenum cull;    /* GL_NONE if off */
   bool front_is_clockwise;
   bool offset_point, offset_line, offset_fill;
   float offset_factor, offset_units;
   bool smooth, stipple;
   uint8_t pattern[32][4];
};

struct ref_stencil_face {
   GLenum func, on_fail, on_depth_fail, on_pass;
   uint8_t reference, value_mask, write_mask;
};

struct ref_blend_part {
   GLenum equation, source, destination;
};

struct ref_fragment_state {
   bool alpha_test, stencil_test, depth_test, depth_write, blend, logic;
   GLenum alpha_func, depth_func, logic_op;
   uint8_t alpha_reference;
   struct ref_stencil_face stencil[2]; /* front, back */
   struct ref_blend_part blend_rgb, blend_alpha;
   uint8_t blend_color[4];
   bool color_mask[4];
};

struct ref_box {
   int x, y, width, height;
};

struct ref_state {
   struct ref_box viewport, scissor;
   bool scissor_test, multisample, flat;
   bool program; /* the user's shaders, not the fixed functions */
   enum ref_paint paint;
   ref_shader *shader; /* or NULL; filled polygons ignore it */
   int plane_count;
   double planes[REF_MAX_PLANES][4]; /* in clip coordinates */
   struct ref_point_state point;
   struct ref_line_state line;
   struct ref_polygon_state polygon;
   struct ref_fragment_state fragment;
};

/* What an implementation chooses for itself. */
struct ref_device {
   int samples;
   float sample_positions[REF_MAX_SAMPLES][2];
   float aliased_point[2], smooth_point[2], aliased_line[2], smooth_line[2];
};

struct ref_color {
   uint8_t low[4], high[4];
};

struct ref_sample {
   struct ref_color color;
   struct ref_range depth;
   uint8_t stencil;
   bool stencil_unknown;
};

/* An RGBA8 target with depth and 8 bits of stencil. */
struct ref_canvas {
   int width, height;
   struct ref_device device;
   struct ref_sample *samples;
   long fragments; /* that reached the per-fragment operations since the last clear */
};

void ref_canvas_init(struct ref_canvas *canvas, int width, int height,
                     const struct ref_device *device);
void ref_canvas_finish(struct ref_canvas *canvas);
void ref_clear(struct ref_canvas *canvas, const uint8_t color[4], double depth, uint8_t stencil);
struct ref_sample *ref_samples_at(const struct ref_canvas *canvas, int x, int y);
struct ref_color ref_resolve(const struct ref_canvas *canvas, int x, int y);

/* GL's initial state. */
struct ref_state ref_initial_state(const struct ref_canvas *canvas);

/* False if a position or a size is so near a tie that single precision may round it either way. */
bool ref_is_decidable(struct ref_canvas *canvas, const struct ref_state *state, GLenum mode,
                      const struct ref_vertex *vertices, int count);

void ref_draw(struct ref_canvas *canvas, const struct ref_state *state, GLenum mode,
              const struct ref_vertex *vertices, int count);

#endif
