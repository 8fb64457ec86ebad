/* SPDX-License-Identifier: MIT
 * Splitting a draw: whatever the budget, its batches hold each face once, and in order.
 */
#include <stdlib.h>
#include <string.h>

#include "geometry/input/ink_split.h"
#include "support/check.h"
#include "support/random.h"

#define MAX_INDICES 700
#define MAX_RANGES  3
#define MAX_FACES   (MAX_INDICES * MAX_RANGES * 3)
#define MIN_BUDGET  12 /* room for one face of any mode */
#define RESTART     200

struct face {
   uint32_t count, corners[4];
   uint32_t provoking[2]; /* by the last-vertex convention, and by the first */
   uint32_t instance, id;
};

struct faces {
   unsigned count;
   struct face list[MAX_FACES];
};

/* Face i of a run of n vertices, as places in the run, and the last place that it needs.
 * OpenGL 4.6 (compatibility), section 10.1 and table 13.2.
 */
static struct face
specified_face(enum mesa_prim mode, uint32_t i, uint32_t n, uint32_t *needs)
{
#define FACE(last_needed, count, last, first, ...)                                                 \
   (*needs = (last_needed), (struct face){count, {__VA_ARGS__}, {last, first}})
   const uint32_t i2 = 2 * i, i3 = 3 * i, i4 = 4 * i, i6 = 6 * i;
   switch (mode) {
   case MESA_PRIM_POINTS:
      return FACE(i, 1, i, i, i);
   case MESA_PRIM_LINES:
      return FACE(i2 + 1, 2, i2 + 1, i2, i2, i2 + 1);
   case MESA_PRIM_LINE_LOOP:
      return i + 1 == n ? FACE(MAX2(i, 1), 2, 0, i, i, 0) : FACE(i + 1, 2, i + 1, i, i, i + 1);
   case MESA_PRIM_LINE_STRIP:
      return FACE(i + 1, 2, i + 1, i, i, i + 1);
   case MESA_PRIM_TRIANGLES:
      return FACE(i3 + 2, 3, i3 + 2, i3, i3, i3 + 1, i3 + 2);
   case MESA_PRIM_TRIANGLE_STRIP:
      return i % 2 ? FACE(i + 2, 3, i + 2, i, i + 1, i, i + 2)
                   : FACE(i + 2, 3, i + 2, i, i, i + 1, i + 2);
   case MESA_PRIM_TRIANGLE_FAN:
      return FACE(i + 2, 3, i + 2, i + 1, 0, i + 1, i + 2);
   case MESA_PRIM_POLYGON:
      return FACE(i + 2, 3, 0, 0, 0, i + 1, i + 2);
   /* Quads do not follow the convention, which the specification allows. */
   case MESA_PRIM_QUADS:
      return FACE(i4 + 3, 4, i4 + 3, i4 + 3, i4, i4 + 1, i4 + 2, i4 + 3);
   case MESA_PRIM_QUAD_STRIP:
      return FACE(i2 + 3, 4, i2 + 3, i2 + 3, i2, i2 + 1, i2 + 3, i2 + 2);
   case MESA_PRIM_LINES_ADJACENCY:
      return FACE(i4 + 3, 2, i4 + 2, i4 + 1, i4 + 1, i4 + 2);
   case MESA_PRIM_LINE_STRIP_ADJACENCY:
      return FACE(i + 3, 2, i + 2, i + 1, i + 1, i + 2);
   case MESA_PRIM_TRIANGLES_ADJACENCY:
      return FACE(i6 + 5, 3, i6 + 4, i6, i6, i6 + 2, i6 + 4);
   default:
      return i % 2 ? FACE(i2 + 5, 3, i2 + 4, i2, i2 + 2, i2, i2 + 4)
                   : FACE(i2 + 5, 3, i2 + 4, i2, i2, i2 + 2, i2 + 4);
   }
#undef FACE
}

/* Turns the face's places into the vertices that `list` has there. */
static void
add_face(struct faces *faces, struct face face, const uint32_t *list, uint32_t instance,
         uint32_t id)
{
   CHECK(faces->count < MAX_FACES, "too many faces");
   for (unsigned i = 0; i < face.count; i++)
      face.corners[i] = list[face.corners[i]];
   for (unsigned i = 0; i < 2; i++)
      face.provoking[i] = list[face.provoking[i]];
   face.instance = instance;
   face.id = id;
   faces->list[faces->count++] = face;
}

/* Returns the next gl_PrimitiveID. A polygon has one for all its triangles. */
static uint32_t
expect_run(struct faces *faces, enum mesa_prim mode, const uint32_t *run, uint32_t length,
           uint32_t instance, uint32_t id)
{
   const bool polygon = mode == MESA_PRIM_POLYGON;
   for (uint32_t i = 0, needs;; i++) {
      const struct face face = specified_face(mode, i, length, &needs);
      if (needs >= length)
         return id + (polygon ? i > 0 : i);
      add_face(faces, face, run, instance, polygon ? id : id + i);
   }
}

static void
expect_range(struct faces *faces, const struct ink_elements *e, const uint32_t *indices,
             struct pipe_draw_start_count_bias range, uint32_t instance)
{
   uint32_t run[MAX_INDICES], length = 0, id = 0;
   for (uint32_t at = range.start; at < range.start + range.count; at++) {
      if (!e->indices) {
         run[length++] = at;
      } else if (at >= e->index_count) {
         break;
      } else if (e->restarts && indices[at] == RESTART) {
         id = expect_run(faces, e->mode, run, length, instance, id);
         length = 0;
      } else {
         run[length++] = indices[at] + range.index_bias;
      }
   }
   expect_run(faces, e->mode, run, length, instance, id);
}

