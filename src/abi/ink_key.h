/* SPDX-License-Identifier: MIT
 * Variant keys: the state that changes the generated code, and nothing else.
 * A key is zeroed before it is filled, then hashed and compared as bytes.
 */
#ifndef INK_KEY_H
#define INK_KEY_H

#include "abi/ink_abi.h"
#include "abi/ink_texture.h"
#include "util/bitscan.h"
#include "util/u_math.h"

enum ink_function_kind {
   INK_FUNCTION_VERTICES, /* fetch, vertex shader, clip codes, viewport */
   INK_FUNCTION_POINTS,   /* those, and point setup, in one loop */
   INK_FUNCTION_ROWS,     /* the shader alone, for a later stage */
   INK_FUNCTION_SETUP,
   INK_FUNCTION_TILE,
   INK_FUNCTION_GEOMETRY,
   INK_FUNCTION_CONTROL,
   INK_FUNCTION_COMPUTE, /* its shader takes the vertex shader's place in the key */
};

enum ink_shape {
   INK_POINT_ALIASED,
   INK_POINT_SPRITE,
   INK_POINT_DISC,
   INK_LINE_ALIASED,
   INK_LINE_RECTANGLE,
   INK_TRIANGLE,
};

static inline bool
ink_is_point(enum ink_shape shape)
{
   return shape <= INK_POINT_DISC;
}

static inline bool
ink_is_line(enum ink_shape shape)
{
   return shape == INK_LINE_ALIASED || shape == INK_LINE_RECTANGLE;
}

/* The way that records take to the output merger. gallium/program/ink_routes.c chooses it. */
enum ink_route {
   INK_ROUTE_NONE,          /* not a tile function */
   INK_ROUTE_POINTS,        /* block by block */
   INK_ROUTE_PACKED_POINTS, /* the live lanes of many blocks are shaded together */
   INK_ROUTE_SMOOTH_POINTS, /* the areas of many columns are found together, then block by block */
   INK_ROUTE_LINES,         /* in cells, through the queue */
   INK_ROUTE_WIDE_LINES,    /* the same, but each column of an aliased line is shaded once */
   INK_ROUTE_TRIANGLES,     /* in cells, through the queue */
   INK_ROUTE_LARGE_TRIANGLES, /* one at a time, in blocks along each row */
   INK_ROUTE_LARGE_DEPTH,     /* the same, through the stencil and depth tests alone */
   INK_ROUTE_DEPTH_ONLY,      /* triangles in blocks, through the stencil and depth tests alone */
   INK_ROUTE_VISIBILITY,      /* the same, with a list of the blocks that passed */
   INK_ROUTE_DEFERRED,        /* comes after that, and shades the cells that are left visible */
};

/* One word. */
const char *ink_route_name(enum ink_route route);

/* Components of gl_FragCoord. */
#define INK_FRAG_COORD_XY 0x3
#define INK_FRAG_COORD_Z  0x4
#define INK_FRAG_COORD_W  0x8

/* A set of varying components: for each of x, y, z and w, a bit per slot. */
struct ink_components {
   uint64_t slots[4];
};

struct ink_element_key {
   uint16_t format : 12;
   uint16_t uniform : 1;       /* the same for all vertices of a call */
   uint16_t padded : 1;        /* the buffer may be read a little past its end */
   uint16_t shares_stride : 1; /* and the last index, with the element before */
};

struct ink_vertex_key {
   uint8_t shader[20];
   uint8_t textures;
   uint8_t user_planes, cull_planes;
   uint8_t color_bytes[4]; /* all 0, or the outputs for a carried colour, as slot * 4 + component */
   uint8_t reads_rows : 1; /* of outputs, where the shader has run already */
   uint8_t clip_near : 1;
   uint8_t clip_far : 1;
   uint8_t clip_half_z : 1;
   uint8_t keeps_edge_flag : 1;
   uint8_t keeps_point_size : 1;
   uint8_t keeps_layer : 1;
   uint8_t layer_is_view : 1;
   uint8_t interleaves : 1; /* vectors of vertices may be under way together */
   struct ink_element_key elements[PIPE_MAX_ATTRIBS];
   struct ink_image_key images[INK_MAX_IMAGES];
};

