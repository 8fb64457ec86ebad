/* SPDX-License-Identifier: MIT
 * Sorts faces by the viewport that their provoking vertex names (OpenGL 4.6, section 13.8.1).
 *
 * Faces must stay in order where they can meet. Where viewports share no pixel, each takes all of
 * its faces at once; otherwise a run ends wherever the viewport changes.
 */
#include "geometry/ink_viewports.h"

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

/* A viewport that does not exist counts as the first. */
static unsigned
viewport_of(const struct run *run, const struct ink_piece *piece, const uint32_t *list,
            uint32_t face)
{
   const struct ink_pipeline *pipeline = run->batch->draw->pipeline;
   const size_t row =
      list[ink_face_at(run->batch->mode, piece, face, pipeline->provoking_first).provoking];
   const uint32_t index =
      run->all.rows.words[row * run->all.rows.stride + pipeline->viewport_place];
   return index < PIPE_MAX_VIEWPORTS ? index : 0;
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

/* Adds the faces of these viewports, and returns all the viewports that it met. */
static unsigned
add_viewports(struct run *run, unsigned wanted)
{
   const uint32_t *list = run->all.rows.list;
   unsigned met = 0;

   for (unsigned i = 0; i < run->all.piece_count; i++) {
      const struct ink_piece *piece = &run->all.pieces[i];
      for (uint32_t first = 0, end = 0; first < piece->faces; first = end) {
         const unsigned viewport = viewport_of(run, piece, list, first);
         do {
            end++;
         } while (end < piece->faces && viewport_of(run, piece, list, end) == viewport);

         met |= 1u << viewport;
         if (wanted >> viewport & 1)
            add_faces(run, viewport, piece, list, first, end);
      }
      list += ink_piece_vertices(run->batch->mode, piece);
   }
   end_run(run);
   return met;
}

static bool
overlap(const struct ink_scissor *one, const struct ink_scissor *other)
{
   return MAX2(one->min[0], other->min[0]) < MIN2(one->max[0], other->max[0]) &&
          MAX2(one->min[1], other->min[1]) < MIN2(one->max[1], other->max[1]);
}

/* The stipple counter too runs on from face to face. */
static bool
order_matters(const struct ink_draw *draw, unsigned viewports)
{
   const struct ink_pipeline *pipeline = draw->pipeline;
   const bool points = pipeline->stages[INK_POINTS].layout.words != 0;
   bool matters = pipeline->stages[INK_LINES].raster.stippled;

   u_foreach_bit(i, viewports) {
      u_foreach_bit(j, viewports & BITFIELD_MASK(i)) {
         const struct ink_constants *one = &draw->constants[i], *other = &draw->constants[j];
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
   const unsigned viewports = add_viewports(&run, 0);
   if (order_matters(batch->draw, viewports)) {
      add_viewports(&run, viewports);
   } else {
      u_foreach_bit(viewport, viewports)
         add_viewports(&run, 1u << viewport);
   }
   batch->pieces = run.all.pieces;
   batch->piece_count = run.all.piece_count;
}
