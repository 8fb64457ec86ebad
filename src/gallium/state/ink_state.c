/* SPDX-License-Identifier: MIT
 * The fixed-function state: kept as Gallium gives it, and turned into keys and constants at a draw.
 */
#include "gallium/state/ink_state.h"

#include "gallium/context/ink_context.h"
#include "util/u_framebuffer.h"
#include "util/u_helpers.h"

static struct ink_state *
change(struct pipe_context *context, unsigned dirty)
{
   ink_context(context)->dirty |= dirty;
   return &ink_context(context)->state;
}

static void *
create_blend(struct pipe_context *context, const struct pipe_blend_state *state)
{
   struct ink_blend_object object = {*state};
   ink_digest_blend(&object);
   return ink_new_object(context, &object, sizeof(object));
}

static void *
create_depth_stencil(struct pipe_context *context,
                     const struct pipe_depth_stencil_alpha_state *state)
{
   struct ink_depth_stencil_object object = {*state};
   ink_digest_depth_stencil(&object);
   return ink_new_object(context, &object, sizeof(object));
}

static void *
create_rasterizer(struct pipe_context *context, const struct pipe_rasterizer_state *state)
{
   struct ink_rasterizer_object object = {*state};
   ink_digest_rasterizer(&object);
   return ink_new_object(context, &object, sizeof(object));
}

static void *
create_sampler(struct pipe_context *context, const struct pipe_sampler_state *state)
{
   return ink_new_object(context, state, sizeof(*state));
}

static void *
create_elements(struct pipe_context *context, unsigned count,
                const struct pipe_vertex_element *elements)
{
   assert(count <= PIPE_MAX_ATTRIBS);
   struct ink_vertex_elements *state = ink_new_object(context, NULL, sizeof(*state));
   if (state && count) {
      state->count = count;
      memcpy(state->elements, elements, count * sizeof(*elements));
      ink_digest_elements(state);
   }
   return state;
}

static void
delete_state(struct pipe_context *context, void *state)
{
   ink_free_vital(state);
}

/* A sampler may stay bound to a unit that no shader uses. */
static void
delete_sampler(struct pipe_context *context, void *sampler)
{
   struct ink_state *state = &ink_context(context)->state;
   for (unsigned stage = 0; stage < ARRAY_SIZE(state->stages); stage++) {
      for (unsigned unit = 0; unit < INK_MAX_TEXTURES; unit++) {
         if (state->stages[stage].samplers[unit] == sampler)
            state->stages[stage].samplers[unit] = NULL;
      }
   }
   ink_free_vital(sampler);
}

static void
bind_blend(struct pipe_context *context, void *state)
{
   change(context, INK_DIRTY_PIPELINE)->blend = state;
}

static void
bind_depth_stencil(struct pipe_context *context, void *state)
{
   change(context, INK_DIRTY_PIPELINE)->depth_stencil = state;
}

static void
bind_rasterizer(struct pipe_context *context, void *state)
{
   change(context, INK_DIRTY_PIPELINE)->rasterizer = state;
}

static void
bind_elements(struct pipe_context *context, void *state)
{
   change(context, INK_DIRTY_PIPELINE)->elements = state;
}

static void
set_vertex_buffers(struct pipe_context *context, unsigned count,
                   const struct pipe_vertex_buffer *buffers)
{
   assert(count <= PIPE_MAX_ATTRIBS);
   struct ink_state *state = change(context, INK_DIRTY_STREAMS);
   util_set_vertex_buffers_count(state->vertex_buffers, &state->vertex_buffer_count, buffers, count,
                                 true);

   uint32_t user = 0;
   for (unsigned i = 0; i < count; i++)
      user |= (uint32_t)buffers[i].is_user_buffer << i;
   if (user != state->user_vertex_buffers)
      change(context, INK_DIRTY_PIPELINE)->user_vertex_buffers = user;
}

/* The layers that every attachment has. */
static unsigned
common_layers(const struct pipe_framebuffer_state *fb)
{
   unsigned layers = MAX2(util_framebuffer_get_num_layers(fb), 1);
   for (unsigned i = 0; i <= fb->nr_cbufs; i++) {
      const struct pipe_surface *surface = i < fb->nr_cbufs ? fb->cbufs[i] : fb->zsbuf;
      if (surface)
         layers = MIN2(layers, surface->u.tex.last_layer - surface->u.tex.first_layer + 1u);
   }
   return layers;
}

