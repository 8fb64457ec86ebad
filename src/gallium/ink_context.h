/* SPDX-License-Identifier: MIT
 * The context: the state that is bound, what has been derived from it, and the frames in work.
 */
#ifndef INK_CONTEXT_H
#define INK_CONTEXT_H

#include "gallium/ink_resource.h"
#include "gallium/ink_screen.h"
#include "geometry/ink_draw.h"
#include "pipe/p_context.h"
#include "runtime/ink_reserve.h"

enum ink_dirty {
   INK_DIRTY_PIPELINE = 1 << 0,
   INK_DIRTY_CONSTANTS = 1 << 1, /* with the fragment shader's bindings */
   INK_DIRTY_VERTEX_BINDINGS = 1 << 2,
   INK_DIRTY_STREAMS = 1 << 3,
   INK_DIRTY_FRAME = 1 << 4, /* the frame does not yet know the pipeline */
   INK_DIRTY_ALL = (1 << 5) - 1,
};

/* A scene, with what must stay alive until it has been drawn. */
struct ink_frame {
   struct ink_scene scene;
   struct hash_table *resources; /* to how the scene uses each */
   struct hash_table *codes;     /* to the number of programs that use each */
   unsigned programs;            /* that the codes belong to */
   bool recording;
   uint64_t ticket;
};

struct ink_vertex_elements {
   unsigned count;
   struct pipe_vertex_element elements[PIPE_MAX_ATTRIBS];
};

struct ink_shader_state {
   const struct ink_shader *shader;
   struct pipe_constant_buffer buffers[LP_MAX_TGSI_CONST_BUFFERS];
   struct {
      void *data;
      unsigned room;
   } user_constants[LP_MAX_TGSI_CONST_BUFFERS];
   struct pipe_sampler_view *views[INK_MAX_TEXTURES];
   struct pipe_sampler_state *samplers[INK_MAX_TEXTURES];
};

struct ink_state {
   struct pipe_blend_state *blend;
   struct pipe_depth_stencil_alpha_state *depth_stencil;
   struct pipe_rasterizer_state *rasterizer;
   struct ink_vertex_elements *elements;
   struct ink_shader_state stages[PIPE_SHADER_FRAGMENT + 1];

   struct pipe_vertex_buffer vertex_buffers[PIPE_MAX_ATTRIBS];
   unsigned vertex_buffer_count;
   uint32_t user_vertex_buffers;

   struct pipe_framebuffer_state framebuffer;
   unsigned samples, layers;
   struct pipe_viewport_state viewport;
   struct pipe_scissor_state scissor;
   struct pipe_blend_color blend_color;
   struct pipe_stencil_ref stencil_reference;
   struct pipe_poly_stipple polygon_stipple;
   unsigned sample_mask;

   struct pipe_stream_output_target *stream_targets[PIPE_MAX_SO_BUFFERS];
   unsigned stream_target_count;

   struct ink_query *occlusion_query;
   unsigned primitive_queries; /* that count the generated ones */
   bool queries_paused;
   struct pipe_query *condition;
   bool condition_skips_on;
   enum pipe_render_cond_flag condition_mode;
};

/* What a draw's mode means for the pipeline. */
struct ink_input_kind {
   enum ink_class class;
   bool has_edge_flags;
};

/* A pipeline, with the code that it points into. */
struct ink_program {
   struct ink_pipeline pipeline;
   struct ink_code *codes[INK_MAX_VARIANTS_AT_ONCE];
   unsigned code_count;
   struct ink_input_kind input_kind;
   struct ink_element_key elements[PIPE_MAX_ATTRIBS];
   bool shades_fragments_early;
   unsigned used_attachments, written_attachments, sampled_attachments;
};

struct ink_context {
   struct pipe_context base;
   struct ink_screen *screen;
   struct blitter_context *blitter;
   struct ink_stats *stats; /* NULL unless asked for */
   void (*on_no_memory)(void *data, const char *what);
   void *on_no_memory_data;
   const char *last_refusal;

   struct ink_state state;
   unsigned dirty;
   struct ink_program program;
   struct ink_vertex_input input;
   const struct ink_constants *constants; /* in the frame */