/* Setup and the tile loop share this part: it fixes the layout of a record. */
struct ink_raster_key {
   uint8_t shape;
   uint8_t samples;       /* that the target stores; at least 1 */
   uint8_t payload_words; /* of a point */
   uint8_t multisample : 1;
   uint8_t has_depth : 1;
   uint8_t has_w : 1;
   uint8_t has_id : 1;
   uint8_t has_smooth_varyings : 1;
   uint8_t has_flat_varyings : 1;
   uint8_t carries_color : 1; /* a line's, in fixed point and not among the varyings */
   uint8_t has_sprite_coords : 1;
   uint8_t from_polygon : 1; /* an outline's edge or corner, with a face and a depth offset */
   uint8_t keeps_visible_part : 1;
   uint8_t size_per_vertex : 1;
   uint8_t fades : 1;
   uint8_t shaded_once : 1; /* the record holds a point's colour, not its varyings */
   uint8_t wide : 1;
   uint8_t stippled : 1;
   uint8_t offset : 1;
   uint8_t offset_for_float : 1;
   uint8_t smooth_polygon : 1;
};

struct ink_fragment_key {
   uint8_t shader[20];
   struct ink_image_key images[INK_MAX_IMAGES];
   uint8_t textures;
   uint8_t replaced_coords; /* COORD_REPLACE, by unit */
   uint8_t needs_quads : 1;
   uint8_t has_neighbours : 1; /* whose inputs give derivatives, in place of quads */
   uint8_t texel_pairs : 1;
   uint8_t interleaves : 1;   /* vectors of fragments may be under way together */
   uint8_t sees_coverage : 1; /* a point's shader needs to know which samples are covered */
   uint8_t early_depth : 1;   /* a look at the depth buffer skips the shader for hidden vectors */
   uint8_t lists_units : 1;   /* the merger skips those of the queue that have no sample */
   uint8_t skips_gaps : 1;    /* the cells that lie wholly in a gap of the stipple */
   uint8_t early_tests : 1;   /* depth and stencil are done with before the shader runs */
   uint8_t per_sample : 1;    /* the primitives are drawn once for each sample */
   uint8_t counts_invocations : 1;
   uint8_t keeps_history : 1;
   uint8_t carries_alpha : 1; /* with the rest of the colour */
};

/* What becomes of the shader's colours before they meet the target. */
struct ink_color_key {
   uint16_t formats[PIPE_MAX_COLOR_BUFS];
   uint8_t written;        /* targets that get a colour */
   uint8_t alpha_func : 3; /* PIPE_FUNC_ALWAYS without a test */
   uint8_t alpha_to_coverage : 1;
   uint8_t dithers_coverage : 1;
   uint8_t alpha_to_one : 1;
   uint8_t dual_source : 1;
   uint8_t packed : 1; /* target 0 is the only one, and its colour travels as four bytes */
};

struct ink_stencil_key {
   uint8_t func, fail, depth_fail, pass;
};

struct ink_target_key {
   struct pipe_rt_blend_state blend[PIPE_MAX_COLOR_BUFS];
   struct ink_stencil_key stencil[2];
   uint16_t depth_format;
   uint8_t depth_func;
   uint8_t logic_op; /* PIPE_LOGICOP_COPY without one */
   uint8_t depth_test : 1;
   uint8_t depth_write : 1;
   uint8_t stencil_test : 1;
   uint8_t stencil_write : 1;
   uint8_t two_sided_stencil : 1;
   uint8_t counts_samples : 1;
   uint8_t byte_blend : 1;
};

/* Each kind of function fills the parts that it reads. */
struct ink_key {
   uint8_t kind;
   uint8_t lanes;
   uint8_t route;         /* enum ink_route */
   uint8_t reads_exactly; /* a buffer may be the program's own memory, with nothing after it */
   uint16_t group_size[3];
   struct ink_raster_key raster;
   struct ink_components varyings;
   struct ink_vertex_key vertex;
   struct ink_fragment_key fragment;
   struct ink_color_key color;
   struct ink_target_key target;
   /* The vertex shader's, then the fragment shader's; the key ends after the last. */
   struct ink_texture_key textures[2 * INK_MAX_TEXTURES];
};

static inline size_t
ink_key_size(const struct ink_key *key)
{
   return offsetof(struct ink_key, textures) +
          (key->vertex.textures + key->fragment.textures) * sizeof(key->textures[0]);
}

