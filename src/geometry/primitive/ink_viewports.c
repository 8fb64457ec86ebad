/* SPDX-License-Identifier: MIT
 * Sorts faces by the viewport that their provoking vertex names (OpenGL 4.6, section 13.8.1).
 *
 * Faces must stay in order where they can meet. Where viewports share no pixel of any layer, each
 * takes all of its faces at once; otherwise a run ends wherever the viewport changes.
 */
#include "geometry/primitive/ink_primitive.h"

#include "geometry/vertex/ink_faces.h"

/* Of a batch's pieces and rows. */
struct faces {
   const struct ink_piece *pieces;
   unsigned piece_count;
   struct ink_output_rows rows;
};

struct run {
   struct ink_batch *batch;
   void (*consume)(struct ink_batch *);
   struct faces all;
   unsigned viewport;
   unsigned count;
   uint32_t listed;
   struct ink_piece pieces[INK_MAX_PIECES_PER_BATCH];
};

/* A viewport or a layer that does not exist counts as the first. */
static uint32_t
index_of(const struct run *run, const struct ink_piece *piece, const uint32_t *list, uint32_t face,
         int place, uint32_t limit)
{
   const bool first = run->batch->draw->pipeline->provoking_first;
   const size_t row = list[ink_face_at(run->batch->mode, piece, face, first).provoking];
   const uint32_t index = place < 0 ? 0 : run->all.rows.words[row * run->all.rows.stride + place];
   return index < limit ? index : 0;
}

/* Notes each face's viewport, and for each viewport a bit for each of its layers, modulo 64. */
static unsigned
survey(const struct run *run, uint64_t layers[PIPE_MAX_VIEWPORTS])
{
   const struct ink_draw *draw = run->batch->draw;
   const uint32_t *list = run->all.rows.list;
   uint8_t *next = run->batch->workspace->faces->viewports;
   unsigned viewports = 0;

   for (unsigned i = 0; i < run->all.piece_count; i++) {
      const struct ink_piece *piece = &run->all.pieces[i];
      for (uint32_t face = 0; face < piece->faces; face++, next++) {
         const uint32_t layer = index_of(run, piece, list, face, draw->pipeline->layer_place,
                                         draw->scene->framebuffer.layers);
         *next =
            index_of(run, piece, list, face, draw->pipeline->viewport_place, PIPE_MAX_VIEWPORTS);
         layers[*next] |= BITFIELD64_BIT(layer % 64);
         viewports |= 1u << *next;
      }
      list += ink_piece_vertices(run->batch->mode, piece);
   }
   return viewports;
}

static void
end_run(struct run *run)
{
   struct ink_batch *batch = run->batch;
   const struct ink_draw *draw = batch->draw;
   if (run->count && !batch->failed && !ink_is_abandoned(draw->watch)) {
      struct ink_draw view = *draw;
      view.constants += run->viewport;
      batch->draw = &view;
      batch->pieces = run->pieces;
      batch->piece_count = run->count;
      batch->rows.list = batch->workspace->elements;
      batch->rows.listed = run->listed;
      run->consume(batch);
      batch->draw = draw;
   }
   run->count = run->listed = 0;
}

static void
add_faces(struct run *run, unsigned viewport, const struct ink_piece *piece, const uint32_t *list,
          uint32_t first, uint32_t end)
{
   assert(viewport < PIPE_MAX_VIEWPORTS && first < end && end <= piece->faces);
   const struct ink_topology topology = ink_topology_of(run->batch->mode);
   struct ink_piece part = *piece;
   part.first_face += first;
   part.first_id += first;
   part.faces = end - first;

   /* No run is longer than the batch, for which all later stages have room. */
   const uint32_t count = ink_piece_vertices(run->batch->mode, &part);
   if (viewport != run->viewport || run->count == ARRAY_SIZE(run->pieces) ||
       run->listed + count > run->all.rows.listed)
      end_run(run);

   uint32_t *rows = &run->batch->workspace->elements[run->listed];
   memcpy(rows, &list[(size_t)first * topology.step], count * sizeof(*rows));
   if (topology.has_hub)
      rows[0] = list[0];
   run->viewport = viewport;
   run->pieces[run->count++] = part;
   run->listed += count;
}

static void
add_viewports(struct run *run, unsigned wanted)
{
   const uint32_t *list = run->all.rows.list;
   const uint8_t *viewports = run->batch->workspace->faces->viewports;

   for (unsigned i = 0; i < run->all.piece_count; i++) {
      const struct ink_piece *piece = &run->all.pieces[i];
      for (uint32_t first = 0, end = 0; first < piece->faces; first = end) {
         while (end < piece->faces && viewports[end] == viewports[first])
            end++;
         if (wanted >> viewports[first] & 1)
            add_faces(run, viewports[first], piece, list, first, end);
      }
      list += ink_piece_vertices(run->batch->mode, piece);
      viewports += piece->faces;
   }
   end_run(run);
}

static bool
overlap(const struct ink_scissor *one, const struct ink_scissor *other)
{
   return MAX2(one->min[0], other->min[0]) < MIN2(one->max[0], other->max[0]) &&
          MAX2(one->min[1], other->min[1]) < MIN2(one->max[1], other->max[1]);
}

/* The stipple counter too runs on from face to face. */
static bool
order_matters(const struct ink_draw *draw, unsigned viewports, const uint64_t *layers)
{
   const struct ink_pipeline *pipeline = draw->pipeline;
   const bool points = pipeline->stages[INK_POINTS].layout.words != 0;
   bool matters = pipeline->stages[INK_LINES].raster.stippled;

   u_foreach_bit(i, viewports) {
      u_foreach_bit(j, viewports) {
         const struct ink_constants *one = &draw->constants[i], *other = &draw->constants[j];
         if (j < i && (layers[i] & layers[j]))
            matters |= points ? overlap(&one->point_scissor, &other->point_scissor)
                              : overlap(&one->scissor, &other->scissor);
      }
   }
   return matters;
}

void
ink_split_by_viewport(struct ink_batch *batch, void (*consume)(struct ink_batch *))
{
   struct run run = {batch, consume, {batch->pieces, batch->piece_count, batch->rows}};
   uint64_t layers[PIPE_MAX_VIEWPORTS] = {0};
   const unsigned viewports = survey(&run, layers);
   if (order_matters(batch->draw, viewports, layers)) {
      add_viewports(&run, viewports);
   } else {
      u_foreach_bit(viewport, viewports)
         add_viewports(&run, 1u << viewport);
   }
   batch->pieces = run.all.pieces;
   batch->piece_count = run.all.piece_count;
}
