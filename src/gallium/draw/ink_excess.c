/* SPDX-License-Identifier: MIT
 * Checks a stage against the reach of generated code's offsets.
 */
#include "gallium/draw/ink_draw_call.h"

#include "gallium/state/ink_state.h"

const char *
ink_find_excess(const struct ink_context *context, enum pipe_shader_type stage)
{
   const struct ink_shader_state *state = &context->state.stages[stage];
   if (!state->shader)
      return NULL;

   u_foreach_bit64(i, state->shader->storage.images) {
      struct pipe_resource *resource = state->images[i].resource;
      if (resource && ink_resource(resource)->image.size > UINT32_MAX)
         return "a draw that uses too large an image";
   }
   return NULL;
}
