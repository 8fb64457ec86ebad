/* SPDX-License-Identifier: MIT
 * How each GL mode makes faces of a run of vertices. A face is a point, a segment, a triangle or a
 * quad; a polygon counts as the triangles of its fan.
 */
#ifndef INK_TOPOLOGY_H
#define INK_TOPOLOGY_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "compiler/shader_enums.h"
#include "util/macros.h"

struct ink_topology {
   uint8_t first; /* vertices for the first face */
   uint8_t step;  /* and for each one after it */
   bool has_hub;  /* every face shares the run's first vertex */
};

static inline struct ink_topology
ink_topology_of(enum mesa_prim mode)
{
   static const struct ink_topology topologies[] = {
      [MESA_PRIM_POINTS] = {1, 1},
      [MESA_PRIM_LINES] = {2, 2},
      [MESA_PRIM_LINE_LOOP] = {2, 1},
      [MESA_PRIM_LINE_STRIP] = {2, 1},
      [MESA_PRIM_TRIANGLES] = {3, 3},
      [MESA_PRIM_TRIANGLE_STRIP] = {3, 1},
      [MESA_PRIM_TRIANGLE_FAN] = {3, 1, true},
      [MESA_PRIM_QUADS] = {4, 4},
      [MESA_PRIM_QUAD_STRIP] = {4, 2},
      [MESA_PRIM_POLYGON] = {3, 1, true},
      [MESA_PRIM_LINES_ADJACENCY] = {4, 4},
      [MESA_PRIM_LINE_STRIP_ADJACENCY] = {4, 1},
      [MESA_PRIM_TRIANGLES_ADJACENCY] = {6, 6},
      [MESA_PRIM_TRIANGLE_STRIP_ADJACENCY] = {6, 2},
   };
   assert(mode < ARRAY_SIZE(topologies) && topologies[mode].step);
   return topologies[mode];
}

static inline uint32_t
ink_count_faces(enum mesa_prim mode, uint32_t vertices)
{
   const struct ink_topology topology = ink_topology_of(mode);
   if (vertices < topology.first)
      return 0;
   return (vertices - topology.first) / topology.step + 1 + (mode == MESA_PRIM_LINE_LOOP);
}

/* A quad makes two triangles. */
static ALWAYS_INLINE unsigned
ink_primitives_per_face(enum mesa_prim mode)
{
   return mode == MESA_PRIM_QUADS || mode == MESA_PRIM_QUAD_STRIP ? 2 : 1;
}

/* Some faces of one run of vertices: of a draw, or of its part between two restarts. */
struct ink_piece {
   uint32_t start, length; /* the run, among the draw's indices or vertices */
   uint32_t first_face, faces;
   int32_t bias;
   uint32_t instance;
   uint32_t first_id; /* gl_PrimitiveID */
   uint32_t range;    /* of the draw call */
};

/* A piece lists its hub, if it has one, and then the vertices of its faces. */
static inline uint32_t
ink_piece_vertices(enum mesa_prim mode, const struct ink_piece *piece)
{
   assert(piece->faces > 0);
   const struct ink_topology topology = ink_topology_of(mode);
   return topology.first + (piece->faces - 1) * topology.step;
}

/* Places in a piece's list. */
struct ink_face {
   uint32_t count, corner[4];
   uint32_t provoking;
};

/* OpenGL 4.6 (compatibility), section 10.1 and table 13.2. */
static ALWAYS_INLINE struct ink_face
ink_face_at(enum mesa_prim mode, const struct ink_piece *piece, uint32_t i, bool provoking_first)
{
   assert(i < piece->faces);
   const uint32_t v = i * ink_topology_of(mode).step, odd = (piece->first_face + i) & 1;
   const uint32_t last = !provoking_first;

   switch (mode) {
   case MESA_PRIM_POINTS:
      return (struct ink_face){1, {v}, v};
   case MESA_PRIM_LINES:
   case MESA_PRIM_LINE_LOOP:
   case MESA_PRIM_LINE_STRIP:
      return (struct ink_face){2, {v, v + 1}, v + last};
   case MESA_PRIM_LINES_ADJACENCY:
   case MESA_PRIM_LINE_STRIP_ADJACENCY:
      return (struct ink_face){2, {v + 1, v + 2}, v + 1 + last};
   case MESA_PRIM_TRIANGLE_STRIP:
      return (struct ink_face){3, {v + odd, v + 1 - odd, v + 2}, v + 2 * last};
   case MESA_PRIM_TRIANGLE_FAN:
      return (struct ink_face){3, {0, v + 1, v + 2}, v + 1 + last};
   case MESA_PRIM_POLYGON:
      return (struct ink_face){3, {0, v + 1, v + 2}, 0};
   case MESA_PRIM_QUADS:
      return (struct ink_face){4, {v, v + 1, v + 2, v + 3}, v + 3};
   case MESA_PRIM_QUAD_STRIP:
      return (struct ink_face){4, {v, v + 1, v + 3, v + 2}, v + 3};
   case MESA_PRIM_TRIANGLES_ADJACENCY:
      return (struct ink_face){3, {v, v + 2, v + 4}, v + 4 * last};
   case MESA_PRIM_TRIANGLE_STRIP_ADJACENCY:
      return (struct ink_face){3, {v + 2 * odd, v + 2 - 2 * odd, v + 4}, v + 4 * last};
   default:
      return (struct ink_face){3, {v, v + 1, v + 2}, v + 2 * last};
   }
}

/* Writes the places of a face's vertices in its piece's list, as triangles where it is a quad, and
 * returns how many. Each primitive has its provoking vertex where the convention looks for it.
 */
static inline unsigned
ink_order_face(struct ink_face face, bool provoking_first, uint32_t places[6])
{
   if (face.count < 3) {
      memcpy(places, face.corner, face.count * sizeof(*places));
      return face.count;
   }

   unsigned provoking = 0;
   while (face.corner[provoking] != face.provoking)
      provoking++;

   for (unsigned triangle = 0; triangle < face.count - 2; triangle++) {
      uint32_t *out = &places[3 * (size_t)triangle];
      out[provoking_first ? 0 : 2] = face.provoking;
      for (unsigned c = 0; c < 2; c++)
         out[provoking_first + c] = face.corner[(provoking + 1 + triangle + c) % face.count];
   }
   return 3 * (face.count - 2);
}

/* Every edge of a strip or a fan is a boundary. */
static inline bool
ink_has_edge_flags(enum mesa_prim mode)
{
   return mode == MESA_PRIM_TRIANGLES || mode == MESA_PRIM_QUADS || mode == MESA_PRIM_POLYGON;
}

/* The stipple counter runs on from one segment to the next. */
static inline bool
ink_is_connected(enum mesa_prim mode)
{
   return mode == MESA_PRIM_LINE_STRIP || mode == MESA_PRIM_LINE_LOOP ||
          mode == MESA_PRIM_LINE_STRIP_ADJACENCY;
}

#endif
