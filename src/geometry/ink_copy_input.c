/* SPDX-License-Identifier: MIT
 * A copy keeps the numbers of its vertices, since shaders can see them. So each stream's base is
 * moved as far as its bytes were, and may then point before the copy.
 */
#include "geometry/ink_copy_input.h"

#include "runtime/ink_cpu.h"

/* Both are inclusive. */
struct numbers {
   uint32_t least, most;
};

struct bytes {
   uintptr_t first, end;
};

struct room {
   uint8_t *next;
   size_t left;
};

/* NULL if it does not fit. */
static void *
take(struct room *room, size_t size)
{
   size = align64(size, 16);
   if (size > room->left)
      return NULL;
   room->left -= size;
   room->next += size;
   return room->next - size;
}

static INK_VECTORIZED void
include(struct numbers *range, const uint32_t *numbers, uint32_t count)
{
   uint32_t least = range->least, most = range->most;
   for (uint32_t i = 0; i < count; i++) {
      least = MIN2(least, numbers[i]);
      most = MAX2(most, numbers[i]);
   }
   *range = (struct numbers){least, most};
}

/* Each piece is a whole run, which gets its indices without their bias. */
static bool
copy_indices(struct ink_copied_draw *copy, struct room *room, struct numbers *vertices)
{
   struct ink_elements *elements = &copy->draw.elements;
   size_t count = 0;
   for (unsigned i = 0; i < copy->piece_count; i++)
      count += copy->pieces[i].length;
   uint32_t *indices = take(room, count * sizeof(*indices));
   if (!indices)
      return false;

   for (uint32_t i = 0, start = 0; i < copy->piece_count; start += copy->pieces[i++].length) {
      struct ink_piece *piece = &copy->pieces[i];
      struct numbers own = {UINT32_MAX, 0};
      ink_list_run(elements, piece, &indices[start]);
      include(&own, &indices[start], piece->length);
      own = (struct numbers){own.least + piece->bias, own.most + piece->bias};
      if (own.least > own.most)
         return false;
      include(vertices, (const uint32_t[]){own.least, own.most}, 2);
      piece->start = start;
   }
   elements->indices = indices;
   elements->index_size = sizeof(*indices);
   elements->index_count = count;
   return true;
}

static struct bytes
bytes_read(const struct ink_vertex_input *input, unsigned attribute, struct numbers vertices,
           uint32_t instances)
{
   const struct ink_vertex_stream *stream = &input->streams[attribute];
   uint64_t least = vertices.least, most = vertices.most;
   if (input->divisors[attribute]) {
      least = input->first_instance;
      most = least + (instances - 1) / input->divisors[attribute];
      least = most > UINT32_MAX ? 0 : least; /* the number wraps around */
   }
   const uintptr_t base = (uintptr_t)stream->base;
   return (struct bytes){base + MIN2(least, stream->last_index) * stream->stride,
                         base + MIN2(most, stream->last_index) * stream->stride +
                            input->sizes[attribute]};
}

/* Interleaved attributes follow each other, and share one copy. */
static bool
copy_vertices(struct ink_vertex_input *input, struct room *room, struct numbers vertices,
              uint32_t instances)
{
   for (unsigned first = 0, end = 0; first < input->count; first = end) {
      struct bytes all = {0};
      for (; end < input->count; end++) {
         if (!input->sizes[end])
            continue;
         const struct bytes own = bytes_read(input, end, vertices, instances);
         if (all.end && (own.first > all.end || own.end < all.first))
            break;
         all = all.end ? (struct bytes){MIN2(all.first, own.first), MAX2(all.end, own.end)} : own;
      }

      uint8_t *copy = take(room, all.end - all.first);
      if (!copy)
         return false;
      if (all.end)
         memcpy(copy, (const void *)all.first, all.end - all.first);
      for (unsigned i = first; i < end; i++)
         input->streams[i].base =
            (const uint8_t *)((uintptr_t)input->streams[i].base - all.first + (uintptr_t)copy);
   }
   return true;
}

static void
copy_state(struct ink_copied_draw *copy, const struct ink_draw *draw)
{
   const struct ink_vertex_input *input = draw->input;
   copy->next = NULL;
   copy->draw = *draw;
   copy->draw.input = &copy->input;
   copy->draw.elements.ranges = NULL;
   memcpy(&copy->input, input, offsetof(struct ink_vertex_input, bindings));
   copy->input.bindings[PIPE_SHADER_VERTEX] = input->bindings[PIPE_SHADER_VERTEX];
   if (draw->pipeline->geometry.function)
      copy->input.bindings[PIPE_SHADER_GEOMETRY] = input->bindings[PIPE_SHADER_GEOMETRY];
}

size_t
ink_copy_draw(struct ink_copied_draw *copy, size_t size, const struct ink_draw *draw,
              const struct ink_piece *pieces, unsigned piece_count)
{
   struct room room = {(uint8_t *)copy, size};
   if (!take(&room, sizeof(*copy) + piece_count * sizeof(*pieces)))
      return 0;
   copy_state(copy, draw);
   copy->piece_count = piece_count;
   memcpy(copy->pieces, pieces, piece_count * sizeof(*pieces));

   struct numbers vertices = {UINT32_MAX, 0};
   for (unsigned i = 0; !draw->elements.indices && i < piece_count; i++)
      include(&vertices,
              (const uint32_t[]){pieces[i].start, pieces[i].start + pieces[i].length - 1}, 2);
   if ((draw->elements.indices && !copy_indices(copy, &room, &vertices)) ||
       !copy_vertices(&copy->input, &room, vertices, draw->elements.instances))
      return 0;
   return size - room.left;
}
