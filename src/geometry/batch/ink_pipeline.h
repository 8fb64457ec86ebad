/* SPDX-License-Identifier: MIT
 * What the front end is given for a draw: generated functions, state and vertices.
 */
#ifndef INK_PIPELINE_H
#define INK_PIPELINE_H

#include "abi/ink_record.h"
#include "geometry/input/ink_split.h"
#include "pipe/p_face_sink.h"
#include "tile/ink_scene.h"

enum ink_class {
   INK_POINTS,
   INK_LINES,
   INK_TRIANGLES,
   INK_CLASSES,
};

/* Of a batch's primitives, on average. Each size may have a route of its own. */
enum ink_size {
   INK_SIZE_DENSE, /* triangles of a few pixels each */
   INK_SIZE_SMALL,
   INK_SIZE_LARGE,
   INK_SIZES,
};

/* For one class of primitives. Only polygon modes need more than one class. */
struct ink_stage {
   struct ink_routine *setup;
   struct ink_raster_key raster;
   struct ink_record_layout layout;
   float large_size; /* in pixels for each piece, as setup counts them */
};

/* What glPolygonMode needs, by face: front, then back. */
struct ink_polygon_modes {
   bool unfilled;
   bool whole;           /* unfilled or smooth, so faces are not simply cut into triangles */
   bool plain_wireframe; /* every edge is drawn, and needs nothing from its face */
   enum ink_class class[2];
   bool offset[INK_CLASSES];
   bool float_depth;
};

struct ink_geometry_stage {
   struct ink_routine *function; /* NULL without a geometry shader */
   enum mesa_prim mode;          /* of what it emits */
   unsigned max_vertices, invocations, stride;
   unsigned streams; /* that it may emit to, a bit each */
};

struct ink_domain {
   enum tess_primitive_mode shape;
   enum gl_tess_spacing spacing;
   bool counter_clockwise;
   enum mesa_prim mode; /* points, lines or triangles */
};

struct ink_tessellation_stage {
   struct ink_routine *vertices; /* the vertex shader; NULL without tessellation */
   struct ink_routine *control;  /* NULL where patches pass as they are, with the default levels */
   struct ink_patch_interface control_patch;
   struct ink_patch_layout evaluated; /* what the evaluation shader reads */
   struct ink_domain domain;
};

struct ink_pipeline {
   enum ink_class class;
   struct ink_routine *vertices; /* for points, it does their setup too */
   struct ink_vertex_key vertex;
   struct ink_stage stages[INK_CLASSES];

   /* Any worker may call it. A route's code is made when first needed; NULL if that fails. */
   const struct ink_tile_functions *(*find_tile_functions)(const struct ink_pipeline *pipeline,
                                                           enum ink_class class,
                                                           enum ink_size size);

   struct ink_polygon_modes polygon;
   bool provoking_first;
   bool needs_provoking, needs_ids;

   /* Where the vertex key reads rows, this function writes them first. It runs the evaluation
    * shader if there is one, and else the vertex shader.
    */
   struct ink_routine *face_vertices;
   unsigned face_stride, face_corners;
   struct ink_tessellation_stage tessellation;
   struct ink_geometry_stage geometry;
   const struct ink_captured_outputs *captured;
   int16_t captured_places[INK_MAX_VARYING_WORDS]; /* in a row; negative for nowhere */
   int viewport_place, layer_place;                /* likewise */
   struct pipe_face_layout face_layout;            /* of a row, where the draw has a face sink */

   bool rasterizes;
   bool reads_draw_parameters;
   bool has_side_effects; /* in a stage before the rasterizer */
   bool reads_resources;  /* textures or storage, likewise */

   unsigned varying_stride;
   bool noperspective[INK_MAX_VARYING_WORDS];
};

/* An attribute that advances by instance has a divisor, and a stream with a stride all the same. */
struct ink_vertex_input {
   unsigned count;
   struct ink_vertex_stream streams[PIPE_MAX_ATTRIBS];
   uint8_t sizes[PIPE_MAX_ATTRIBS]; /* in bytes; 0 for an attribute that is not read */
   uint32_t instanced;              /* a bit for each attribute */
   uint32_t divisors[PIPE_MAX_ATTRIBS];
   uint32_t first_instance;
   uint32_t first_draw_id, draw_id_step; /* from range to range */
   float default_levels[6];
   struct ink_bindings bindings[PIPE_SHADER_FRAGMENT]; /* by stage */
};

/* The running totals behind the queries for primitives and for pipeline statistics. */
struct ink_counters {
   atomic_uint_fast64_t statistics[PIPE_STAT_QUERY_CS_INVOCATIONS + 1];

   /* Primitives, by stream. A dropped one found no room in a buffer. */
   atomic_uint_fast64_t generated[PIPE_MAX_VERTEX_STREAMS];
   uint64_t written[PIPE_MAX_VERTEX_STREAMS], dropped[PIPE_MAX_VERTEX_STREAMS];
};

struct ink_draw {
   const struct ink_pipeline *pipeline;
   const struct ink_vertex_input *input;
   struct ink_elements elements;
   uint32_t debug;
   struct ink_capture *capture;      /* NULL without transform feedback */
   struct pipe_face_sink *face_sink; /* NULL but for feedback and selection */
   struct ink_counters *counters;    /* NULL where no query wants them */
   bool is_first;                    /* with its pipeline, so it may have to make code and memory */
   bool samples_target;              /* as in struct ink_source */
   float vertex_nanoseconds, pixel_nanoseconds; /* guesses, which decide how many threads help */

   /* These change when a full scene has been flushed in the middle of the draw. */
   struct ink_scene *scene;
   const struct ink_constants *constants; /* for each viewport, where a shader picks one */
   atomic_uint_fast64_t *passed_samples;
   struct ink_watch *watch; /* NULL where no shader has a loop */
};

#endif