static inline bool
ink_has_component(const struct ink_components *set, unsigned slot, unsigned component)
{
   return set->slots[component] >> slot & 1;
}

static inline unsigned
ink_count_components(const struct ink_components *set)
{
   unsigned count = 0;
   for (unsigned c = 0; c < 4; c++)
      count += util_bitcount64(set->slots[c]);
   return count;
}

static inline uint64_t
ink_component_slots(const struct ink_components *set)
{
   return set->slots[0] | set->slots[1] | set->slots[2] | set->slots[3];
}

/* Lists the set as slot * 4 + component, in the order that a vertex stores it. */
static inline unsigned
ink_list_components(const struct ink_components *set, uint8_t list[256])
{
   unsigned count = 0;
   u_foreach_bit64(slot, ink_component_slots(set)) {
      for (unsigned c = 0; c < 4; c++) {
         if (ink_has_component(set, slot, c))
            list[count++] = slot * 4 + c;
      }
   }
   return count;
}

/* Words from one vertex's varyings to the next one's. */
static inline unsigned
ink_varying_stride(const struct ink_components *varyings)
{
   return align(ink_count_components(varyings), 4);
}

/* The last word of an emitted row is for INK_STARTS_STRIP and the stream. */
static inline unsigned
ink_emitted_stride(const struct ink_components *outputs)
{
   return align(ink_count_components(outputs) + 1, 4);
}

static inline bool
ink_is_smooth(const struct ink_raster_key *raster)
{
   return !raster->multisample &&
          (raster->shape == INK_POINT_DISC || raster->shape == INK_LINE_RECTANGLE);
}

/* Colour outputs: the targets', then the second source of blending. */
#define INK_SECOND_SOURCE PIPE_MAX_COLOR_BUFS
#define INK_COLORS        (PIPE_MAX_COLOR_BUFS + 1)

/* The colours that reach the targets as floats, a bit each. */
static inline unsigned
ink_unpacked_colors(const struct ink_color_key *color)
{
   return color->packed ? 0 : color->written | color->dual_source << INK_SECOND_SOURCE;
}

/* Whether the tile loop needs alpha at full precision. */
bool ink_alpha_is_used_late(const struct ink_raster_key *raster, const struct ink_color_key *color);

/* What a point that is shaded once keeps of its colours in its record. */
unsigned ink_saved_color_words(const struct ink_raster_key *raster,
                               const struct ink_color_key *color);

/* How far a sample can be from its pixel's centre along one axis, in fixed point. */
int ink_sample_reach(const struct ink_raster_key *raster);

/* Colour targets come first, in order; depth and stencil are "target" PIPE_MAX_COLOR_BUFS. */
unsigned ink_first_plane(const struct ink_color_key *color, unsigned target);

static inline bool
ink_only_tests(const struct ink_key *key)
{
   return key->route == INK_ROUTE_DEPTH_ONLY || key->route == INK_ROUTE_LARGE_DEPTH ||
          key->route == INK_ROUTE_VISIBILITY;
}

static inline bool
ink_is_large_route(enum ink_route route)
{
   return route == INK_ROUTE_LARGE_TRIANGLES || route == INK_ROUTE_LARGE_DEPTH;
}

/* Whether a fragment that is beyond the stored depth fails, and then changes nothing. */
static inline bool
ink_ignores_farther(const struct ink_target_key *target)
{
   return target->depth_test && target->depth_func <= PIPE_FUNC_LEQUAL && !target->stencil_write;
}

/* Otherwise an idle fragment may be live, on a pixel of the margin. */
static inline bool
ink_counts_live_lanes(const struct ink_key *key)
{
   return key->target.counts_samples || key->fragment.keeps_history;
}

bool ink_has_logic_op(const struct ink_key *key, unsigned target);
bool ink_reads_target(const struct ink_key *key, unsigned target);

/* How the four fragments of a cell lie; see jit/raster/ink_cells.c. */
#define INK_CELL 4

enum ink_cell_form {
   INK_CELL_ROW,
   INK_CELL_QUAD,      /* 2x2, on even pixels, for derivatives; or a block */
   INK_CELL_SCATTERED, /* each on a pixel of its own */
};

struct ink_cell_shape {
   enum ink_cell_form form;
   unsigned width, height; /* from one cell to the next */
};

struct ink_cell_shape ink_cell_shape(const struct ink_key *key);

#endif
