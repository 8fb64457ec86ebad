/* SPDX-License-Identifier: MIT
 * A workload describes one frame, as data. A field that is left out means the plain case.
 */
#ifndef BENCH_WORKLOAD_H
#define BENCH_WORKLOAD_H

#include <stdbool.h>

#include "support/gl.h"

enum figure {
   FIGURE_CUBE,     /* vertices in no order, seen in perspective */
   FIGURE_SURFACE,  /* a grid over hills, row by row, seen in perspective */
   FIGURE_SCATTER,  /* flat, and dense in the middle */
   FIGURE_SIGNAL,   /* flat, from left to right */
   FIGURE_SEGMENTS, /* flat: pairs of vertices, `length` pixels apart */
};

enum layout {
   LAYOUT_FLOATS,
   LAYOUT_SHORTS,
   LAYOUT_HALVES,
   LAYOUT_SEPARATE, /* all positions, then all colours */
};

struct workload {
   const char *family, *name;
   /* How far llvmpipe's picture may lie from ours, where its rules differ; 1 is wholly apart. */
   double tolerance;

   enum figure figure;
   GLenum mode;
   double vertices; /* at scale 1 */
   double length;
   enum layout layout;
   bool shuffled, short_indices;
   int per_instance, per_draw; /* vertices */

   float size;    /* of a point, or a line's width */
   float opacity; /* turns blending on */
   float zoom;
   int texture_side;
   bool depth_test, additive, scissor, mipmaps, sprites, smooth, stippled, outlines;
   bool attenuated, faded;

   int samples;
   bool half_float_target;

   /* GLSL statements, which shaders.c wraps, for all but the fixed functions. */
   bool fixed_function, widened_by_shader;
   const char *vertex_code, *fragment_code;
};

/* Ends with an entry whose name is NULL. */
extern const struct workload workloads[];

static inline bool
is_in_perspective(const struct workload *workload)
{
   return workload->figure <= FIGURE_SURFACE;
}

#endif
