/* SPDX-License-Identifier: MIT
 * A workload describes one frame, as data. A field that is left out means the plain case.
 */
#ifndef BENCH_WORKLOAD_H
#define BENCH_WORKLOAD_H

#include <stdbool.h>

#include "support/gl.h"

/* The perspective view: half its width at a distance of 1, and how far off the origin lies. */
#define VIEW_SLOPE    0.6
#define VIEW_DISTANCE 2.4

#define STIPPLE_PATTERN 0x18ff
/* The uniform `ink`, less its alpha. */
#define INK_COLOR 0.2f, 0.5f, 0.9f

struct frame;

enum figure {
   FIGURE_CUBE,     /* vertices in no order, seen in perspective */
   FIGURE_SURFACE,  /* a grid over hills, row by row, seen in perspective */
   FIGURE_SIGNAL,   /* flat, from left to right */
   FIGURE_SEGMENTS, /* flat: pairs of vertices, `length` pixels apart */
   FIGURE_TRAILS,   /* steps of about `length` pixels; in perspective if depth is tested */
};

enum layout {
   LAYOUT_FLOATS,
   LAYOUT_SHORTS,
   LAYOUT_HALVES,
   LAYOUT_SEPARATE, /* all positions, then all colours */
};

/* The fragment shaders that twins.c has in C, for the reference rasterizer. */
enum twin {
   TWIN_NONE,
   TWIN_VERTEX_COLOR,
   TWIN_ONE_COLOR,
   TWIN_COLOR_MAP,
   TWIN_FOG,
   TWIN_DISCARD,
   TWIN_LIT,
   TWIN_SPRITE_TEXTURE,
};

struct workload {
   const char *family, *name, *about;
   /* With this, the reference rasterizer judges the picture, and llvmpipe does not. */
   enum twin twin;
   int version; /* of OpenGL, times ten */
   unsigned seed;

   /* A frame that is code sets these, and of the rest only `samples`. */
   void (*prepare)(struct frame *);
   void (*draw)(const struct frame *);
   int detail; /* for them to read */

   enum figure figure;
   GLenum mode;
   double vertices; /* at scale 1 */
   double length;
   enum layout layout;
   bool along_curves, shuffled, short_indices;
   int per_instance, per_draw; /* vertices */

   float size;    /* of a point, or a line's width */
   float opacity; /* turns blending on */
   float zoom;
   int texture_side;
   bool depth_test, additive, scissor, mipmaps, sprites, smooth, stippled, outlines;
   bool attenuated, faded, sizes_vary;
   bool classic_points; /* no sprites, even with shaders */

   int samples;
   bool half_float_target;

   /* GLSL statements, which shaders.c wraps, for all but the fixed functions. */
   bool fixed_function, widened_by_shader;
   const char *vertex_code, *fragment_code;
};

/* Each ends with an entry whose name is NULL. */
extern const struct workload fixed_workloads[], solid_workloads[], screen_workloads[],
   gl4_workloads[], job_workloads[];

static inline unsigned
seed_of(const struct workload *workload)
{
   return workload->seed ? workload->seed : 1;
}

static inline bool
is_in_perspective(const struct workload *workload)
{
   return workload->figure <= FIGURE_SURFACE ||
          (workload->figure == FIGURE_TRAILS && workload->depth_test);
}

static inline bool
is_strip(const struct workload *workload)
{
   return workload->mode == GL_LINE_STRIP || workload->mode == GL_TRIANGLE_STRIP;
}

#endif
