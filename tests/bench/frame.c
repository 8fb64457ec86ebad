/* SPDX-License-Identifier: MIT
 * Sets a frame up, and makes its draw calls.
 */
#include "bench/frame.h"

#include <stdlib.h>

#include "support/random.h"

static struct frame
prepare_model(const struct workload *workload, const struct target *target, double scale)
{
   const struct model model = model_make(workload, target, scale);
   const long count = model.indices ? model.index_count : model.vertex_count;
   struct frame frame = {
      .workload = workload,
      .count = count,
      .per_draw = workload->per_draw ? workload->per_draw : count,
      .instances = model.instances,
   };
   upload_vertices(workload, &model);
   if (model.indices)
      upload_indices(&frame, &model);
   model_free(model);

   set_state(workload, target);
   if (!workload->fixed_function)
      frame.nudge = glGetUniformLocation(use_shaders(workload, target), "nudge");
   return frame;
}

struct frame
frame_prepare(const struct workload *workload, const struct target *target, double scale)
{
   random_seed(seed_of(workload));
   if (!workload->prepare)
      return prepare_model(workload, target, scale);

   struct frame frame = {.workload = workload, .target = target, .scale = scale};
   workload->prepare(&frame);
   return frame;
}

static void
draw_model(const struct frame *frame)
{
   const GLenum mode = frame->workload->mode;
   for (long draw = 0, first = 0; first < frame->count; draw++, first += frame->per_draw) {
      const long left = frame->count - first;
      const long count = left < frame->per_draw ? left : frame->per_draw;
      if (frame->workload->per_draw)
         glUniform1f(frame->nudge, 0.002f * (draw % 16));

      if (frame->index_size == 2)
         glDrawElementsBaseVertex(mode, count, GL_UNSIGNED_SHORT, (void *)(2 * first),
                                  frame->base_vertices[draw]);
      else if (frame->index_size == 4)
         glDrawElements(mode, count, GL_UNSIGNED_INT, (void *)(4 * first));
      else if (frame->instances > 1)
         glDrawArraysInstanced(mode, first, count, frame->instances);
      else
         glDrawArrays(mode, first, count);
   }
}

void
frame_draw(const struct frame *frame)
{
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   if (frame->workload->draw)
      frame->workload->draw(frame);
   else
      draw_model(frame);
   glFinish();
}

void
frame_free(struct frame frame)
{
   free(frame.base_vertices);
   free(frame.memory);
}
