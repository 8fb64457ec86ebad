/* SPDX-License-Identifier: MIT
 * What C and generated code share: limits, and the structures that functions are called with.
 *
 * Rasterization works in GL's window coordinates, y up, whichever way the target is stored.
 * Only a tile's addressing is mirrored, so ties and sample positions are the same on all targets.
 */
#ifndef INK_ABI_H
#define INK_ABI_H

#include <stdalign.h>
#include <stdint.h>

#include "abi/ink_deferred.h"
#include "abi/ink_patch.h"
#include "abi/ink_storage.h"
#include "pipe/p_state.h"
#include "runtime/ink_watchdog.h"

#define INK_MAX_LANES         32
#define INK_MAX_TARGET_SIZE   16384
#define INK_MAX_SAMPLES       8
#define INK_MAX_TEXTURES      32
#define INK_MAX_VARYING_WORDS 224     /* 32 generic vectors, and every built-in one */
#define INK_MAX_WIDTH         1024.0f /* of points and lines */
#define INK_SMOOTH_STEP       (1.0f / 16)

#define INK_SUBPIXEL_BITS 8
#define INK_ONE           (1 << INK_SUBPIXEL_BITS)
#define INK_HALF          (INK_ONE >> 1)

/* Guard bands, in pixels. A line's ends fit in 24 bits. A triangle's, measured from the target's
 * middle, keep its edge functions within 32 bits across a tile.
 */
#define INK_LINE_GUARD     32000.0f
#define INK_TRIANGLE_GUARD 15000.0f

/* A float target's polygon offset follows a polygon's largest depth. Rounding may take a fragment
 * a little beyond that, and at a depth of 0 the unit must still be a normal number.
 */
#define INK_DEPTH_OVERSHOOT       (1 + 0x1p-16f)
#define INK_SMALLEST_OFFSET_DEPTH 0x1p-100f

/* The stipple counter's fraction bits: 16 * 256 whole steps then fill 30 bits. */
#define INK_PHASE_BITS 18

/* In a tile's memory, each 32-bit word of a pixel has a plane, with a pixel's samples side by side.
 * A margin lets a cell of pixels hang over the tile's edge.
 */
#define INK_TILE_MARGIN 4

static inline unsigned
ink_max_tile_shift(unsigned samples)
{
   return samples > 1 ? 6 : 7;
}

/* In pixels; an odd number of cache lines, so that a column spreads over all cache sets. */
static inline unsigned
ink_tile_stride(unsigned samples)
{
   return (1u << ink_max_tile_shift(samples)) + (samples > 1 ? 4 : 16);
}

static inline unsigned
ink_plane_words(unsigned samples)
{
   unsigned rows = (1u << ink_max_tile_shift(samples)) + 2 * INK_TILE_MARGIN;
   return rows * ink_tile_stride(samples) * samples;
}

/* Sixteenths of a pixel from its centre: the patterns that Vulkan and Direct3D fix. */
static inline const int8_t *
ink_sample_offset(unsigned samples, unsigned sample)
{
   assert(sample < MAX2(samples, 1));
   static const int8_t one[2] = {0, 0};
   static const int8_t four[4][2] = {{-2, -6}, {6, -2}, {-6, 2}, {2, 6}};
   static const int8_t eight[8][2] = {{1, -3}, {-1, 3},  {5, 1}, {-3, -5},
                                      {-5, 5}, {-7, -1}, {3, 7}, {7, -7}};
   return samples == 8 ? eight[sample] : samples == 4 ? four[sample] : one;
}

#define INK_MAX_UNIFORM_BUFFERS 16 /* the first has the default block */
#define INK_MAX_UNIFORM_BYTES   65536

/* At least four words can be read, whatever the count. */
struct ink_uniform_buffer {
   const uint32_t *words;
   uint32_t word_count;
};

/* A shader's buffers, and its textures followed by its samplers. */
struct ink_bindings {
   struct ink_uniform_buffer buffers[INK_MAX_UNIFORM_BUFFERS];
   const void *textures;
   const struct ink_storage *storage;
};

struct ink_stencil_constants {
   int32_t reference, value_mask, write_mask;
};

struct ink_scissor {
   int32_t min[2], max[2]; /* the maximum is exclusive */
};

struct ink_account;
struct ink_pixel_history;

/* The state that does not change the code. It lives as long as the scene. */
struct ink_constants {
   float scale[3], translate[3];
   float guard_min[2], guard_max[2];
   struct ink_scissor scissor, point_scissor;
   int32_t height, tile_shift;
   int32_t view; /* gl_ViewID_OVR */

   /* Each is 0 or ~0. */
   int32_t upside_down, positive_is_front, cull_front, cull_back, low_edges_inclusive;

   float point_size, point_fade_threshold;
   float sprite_t_sign;
   float line_width; /* rounded or snapped already */
   int32_t stipple_pattern;
   uint32_t stipple_period;
   float stipple_inverse_factor;
   uint32_t polygon_stipple[32];