/* Returns the length of its list. */
static uint32_t
collect_piece(struct faces *faces, const struct ink_elements *e, const struct ink_piece *piece)
{
   const uint32_t length = ink_piece_vertices(e->mode, piece), guard = 0xdeadbeef;
   uint32_t list[MAX_INDICES + 2];
   CHECK(piece->faces && length < ARRAY_SIZE(list), "a piece of %u faces", piece->faces);
   list[length] = guard;
   ink_list_vertices(e, piece, list);
   CHECK(list[length] == guard, "the list is too long");
   CHECK(piece->first_face || ink_vertex_at(e, piece, 0) == list[0], "another first vertex");

   for (uint32_t i = 0; i < piece->faces; i++) {
      const struct ink_face got = ink_face_at(e->mode, piece, i, false);
      struct face face = {
         .count = got.count,
         .provoking = {got.provoking, ink_face_at(e->mode, piece, i, true).provoking},
      };
      memcpy(face.corners, got.corner, sizeof(face.corners));
      add_face(faces, face, list, piece->instance,
               piece->first_id + (e->mode == MESA_PRIM_POLYGON ? 0 : i));
   }
   return length;
}

static void
collect_batches(struct faces *faces, struct ink_splitter splitter)
{
   const struct ink_elements *e = splitter.elements;
   struct ink_piece pieces[INK_MAX_PIECES_PER_BATCH];
   for (unsigned count; (count = ink_next_batch(&splitter, pieces));) {
      uint32_t vertices = 0;
      for (unsigned i = 0; i < count; i++) {
         vertices += collect_piece(faces, e, &pieces[i]);
         CHECK(!splitter.whole_polygons || !i ||
                  pieces[i].faces == ink_count_faces(e->mode, pieces[i].length),
               "a polygon is cut that could have had a batch to itself");
      }
      CHECK(vertices <= splitter.budget, "%u vertices for %u", vertices, splitter.budget);
   }
}

/* Exactly `count` long, so that a sanitizer sees a read past the end. */
static void *
random_indices(uint32_t *values, uint32_t count, unsigned size)
{
   const int restart_odds = RANDOM_PICK(2, 8, 150);
   void *packed = allocate(count, size);
   for (uint32_t i = 0; i < count; i++) {
      values[i] = random_int(0, restart_odds) ? random_bits() >> (32 - 8 * size) : RESTART;
      if (size == 1)
         ((uint8_t *)packed)[i] = values[i];
      else if (size == 2)
         ((uint16_t *)packed)[i] = values[i];
      else
         ((uint32_t *)packed)[i] = values[i];
   }
   return packed;
}

/* Returns the number of faces. */
static unsigned
check_random_draw(enum mesa_prim mode, unsigned index_size, int seed)
{
   static struct faces wanted, got;
   uint32_t values[MAX_INDICES];
   struct pipe_draw_start_count_bias ranges[MAX_RANGES];

   random_seed(seed);
   const int most = RANDOM_PICK(8, 60, MAX_INDICES), index_count = random_int(0, most);
   void *indices = index_size ? random_indices(values, index_count, index_size) : NULL;
   for (int i = 0; i < MAX_RANGES; i++) {
      ranges[i].start = random_int(0, most / 3);
      ranges[i].count = random_int(0, most);
      ranges[i].index_bias = random_int(-9, 9);
   }
   struct ink_elements e = {.mode = mode,
                            .indices = indices,
                            .index_size = index_size,
                            .index_count = index_count,
                            .restart_index = RESTART,
                            .ranges = ranges};
   e.restarts = indices && random_bool();
   e.range_count = random_int(1, MAX_RANGES);
   e.instances = random_int(1, 3);

   wanted.count = got.count = 0;
   for (unsigned i = 0; i < e.range_count * e.instances; i++)
      expect_range(&wanted, &e, values, ranges[i / e.instances], i % e.instances);
   struct ink_splitter splitter = {.elements = &e, .budget = random_scale(MIN_BUDGET, 4096)};
   splitter.whole_polygons = mode == MESA_PRIM_POLYGON && random_bool();
   collect_batches(&got, splitter);

   CHECK(got.count == wanted.count && !memcmp(got.list, wanted.list, got.count * sizeof(*got.list)),
         "mode %d, %u-byte indices, seed %d: the %u faces are not the %u wanted", mode, index_size,
         seed, got.count, wanted.count);
   CHECK(e.restarts || ink_draw_cost(&e) >= got.count, "the cost is below the number of faces");
   free(indices);
   return got.count;
}

int
main(void)
{
   static const unsigned index_sizes[] = {0, 1, 2, 4};
   for (int mode = MESA_PRIM_POINTS; mode <= MESA_PRIM_TRIANGLE_STRIP_ADJACENCY; mode++) {
      for (int size = 0; size < COUNT_OF(index_sizes); size++) {
         unsigned faces = 0;
         for (int seed = 0; seed < 200; seed++)
            faces += check_random_draw(mode, index_sizes[size], seed);
         CHECK(faces > 1000, "mode %d was tried on %u faces only", mode, faces);
      }
   }
   return EXIT_SUCCESS;
}
