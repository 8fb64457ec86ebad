/* SPDX-License-Identifier: MIT
 * The state that Gallium has bound to a context, as it was given.
 */
#ifndef INK_BOUND_STATE_H
#define INK_BOUND_STATE_H

#include "jit/shader/ink_shader.h"
#include "pipe/p_state.h"
#include "tile/ink_scene.h"

struct ink_blend_object {
   struct pipe_blend_state state;
   uint64_t digest;
};

struct ink_depth_stencil_object {
   struct pipe_depth_stencil_alpha_state state;
   uint64_t digest;
};

struct ink_rasterizer_object {
   struct pipe_rasterizer_state state;
   uint64_t digest;
};

struct ink_vertex_elements {
   uint64_t digest;
   unsigned count;
   struct pipe_vertex_element elements[PIPE_MAX_ATTRIBS];
};

struct ink_shader_state {
   const struct ink_shader *shader;
   struct pipe_constant_buffer buffers[INK_MAX_UNIFORM_BUFFERS];
   struct {
      void *data;
      unsigned room;
   } user_constants[INK_MAX_UNIFORM_BUFFERS];
   struct pipe_sampler_view *views[INK_MAX_TEXTURES];
   struct pipe_sampler_state *samplers[INK_MAX_TEXTURES];
   struct pipe_shader_buffer storage_buffers[INK_MAX_STORAGE_BUFFERS];
   struct pipe_image_view images[INK_MAX_IMAGES];
};

/* The stages that a draw has; compute comes after them. */
#define INK_DRAW_STAGES (PIPE_SHADER_FRAGMENT + 1)

struct ink_state {
   /* The first three each start one of the objects above. */
   struct pipe_blend_state *blend;
   struct pipe_depth_stencil_alpha_state *depth_stencil;
   struct pipe_rasterizer_state *rasterizer;
   struct ink_vertex_elements *elements;
   struct ink_shader_state stages[PIPE_SHADER_COMPUTE + 1];

   struct pipe_vertex_buffer vertex_buffers[PIPE_MAX_ATTRIBS];
   unsigned vertex_buffer_count;
   uint32_t user_vertex_buffers;

   struct pipe_framebuffer_state framebuffer;
   unsigned samples, layers;
   unsigned view; /* that is being drawn, where the framebuffer has several */
   struct pipe_viewport_state viewports[PIPE_MAX_VIEWPORTS];
   struct pipe_scissor_state scissors[PIPE_MAX_VIEWPORTS];
   struct pipe_blend_color blend_color;
   struct pipe_stencil_ref stencil_reference;
   struct pipe_poly_stipple polygon_stipple;
   unsigned sample_mask;
   unsigned patch_vertices;

   struct pipe_stream_output_target *stream_targets[PIPE_MAX_SO_BUFFERS];
   unsigned stream_target_count;
   struct pipe_face_sink *face_sink; /* takes the rasterizer's place, for feedback and selection */

   struct ink_query *occlusion_query, *fragment_query;
   unsigned geometry_queries; /* that read the front end's counters */
   bool queries_paused;
   bool keeps_history;
   struct pipe_query *condition;
   bool condition_skips_on;
   enum pipe_render_cond_flag condition_mode;
};

/* The stage that makes the vertices of faces. */
static inline enum pipe_shader_type
ink_face_stage(const struct ink_state *state)
{
   return state->stages[PIPE_SHADER_TESS_EVAL].shader ? PIPE_SHADER_TESS_EVAL : PIPE_SHADER_VERTEX;
}

/* The stage whose outputs are rasterized. */
static inline const struct ink_shader *
ink_last_vertex_shader(const struct ink_state *state)
{
   const struct ink_shader *geometry = state->stages[PIPE_SHADER_GEOMETRY].shader;
   return geometry ? geometry : state->stages[ink_face_stage(state)].shader;
}

/* By a scene's numbering of attachments. NULL for none. */
static inline const struct pipe_surface *
ink_attached_surface(const struct pipe_framebuffer_state *fb, unsigned index)
{
   return index == INK_DEPTH_ATTACHMENT ? fb->zsbuf
          : index < fb->nr_cbufs        ? fb->cbufs[index]
                                        : NULL;
}

static inline bool
ink_captures(const struct ink_state *state)
{
   return state->stream_target_count && ink_last_vertex_shader(state)->captured.count;
}

static inline bool
ink_picks_viewport(const struct ink_state *state)
{
   return ink_shader_writes(ink_last_vertex_shader(state), VARYING_SLOT_VIEWPORT);
}

static inline bool
ink_front_end_has_side_effects(const struct ink_state *state)
{
   bool any = false;
   for (unsigned i = 0; i < PIPE_SHADER_FRAGMENT; i++)
      any |= state->stages[i].shader && state->stages[i].shader->has_side_effects;
   return any;
}

static inline bool
ink_rasterizes(const struct ink_state *state)
{
   return !state->rasterizer->rasterizer_discard && !state->face_sink;
}

/* Whether a draw leaves no trace, so that none of its shaders need run. */
static inline bool
ink_draws_nothing(const struct ink_state *state)
{
   return state->rasterizer->rasterizer_discard && !state->face_sink && !state->geometry_queries &&
          !ink_captures(state) && !ink_front_end_has_side_effects(state);
}

#endif
