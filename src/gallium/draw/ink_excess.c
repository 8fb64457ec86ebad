/* SPDX-License-Identifier: MIT
 * Checks a stage against the reach of generated code's offsets, and the room on its stack.
 */
#include "gallium/draw/ink_draw_call.h"

#include "gallium/state/ink_state.h"
#include "geometry/tessellation/ink_patches.h"
#include "runtime/ink_stack.h"

const char *
ink_find_excess(const struct ink_context *context, enum pipe_shader_type stage)
{
   const struct ink_shader_state *state = &context->state.stages[stage];
   const unsigned lanes = context->screen->options.lanes;
   if (!state->shader)
      return NULL;
   if (ink_array_stack_bytes(state->shader, lanes) > INK_STACK_SHADER_BYTES)
      return "a draw whose shader has too large an array";
   if (state->shader->patch.frame_words > INK_MAX_PATCH_FRAME_WORDS)
      return "a draw whose control shader keeps too many values across a barrier";

   u_foreach_bit64(i, state->shader->storage.images) {
      struct pipe_resource *resource = state->images[i].resource;
      if (resource && ink_resource(resource)->image.size > UINT32_MAX)
         return "a draw that uses too large an image";
   }
   return NULL;
}