   struct ink_front_end *front_end;
   struct ink_block_store blocks;

   /* One records while the other may still be being drawn. */
   struct ink_frame frames[2], *frame;
   uint64_t flushes, last_ticket;
   uint64_t bytes_at_last_count; /* ink_image_bytes_ever(), when orphans were last counted */
   uint64_t drawn_flushes;       /* those known to have ended */

   uint64_t primitives_generated, primitives_written;
};

static inline struct ink_context *
ink_context(struct pipe_context *context)
{
   return (struct ink_context *)context;
}

/* The stage whose outputs are rasterized. */
static inline const struct ink_shader *
ink_last_vertex_shader(const struct ink_state *state)
{
   const struct ink_shader *geometry = state->stages[PIPE_SHADER_GEOMETRY].shader;
   return geometry ? geometry : state->stages[PIPE_SHADER_VERTEX].shader;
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
   return state->stream_target_count || state->primitive_queries;
}

void ink_init_stream_output_functions(struct pipe_context *context);
void ink_init_state_functions(struct pipe_context *context);
void ink_init_shader_functions(struct pipe_context *context);
void ink_init_view_functions(struct pipe_context *context);
void ink_init_transfer_functions(struct pipe_context *context);
void ink_init_query_functions(struct pipe_context *context);
void ink_init_clear_functions(struct pipe_context *context);
void ink_init_blit_functions(struct pipe_context *context);
void ink_init_draw_functions(struct pipe_context *context);
void ink_init_flush_functions(struct pipe_context *context);

bool ink_frames_init(struct ink_context *context);
void ink_frames_finish(struct ink_context *context);

/* These three fail only for want of memory. */
bool ink_frame_begin(struct ink_context *context);
bool ink_frame_read(struct ink_context *context, struct pipe_resource *resource);
bool ink_frame_keep_program(struct ink_context *context);

void ink_flush(struct ink_context *context, const char *reason);
void ink_finish(struct ink_context *context, const char *reason);

/* Finishes if the scenes keep too much memory alive. For the start of any command that adds some.
 */
void ink_limit_memory(struct ink_context *context);

/* Waits for just the work that keeps the CPU from reading the resource, or from writing it. */
void ink_sync_resource(struct ink_context *context, struct ink_resource *resource, bool writes,
                       const char *reason);

/* Raises GL_OUT_OF_MEMORY. */
void ink_report_no_memory(struct ink_context *context, const char *what);

/* The same for a limit of the driver's, which also gets a line on stderr unless it is a repeat. */
void ink_report_refusal(struct ink_context *context, const char *what);

/* From ink_alloc_vital(), and a copy of `model` unless that is NULL. A failure is reported. */
void *ink_new_object(struct pipe_context *context, const void *model, size_t size);

/* Builds the keys for the bound state, and finds their code. */
bool ink_update_program(struct ink_context *context, struct ink_input_kind input,
                        enum ink_effort effort);
void ink_release_program(struct ink_program *program);

void ink_update_streams(struct ink_context *context);
void ink_fill_constants(const struct ink_context *context, struct ink_constants *constants);

/* Readies a stage's textures for the front end, which reads them at once. It may flush. */
void ink_sync_textures(struct ink_context *context, enum pipe_shader_type stage);

/* The attachments that the fragment shader's textures overlap, a bit each. */
unsigned ink_sampled_attachments(const struct ink_state *state);

/* Describes a stage's buffers and textures, in the frame's memory. */
bool ink_record_bindings(struct ink_context *context, enum pipe_shader_type stage,
                         struct ink_bindings *bindings);
void ink_texture_key(const struct ink_shader_state *stage, unsigned unit,
                     struct lp_sampler_static_state *key);

/* Waits until the targets can be written. It may flush. */
void ink_sync_stream_targets(struct ink_context *context);
bool ink_stream_out(struct ink_context *context, const struct ink_draw *draw);
uint32_t ink_captured_vertices(const struct pipe_stream_output_target *target);

/* Where a draw adds its samples, or NULL. */
atomic_uint_fast64_t *ink_sample_counter(struct ink_context *context);
bool ink_condition_allows(struct ink_context *context);

#endif
