/* SPDX-License-Identifier: MIT
 * The order of a batch's stages.
 *
 * Faces come from the draw's pieces or from the tessellator. Usually one function shades their
 * vertices and projects them. Where something needs the outputs in between, they go to rows first:
 * for a geometry shader, which makes other rows of them, for transform feedback, or to pick a
 * viewport. No shader runs twice.
 */
#include "geometry/ink_run_batch.h"

#include "geometry/batch/ink_batch.h"
#include "geometry/bin/ink_bin.h"
#include "geometry/primitive/ink_capture.h"
#include "geometry/primitive/ink_primitive.h"
#include "geometry/tessellation/ink_patches.h"
#include "geometry/vertex/ink_faces.h"
#include "geometry/vertex/ink_shade_vertices.h"
#include "runtime/ink_alloc.h"

void
ink_bin_assembled(struct ink_batch *batch, bool needs_clipping)
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   struct ink_workspace *workspace = batch->workspace;
   if (pipeline->class == INK_POINTS) {
      ink_emit_points(batch);
      return;
   }

   batch->shaded_vertices = batch->vertex_count;
   workspace->queued.count = 0;
   if (pipeline->polygon.whole)
      ink_outline_faces(batch, needs_clipping);
   else if (needs_clipping)
      ink_clip_assembled(batch);
   else
      ink_emit_primitives(batch, pipeline->class, &workspace->assembled);
   ink_flush_queue(batch);
}

static void
bin_faces(struct ink_batch *batch, bool (*shade)(struct ink_batch *))
{
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   if (pipeline->class == INK_POINTS && pipeline->needs_ids)
      ink_assemble(batch);

   const bool needs_clipping = shade(batch);
   if (ink_is_abandoned(batch->draw->watch))
      return;
   if (pipeline->class != INK_POINTS && !pipeline->polygon.whole)
      ink_assemble(batch);
   ink_bin_assembled(batch, needs_clipping);
}

static void
bin_rows(struct ink_batch *batch)
{
   bin_faces(batch, ink_project_rows);
}

static void
take_rows(struct ink_batch *batch, unsigned stream)
{
   assert(stream < PIPE_MAX_VERTEX_STREAMS);
   const struct ink_draw *draw = batch->draw;
   if (draw->counters)
      ink_count_generated(batch, stream);
   if (draw->capture)
      ink_stage_capture(batch, stream);
   if (draw->face_sink && stream == 0)
      ink_hand_faces_to_sink(batch);

   if (stream != 0 || !draw->pipeline->rasterizes)
      return;
   if (draw->pipeline->viewport_place >= 0)
      ink_split_by_viewport(batch, bin_rows);
   else
      bin_rows(batch);
}

/* The first stage has left its rows in the face workspace, and their numbers in the slots. */
static struct ink_output_rows
shaded_rows(const struct ink_batch *batch)
{
   struct ink_workspace *w = batch->workspace;
   uint32_t listed = 0;
   for (unsigned i = 0; i < batch->piece_count; i++)
      listed += ink_piece_vertices(batch->mode, &batch->pieces[i]);
   return (struct ink_output_rows){
      (const uint32_t *)w->faces->inputs.varyings, batch->draw->pipeline->face_stride,
      memcpy(w->faces->corners, w->slots, listed * sizeof(uint32_t)), listed};
}

static void
draw_faces(struct ink_batch *batch, bool (*shade)(struct ink_batch *))
{
   const struct ink_draw *draw = batch->draw;
   if (!draw->pipeline->face_vertices) {
      if (draw->counters)
         ink_count_generated(batch, 0);
      bin_faces(batch, shade);
      return;
   }

   shade(batch);
   if (ink_is_abandoned(draw->watch))
      return;
   if (draw->pipeline->geometry.function) {
      ink_run_geometry_shader(batch, ink_count_primitives(batch), take_rows);
   } else {
      batch->rows = shaded_rows(batch);
      take_rows(batch, 0);
   }
}

static void
draw_tessellated(struct ink_batch *batch)
{
   draw_faces(batch, ink_evaluate_vertices);
}

static bool
shade_pieces(struct ink_batch *batch)
{
   return ink_shade_pieces(batch, ink_first_stage(batch));
}

static void
draw_with_geometry_shader(struct ink_batch *batch)
{
   const uint32_t faces = ink_shade_faces(batch);
   if (!ink_is_abandoned(batch->draw->watch))
      ink_run_geometry_shader(batch, faces, take_rows);
}

void
ink_run_batch(struct ink_batch *batch)
{
   assert(batch->workspace && !batch->failed && !batch->vertex_count);
   const struct ink_pipeline *pipeline = batch->draw->pipeline;
   struct ink_workspace *workspace = batch->workspace;
   if ((pipeline->face_vertices || batch->patches.store) && !workspace->faces) {
      workspace->faces = ink_pages_alloc(sizeof(*workspace->faces), false);
      batch->failed = !workspace->faces;
      if (batch->failed)
         return;
   }
   if (batch->draw->counters)
      ink_count_submitted(batch);

   if (batch->patches.store && batch->piece_count)
      ink_control_patches(batch);
   else if (batch->patches.store)
      ink_tessellate(batch, draw_tessellated);
   else if (pipeline->geometry.function)
      draw_with_geometry_shader(batch);
   else
      draw_faces(batch, shade_pieces);
}

/* A workspace starts zeroed, because idle lanes and the vertex cache read entries that no batch has
 * written. Most of it is never touched, and so never given memory.
 */
bool
ink_assign_worker(struct ink_batch *batch, struct ink_workspace **workspaces, unsigned worker)
{
   if (!workspaces[worker])
      workspaces[worker] = ink_pages_alloc(sizeof(**workspaces), false);

   batch->workspace = workspaces[worker];
   batch->worker = worker;
   batch->failed = !batch->workspace;
   return !batch->failed;
}

bool
ink_add_to_scene(const struct ink_batch *batch)
{
   struct ink_scene *scene = batch->draw->scene;
   if (batch->has_runs) {
      ink_scene_note_binner(scene, batch->worker);
      scene->vertices += batch->vertex_count;
      scene->pixels += batch->pixels;
      scene->shading_nanoseconds += batch->pixels * batch->draw->pixel_nanoseconds;
   }
   if (batch->may_cover)
      scene->covers_end = MAX2(scene->covers_end, batch->sequence + 1);
   ink_stats_add(scene->stats, INK_COUNT_BATCHES, 1);
   return !batch->failed;
}