static void
set_framebuffer(struct pipe_context *context, const struct pipe_framebuffer_state *framebuffer)
{
   if (util_framebuffer_state_equal(&ink_context(context)->state.framebuffer, framebuffer))
      return;

   ink_queue_leave_scene(&ink_context(context)->queue);
   struct ink_state *state = change(context, INK_DIRTY_PIPELINE);
   util_copy_framebuffer_state(&state->framebuffer, framebuffer);
   state->samples = util_framebuffer_get_num_samples(framebuffer);
   state->layers = common_layers(framebuffer);
}

static void
set_viewports(struct pipe_context *context, unsigned first, unsigned count,
              const struct pipe_viewport_state *viewports)
{
   assert(first + count <= PIPE_MAX_VIEWPORTS);
   memcpy(&change(context, INK_DIRTY_CONSTANTS)->viewports[first], viewports,
          count * sizeof(*viewports));
}

static void
set_scissors(struct pipe_context *context, unsigned first, unsigned count,
             const struct pipe_scissor_state *scissors)
{
   assert(first + count <= PIPE_MAX_VIEWPORTS);
   memcpy(&change(context, INK_DIRTY_CONSTANTS)->scissors[first], scissors,
          count * sizeof(*scissors));
}

static void
set_default_levels(struct pipe_context *context, const float outer[4], const float inner[2])
{
   float *levels = ink_context(context)->input.default_levels;
   memcpy(&levels[INK_PATCH_OUTER_LEVELS], outer, 4 * sizeof(*outer));
   memcpy(&levels[INK_PATCH_INNER_LEVELS], inner, 2 * sizeof(*inner));
}

static void
set_patch_vertices(struct pipe_context *context, uint8_t count)
{
   ink_context(context)->state.patch_vertices = count;
}

static void
set_face_sink(struct pipe_context *context, struct pipe_face_sink *sink)
{
   ink_context(context)->state.face_sink = sink;
}

static void
set_blend_color(struct pipe_context *context, const struct pipe_blend_color *color)
{
   change(context, INK_DIRTY_CONSTANTS)->blend_color = *color;
}

static void
set_stencil_reference(struct pipe_context *context, const struct pipe_stencil_ref reference)
{
   change(context, INK_DIRTY_CONSTANTS)->stencil_reference = reference;
}

static void
set_polygon_stipple(struct pipe_context *context, const struct pipe_poly_stipple *stipple)
{
   change(context, INK_DIRTY_CONSTANTS)->polygon_stipple = *stipple;
}

static void
set_sample_mask(struct pipe_context *context, unsigned mask)
{
   change(context, INK_DIRTY_CONSTANTS)->sample_mask = mask;
}

/* The state tracker turns user planes into distances that the shaders write. */
static void
set_clip_planes(struct pipe_context *context, const struct pipe_clip_state *planes)
{
}

void
ink_init_state_functions(struct pipe_context *context)
{
   context->create_blend_state = create_blend;
   context->create_depth_stencil_alpha_state = create_depth_stencil;
   context->create_rasterizer_state = create_rasterizer;
   context->create_sampler_state = create_sampler;
   context->create_vertex_elements_state = create_elements;

   context->bind_blend_state = bind_blend;
   context->bind_depth_stencil_alpha_state = bind_depth_stencil;
   context->bind_rasterizer_state = bind_rasterizer;
   context->bind_vertex_elements_state = bind_elements;

   context->delete_blend_state = context->delete_depth_stencil_alpha_state = delete_state;
   context->delete_rasterizer_state = context->delete_vertex_elements_state = delete_state;
   context->delete_sampler_state = delete_sampler;

   context->set_vertex_buffers = set_vertex_buffers;
   context->set_framebuffer_state = set_framebuffer;
   context->set_viewport_states = set_viewports;
   context->set_scissor_states = set_scissors;
   context->set_tess_state = set_default_levels;
   context->set_patch_vertices = set_patch_vertices;
   context->set_face_sink = set_face_sink;
   context->set_blend_color = set_blend_color;
   context->set_stencil_ref = set_stencil_reference;
   context->set_polygon_stipple = set_polygon_stipple;
   context->set_sample_mask = set_sample_mask;
   context->set_clip_state = set_clip_planes;
}
