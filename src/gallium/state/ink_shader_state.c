/* SPDX-License-Identifier: MIT
 * Shaders, and the buffers, textures and samplers bound to them.
 */
#include "gallium/state/ink_state.h"

#include "gallium/context/ink_context.h"
#include "jit/shader/ink_create_shader.h"
#include "nir/tgsi_to_nir.h"
#include "util/log.h"
#include "util/u_inlines.h"

#define QUOTED(number) #number
#define TOO_LARGE(mib) "a shader's local arrays may take no more than " QUOTED(mib) " MiB\n"

/* A message makes the program fail to link. */
static void *
create_shader(struct pipe_context *context, const struct pipe_shader_state *state)
{
   nir_shader *nir = state->type == PIPE_SHADER_IR_NIR
                        ? state->ir.nir
                        : tgsi_to_nir(state->tokens, context->screen, false);
   if (!ink_has_room_for_arrays(nir)) {
      if (state->report_compile_error)
         ((struct pipe_shader_state *)state)->error_message = strdup(TOO_LARGE(INK_MAX_ARRAY_MIB));
      ralloc_free(nir);
      return NULL;
   }

   struct ink_shader *shader = ink_prepare_shader(nir);
   if (!shader)
      ink_report_no_memory(ink_context(context), "a shader");
   else if (ink_context(context)->screen->options.debug & INK_DEBUG_NIR)
      nir_print_shader(shader->nir, mesa_log_get_file());
   return shader;
}

static void *
create_compute_shader(struct pipe_context *context, const struct pipe_compute_state *state)
{
   struct pipe_shader_state shader = {.type = state->ir_type,
                                      .report_compile_error = state->report_compile_error};
   if (state->ir_type == PIPE_SHADER_IR_NIR)
      shader.ir.nir = (nir_shader *)state->prog;
   else
      shader.tokens = state->prog;
   void *created = create_shader(context, &shader);
   ((struct pipe_compute_state *)state)->error_message = shader.error_message;
   return created;
}

/* Code is found by a shader's hash, so none of it has to go with the shader. */
static void
delete_shader(struct pipe_context *context, void *shader)
{
   struct ink_state *state = &ink_context(context)->state;
   if (state->stages[PIPE_SHADER_COMPUTE].shader == shader)
      state->stages[PIPE_SHADER_COMPUTE].shader = NULL;
   ink_shader_destroy(shader);
}

static struct ink_shader_state *
change(struct pipe_context *context, enum pipe_shader_type stage, unsigned dirty)
{
   if (stage != PIPE_SHADER_COMPUTE)
      ink_context(context)->dirty |=
         dirty | (stage == PIPE_SHADER_FRAGMENT ? INK_DIRTY_CONSTANTS : INK_DIRTY_VERTEX_BINDINGS);
   return &ink_context(context)->state.stages[stage];
}

static void
bind_vertex_shader(struct pipe_context *context, void *shader)
{
   change(context, PIPE_SHADER_VERTEX, INK_DIRTY_PIPELINE)->shader = shader;
}

static void
bind_control_shader(struct pipe_context *context, void *shader)
{
   change(context, PIPE_SHADER_TESS_CTRL, INK_DIRTY_PIPELINE)->shader = shader;
}

static void
bind_evaluation_shader(struct pipe_context *context, void *shader)
{
   change(context, PIPE_SHADER_TESS_EVAL, INK_DIRTY_PIPELINE)->shader = shader;
}

static void
bind_geometry_shader(struct pipe_context *context, void *shader)
{
   change(context, PIPE_SHADER_GEOMETRY, INK_DIRTY_PIPELINE)->shader = shader;
}

static void
bind_fragment_shader(struct pipe_context *context, void *shader)
{
   change(context, PIPE_SHADER_FRAGMENT, INK_DIRTY_PIPELINE)->shader = shader;
}

static void
bind_compute_shader(struct pipe_context *context, void *shader)
{
   change(context, PIPE_SHADER_COMPUTE, 0)->shader = shader;
}

static void
set_constant_buffer(struct pipe_context *context, enum pipe_shader_type stage, uint index,
                    bool take_ownership, const struct pipe_constant_buffer *buffer)
{
   if (stage > PIPE_SHADER_COMPUTE)
      return;

   struct ink_shader_state *state = change(context, stage, 0);
   assert(index < ARRAY_SIZE(state->buffers));
   struct pipe_constant_buffer *bound = &state->buffers[index];
   util_copy_constant_buffer(bound, buffer, take_ownership);
   if (!bound->user_buffer)
      return;

   /* The caller's memory is ours only during this call. */
   void **copy = &state->user_constants[index].data;
   if (bound->buffer_size > state->user_constants[index].room) {
      ink_free_vital(*copy);
      *copy = ink_new_object(context, NULL, bound->buffer_size);
      state->user_constants[index].room = *copy ? bound->buffer_size : 0;
   }
   bound->user_buffer = *copy ? memcpy(*copy, bound->user_buffer, bound->buffer_size) : NULL;
}

static void
bind_samplers(struct pipe_context *context, enum pipe_shader_type stage, unsigned first,
              unsigned count, void **samplers)
{
   assert(first + count <= INK_MAX_TEXTURES);
   for (unsigned i = 0; stage <= PIPE_SHADER_COMPUTE && i < count; i++)
      change(context, stage, INK_DIRTY_PIPELINE)->samplers[first + i] =
         samplers ? samplers[i] : NULL;
}

static void
set_sampler_views(struct pipe_context *context, enum pipe_shader_type stage, unsigned first,
                  unsigned count, unsigned trailing, bool take_ownership,
                  struct pipe_sampler_view **views)
{
   if (stage > PIPE_SHADER_COMPUTE)
      return;

   struct ink_shader_state *state = change(context, stage, INK_DIRTY_PIPELINE);
   for (unsigned i = 0; i < count + trailing && first + i < INK_MAX_TEXTURES; i++) {
      struct pipe_sampler_view *view = views && i < count ? views[i] : NULL;
      pipe_sampler_view_reference(&state->views[first + i], take_ownership ? NULL : view);
      state->views[first + i] = view;
   }
}

void
ink_init_shader_functions(struct pipe_context *context)
{
   context->create_vs_state = context->create_gs_state = context->create_fs_state = create_shader;
   context->delete_vs_state = context->delete_gs_state = context->delete_fs_state = delete_shader;
   context->bind_vs_state = bind_vertex_shader;
   context->create_tcs_state = context->create_tes_state = create_shader;
   context->delete_tcs_state = context->delete_tes_state = delete_shader;
   context->bind_tcs_state = bind_control_shader;
   context->bind_tes_state = bind_evaluation_shader;
   context->bind_gs_state = bind_geometry_shader;
   context->bind_fs_state = bind_fragment_shader;
   context->create_compute_state = create_compute_shader;
   context->delete_compute_state = delete_shader;
   context->bind_compute_state = bind_compute_shader;
   context->set_constant_buffer = set_constant_buffer;
   context->bind_sampler_states = bind_samplers;
   context->set_sampler_views = set_sampler_views;
}
