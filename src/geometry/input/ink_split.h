/* SPDX-License-Identifier: MIT
 * Cuts a draw call into batches of pieces, in order, a few at a time.
 */
#ifndef INK_SPLIT_H
#define INK_SPLIT_H

#include "geometry/input/ink_topology.h"
#include "pipe/p_state.h"

/* The vertices that a draw call names. */
struct ink_elements {
   enum mesa_prim mode;
   unsigned patch_vertices;
   const void *indices; /* NULL for consecutive vertices */
   unsigned index_size;
   uint32_t index_count; /* that can be read */
   bool restarts;
   uint32_t restart_index;

   const struct pipe_draw_start_count_bias *ranges;
   unsigned range_count;
   uint32_t instances;
};

/* Only here may the mode be MESA_PRIM_PATCHES, whose faces are patches. */
static inline struct ink_topology
ink_topology_of_draw(const struct ink_elements *e)
{
   return e->mode == MESA_PRIM_PATCHES ? (struct ink_topology){e->patch_vertices, e->patch_vertices}
                                       : ink_topology_of(e->mode);
}

struct ink_splitter {
   const struct ink_elements *elements;
   unsigned budget; /* roughly, the vertices in a batch */
   bool whole_polygons;

   unsigned range;
   uint32_t instance;
   uint32_t consumed;     /* of the range, up to the end of the current run */
   struct ink_piece rest; /* what is left of that run */
};

/* Enough for the smallest instances to fill a batch, so that a tile's runs fill vectors. */
#define INK_MAX_PIECES_PER_BATCH 1024

/* The cost of the whole draw, in the budget's unit, if it has no restarts. */
uint64_t ink_draw_cost(const struct ink_elements *elements);

/* The budget that lets a batch hold so many faces, and no more. */
unsigned ink_budget_for_faces(const struct ink_elements *elements, unsigned faces);

/* Returns the number of pieces in the next batch; 0 at the end. */
unsigned ink_next_batch(struct ink_splitter *splitter,
                        struct ink_piece pieces[INK_MAX_PIECES_PER_BATCH]);

/* The number in the vertex buffers of the vertex at a place in the piece's run. */
uint32_t ink_vertex_at(const struct ink_elements *elements, const struct ink_piece *piece,
                       uint32_t place);

/* Writes all the indices of the piece's run, without its bias. */
void ink_list_run(const struct ink_elements *elements, const struct ink_piece *piece,
                  uint32_t *list);

/* Writes the piece's list of vertices, by their numbers in the vertex buffers, and returns its
 * length.
 */
uint32_t ink_list_vertices(const struct ink_elements *elements, const struct ink_piece *piece,
                           uint32_t *list);

#endif