   float offset_units, offset_scale, offset_min, offset_max;
   float depth_min, depth_max;
   float alpha_reference;
   struct ink_stencil_constants stencil[2];
   int32_t sample_mask;
   float blend_color[4];
   void *invocation_counter; /* of the fragment shader: 64 bits, changed atomically */

   struct ink_bindings fragment;

   /* NULL unless asked for. With a history, the scissors above leave the scissor test to it. */
   struct ink_account *account;
   const struct ink_pixel_history *history;
   struct ink_scissor scissor_test;
};

/* Beside a snapped x, in its low byte. A snapped y has a bit for each user plane. */
enum ink_clip_code {
   INK_OUTSIDE_LEFT = 1 << 0,
   INK_OUTSIDE_RIGHT = 1 << 1,
   INK_OUTSIDE_BOTTOM = 1 << 2,
   INK_OUTSIDE_TOP = 1 << 3,
   INK_OUTSIDE_NEAR = 1 << 4,
   INK_OUTSIDE_FAR = 1 << 5,
   INK_NEEDS_CLIPPING = 1 << 6,
};

#define INK_OUTSIDE_SIDES 0x0f
#define INK_CODE_BITS     8

/* An `inverse_w` is this over w, since 1 / FLT_MAX would be flushed to zero. */
#define INK_W_SCALE 4.0

struct ink_window_vertex {
   int32_t x, y;
   float z, inverse_w;
};

/* Vertex outputs that only the geometry stages read. */
enum ink_channel {
   INK_CHANNEL_POSITION,
   INK_CHANNEL_DISTANCE = INK_CHANNEL_POSITION + 4,
   INK_CHANNEL_EDGE_FLAG = INK_CHANNEL_DISTANCE + PIPE_MAX_CLIP_PLANES,
   INK_CHANNEL_POINT_SIZE,
   INK_CHANNEL_LAYER,

   INK_CHANNELS,
};

/* A line's carried colour is two words of 16-bit channels, with this many bits below a level. One
 * has bytes 0 and 2 of the target's pixel, and the other bytes 1 and 3.
 */
#define INK_COLOR_FRACTION_BITS 7

/* The arrays are longer, so that the last vector fits and they fall in different cache sets. */
#define INK_MAX_PRIMITIVES  8192
#define INK_MAX_VERTICES    12288
#define INK_PRIMITIVES_ROOM (INK_MAX_PRIMITIVES + 48)
#define INK_VERTICES_ROOM   (INK_MAX_VERTICES + 48)

struct ink_vertices {
   alignas(64) struct ink_window_vertex window[INK_VERTICES_ROOM];
   float channel[INK_CHANNELS][INK_VERTICES_ROOM];
   uint16_t color[INK_VERTICES_ROOM][4];
   float varyings[INK_VERTICES_ROOM * INK_MAX_VARYING_WORDS];
};

/* Primitives as indices into the vertices. */
struct ink_primitives {
   alignas(64) uint32_t corner[3][INK_PRIMITIVES_ROOM];
   uint32_t provoking[INK_PRIMITIVES_ROOM];
   uint32_t id[INK_PRIMITIVES_ROOM];
   uint32_t outline[INK_PRIMITIVES_ROOM]; /* of a smooth polygon: where it starts, in words */
   uint32_t flags[INK_PRIMITIVES_ROOM];   /* enum ink_flag */
   float depth_offset[INK_PRIMITIVES_ROOM];
   uint32_t count;
};

/* In the high half of a record's flags word. */
enum ink_flag {
   INK_FLAG_Y_MAJOR = 1 << 16,
   INK_FLAG_BACKWARDS = 1 << 17,
   INK_FLAG_BACK_FACE = 1 << 18,
   INK_FLAG_RESETS_STIPPLE = 1 << 19,
   INK_FLAG_ADDS_CARRY = 1 << 20,
   /* Among the triangles of a smooth polygon. */
   INK_FLAG_STARTS_FAN = 1 << 21,
   INK_FLAG_ENDS_FAN = 1 << 22,
   INK_FLAG_FALLS = 1 << 23,        /* an aliased line's rows, as its columns rise */
   INK_FLAG_STARTS_EARLY = 1 << 24, /* its lowest end is before its first column */
};

/* A smooth polygon as a whole, which each triangle of its fan refers to. */
struct ink_outline {
   int32_t min[2], max[2];    /* the pixels that it touches, inclusive */
   int32_t first_diagonal[2]; /* its far end, in fixed point */
   uint32_t count;
   uint32_t unused;
   int32_t corners[][2]; /* counter-clockwise, in fixed point; the first comes again at the end */
};

/* A byte each for the first column, first row, last column and last row of tiles. */
#define INK_NO_TILES 0x000000ffu

#define INK_RECORD_SPACE     (1 << 18)
#define INK_MAX_RECORD_WORDS 256

/* What setup gives the binner; entry i belongs to primitive i. */
struct ink_setup_results {
   alignas(64) uint32_t tiles[INK_PRIMITIVES_ROOM];
   float line_equation[3][INK_PRIMITIVES_ROOM]; /* a x + b y = c; a or b is 1 */
   float stipple_advance[INK_PRIMITIVES_ROOM];

