/* SPDX-License-Identifier: MIT
 * Walks a draw's ranges, instances and restarts.
 */
#include "geometry/input/ink_split.h"

#include "runtime/ink_cpu.h"

/* A face costs its new vertices, and at least two, since it may become two triangles. */
static unsigned
face_cost(const struct ink_elements *e)
{
   return e->mode == MESA_PRIM_POINTS ? 1 : MAX2(ink_topology_of_draw(e).step, 2);
}

static uint32_t
count_faces(const struct ink_elements *e, uint32_t vertices)
{
   return e->mode == MESA_PRIM_PATCHES ? vertices / e->patch_vertices
                                       : ink_count_faces(e->mode, vertices);
}

unsigned
ink_budget_for_faces(const struct ink_elements *elements, unsigned faces)
{
   return ink_topology_of_draw(elements).first - 1 + faces * face_cost(elements);
}

uint64_t
ink_draw_cost(const struct ink_elements *elements)
{
   uint64_t faces = 0;
   for (unsigned i = 0; i < elements->range_count; i++)
      faces += count_faces(elements, elements->ranges[i].count);
   return MIN2(faces, UINT32_MAX / 32) * face_cost(elements) * elements->instances;
}

static ALWAYS_INLINE uint32_t
index_at(const void *indices, unsigned size, size_t i)
{
   return size == 4   ? ((const uint32_t *)indices)[i]
          : size == 2 ? ((const uint16_t *)indices)[i]
                      : ((const uint8_t *)indices)[i];
}

/* Looks at a block at a time, which the compiler turns into vector code. */
static ALWAYS_INLINE uint32_t
find_index(const void *indices, unsigned size, uint32_t wanted, size_t from, size_t end)
{
   const size_t block = 32;
   for (unsigned found = 0; from + block <= end; from += block) {
      for (size_t i = 0; i < block; i++)
         found |= index_at(indices, size, from + i) == wanted;
      if (found)
         break;
   }
   while (from < end && index_at(indices, size, from) != wanted)
      from++;
   return from;
}

static INK_VECTORIZED uint32_t
find_restart(const struct ink_elements *e, uint32_t from, uint32_t end)
{
   return e->index_size == 4   ? find_index(e->indices, 4, e->restart_index, from, end)
          : e->index_size == 2 ? find_index(e->indices, 2, e->restart_index, from, end)
                               : find_index(e->indices, 1, e->restart_index, from, end);
}

/* Indices past the end of their buffer are not drawn. */
static uint32_t
readable_count(const struct ink_elements *e, const struct pipe_draw_start_count_bias *range)
{
   const uint64_t limit = e->indices ? e->index_count : UINT64_C(1) << 32;
   return range->start < limit ? MIN2(range->count, limit - range->start) : 0;
}

static bool
next_run(struct ink_splitter *s)
{
   const struct ink_elements *e = s->elements;

   while (s->range < e->range_count) {
      const struct pipe_draw_start_count_bias *range = &e->ranges[s->range];
      const uint32_t count = readable_count(e, range);

      if (s->consumed < count) {
         const uint32_t start = range->start + s->consumed, end = range->start + count;
         const uint32_t length = (e->restarts ? find_restart(e, start, end) : end) - start;
         s->rest = (struct ink_piece){
            .start = start,
            .length = length,
            .faces = count_faces(e, length),
            .bias = e->indices ? range->index_bias : 0,
            .instance = s->instance,
            .first_id = s->consumed ? s->rest.first_id : 0,
            .range = s->range,
         };
         s->consumed += length + (s->consumed + length < count);
         return true;
      }

      s->consumed = 0;
      if (++s->instance >= e->instances || !count) {
         s->instance = 0;
         s->range++;
      }
   }
   return false;
}

unsigned
ink_next_batch(struct ink_splitter *s, struct ink_piece pieces[INK_MAX_PIECES_PER_BATCH])
{
   const enum mesa_prim mode = s->elements->mode;
   const unsigned cost = face_cost(s->elements),
                  overhead = ink_topology_of_draw(s->elements).first - 1;
   unsigned count = 0, room = s->budget;

   assert(room >= overhead + cost);
   while (count < INK_MAX_PIECES_PER_BATCH && room >= overhead + cost) {
      if (!s->rest.faces) {
         if (!next_run(s))
            break;
         continue;
      }

      const uint32_t faces = MIN2(s->rest.faces, (room - overhead) / cost);
      if (s->whole_polygons && faces < s->rest.faces && count)
         break;

      pieces[count] = s->rest;
      pieces[count++].faces = faces;
      s->rest.first_face += faces;
      s->rest.faces -= faces;
      s->rest.first_id += mode == MESA_PRIM_POLYGON ? !s->rest.faces : faces;
      room -= overhead + faces * cost;
   }
   return count;
}

static ALWAYS_INLINE void
copy_indices(const void *indices, unsigned size, size_t from, uint32_t count, uint32_t bias,
             uint32_t *restrict list)
{
   for (size_t i = 0; i < count; i++)
      list[i] = index_at(indices, size, from + i) + bias;
}

static INK_VECTORIZED void
list_span(const struct ink_elements *e, uint32_t from, uint32_t count, uint32_t bias,
          uint32_t *restrict list)
{
   if (!e->indices) {
      for (uint32_t i = 0; i < count; i++)
         list[i] = from + i;
   } else if (e->index_size == 4) {
      copy_indices(e->indices, 4, from, count, bias, list);
   } else if (e->index_size == 2) {
      copy_indices(e->indices, 2, from, count, bias, list);
   } else {
      copy_indices(e->indices, 1, from, count, bias, list);
   }
}

void
ink_list_run(const struct ink_elements *e, const struct ink_piece *piece, uint32_t *list)
{
   list_span(e, piece->start, piece->length, 0, list);
}

uint32_t
ink_vertex_at(const struct ink_elements *e, const struct ink_piece *piece, uint32_t place)
{
   assert(place < piece->length);
   place += piece->start;
   return e->indices ? index_at(e->indices, e->index_size, place) + piece->bias : place;
}

uint32_t
ink_list_vertices(const struct ink_elements *e, const struct ink_piece *piece, uint32_t *list)
{
   const struct ink_topology topology = ink_topology_of_draw(e);
   const uint32_t count = topology.first + (piece->faces - 1) * topology.step;
   const uint32_t skipped = piece->first_face * topology.step;
   const bool closes_loop = skipped + count > piece->length;
   assert(!closes_loop || (e->mode == MESA_PRIM_LINE_LOOP && skipped + count == piece->length + 1));
   assert(!e->indices || (uint64_t)piece->start + piece->length <= e->index_count);

   list_span(e, piece->start + skipped, count - closes_loop, piece->bias, list);
   if (topology.has_hub || closes_loop)
      list_span(e, piece->start, 1, piece->bias, closes_loop ? &list[count - 1] : list);
   return count;
}