   /* Setup adds to these, lane by lane: about how many pixels the primitives have, and in how many
    * pieces. A piece is a line, or a row of a triangle.
    */
   float pixels[INK_MAX_LANES], pieces[INK_MAX_LANES];

   uint32_t records[INK_RECORD_SPACE + INK_MAX_LANES * INK_MAX_RECORD_WORDS];
};

struct ink_vertex_stream {
   const uint8_t *base;
   uint32_t stride;
   uint32_t last_index;
};

/* For INK_FUNCTION_VERTICES, which returns nonzero if a vertex needs clipping, and for
 * INK_FUNCTION_POINTS.
 */
struct ink_vertex_call {
   const struct ink_vertex_stream *streams;
   const struct ink_bindings *bindings;
   const uint32_t *indices;
   uint32_t count;
   uint32_t instance;
   uint32_t first; /* entry to write */
   struct ink_vertices *vertices;
   const struct ink_primitives *primitives;
   struct ink_setup_results *results;
   const void *destination; /* as in struct ink_setup_call */
   uint32_t base_vertex, base_instance, draw_id;
   struct ink_domain_points domain;
};

#define INK_MAX_FACE_CORNERS 6
#define INK_MAX_ROW_WORDS    (INK_MAX_VARYING_WORDS + 4)

/* The vertices that one call of a geometry shader may emit; their records all fit. */
#define INK_MAX_EMITTED 1024

/* The last word of an emitted row holds its stream, above this bit. */
#define INK_STARTS_STRIP 1

/* For INK_FUNCTION_GEOMETRY. Invocations are numbered through the batch, face by face. The call's
 * i-th emits to the rows from i times the shader's maximum on.
 */
struct ink_geometry_call {
   const struct ink_bindings *bindings;
   const uint32_t *inputs;  /* rows of the vertex shader's outputs */
   const uint32_t *corners; /* the rows of each face */
   const uint32_t *ids;
   uint32_t first, count; /* of invocations */
   uint32_t *rows;
   uint32_t *emitted; /* how many, for each invocation */
};

/* What transform feedback writes for each vertex. Sizes are in bytes. */
struct ink_captured_outputs {
   unsigned count;
   uint16_t strides[PIPE_MAX_SO_BUFFERS];
   uint8_t streams[PIPE_MAX_SO_BUFFERS];
   struct {
      uint8_t component; /* slot * 4 + component */
      uint8_t buffer;
      uint16_t offset;
   } words[INK_MAX_VARYING_WORDS];
};

struct ink_setup_call {
   const struct ink_vertices *vertices;
   const struct ink_primitives *primitives;
   const uint32_t *outlines;
   struct ink_setup_results *results;
   /* Roughly where the binner will copy the results, so that the cache can fetch that meanwhile. */
   const void *destination;
};

/* The first records of a run, whose vertices are fetched while the run before is drawn. */
#define INK_PREFETCH_DISTANCE 3

struct ink_tile_axis {
   int32_t min, max; /* within the scissor; the maximum is exclusive */
   int32_t step;     /* in pixels of the tile's memory */
   int32_t corner;   /* the even pixel at or before the tile's first, whatever the scissor */
};

enum ink_history_step {
   INK_HISTORY_COVERED,
   INK_HISTORY_SHADED,
   INK_HISTORY_PASSED_ALPHA,
   INK_HISTORY_TESTED, /* against stencil and depth */
   INK_HISTORY_FAILED_STENCIL,
   INK_HISTORY_PASSED,
   INK_HISTORY_STEPS,
};

/* What a function that keeps a history adds up about its fragments. */
struct ink_fragment_history {
   uint32_t samples[INK_HISTORY_STEPS];
   float alpha_factor;   /* the largest; 0 for none */
   int32_t is_scissored; /* set by the caller: they stop after coverage */
};

/* For INK_FUNCTION_TILE, which returns the number of samples that passed. */
struct ink_tile_call {
   struct ink_tile_axis axis[2];
   int32_t origin; /* where the window's pixel (0, 0) would be in the tile's memory */
   uint32_t count;
   uint32_t stipple_carry;
   uint32_t *planes;
   const uint32_t *records;
   const float *varyings;
   const uint32_t *outlines;
   const struct ink_depth_bounds *depth_bounds; /* may be NULL */
   struct ink_block_list *blocks;               /* for INK_ROUTE_VISIBILITY */
   const struct ink_cell_list *cells;           /* for INK_ROUTE_DEFERRED, in place of `records` */
   struct ink_fragment_history *history;
};

/* The textures have arguments of their own so that loads from them may be moved out of loops.
 * `watch` may be NULL where no shader has a loop. Only the interpreter reads `interpreted`.
 */
typedef uint32_t (*ink_function)(const void *call, const struct ink_constants *constants,
                                 const void *vertex_textures, const void *fragment_textures,
                                 struct ink_watch *watch, const void *interpreted);

#endif
