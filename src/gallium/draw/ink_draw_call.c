/* SPDX-License-Identifier: MIT
 * A draw call: brings derived state up to date, and runs the front end.
 *
 * Bound state leads to a program, and then to constants and bindings, which are recorded in the
 * scene's memory. A dirty bit marks each step that is out of date. A flush takes the recorded state
 * with it, and a large draw flushes in its middle, so the state is recorded again before each
 * stretch of the draw. Invariant: whatever may flush the open scene comes before it is opened,
 * never between that and the front end.
 */
#include "gallium/draw/ink_draw_call.h"

#include "gallium/context/ink_context.h"
#include "gallium/state/ink_state.h"
#include "gallium/state/ink_storage_state.h"
#include "runtime/ink_stack.h"
#include "tile/ink_pixel_history.h"
#include "util/u_draw.h"
#include "util/u_inlines.h"
#include "util/u_prim.h"

/* In vertices. */
#define LARGE_DRAW 100000

static enum ink_class
class_of(enum mesa_prim mode)
{
   const enum mesa_prim reduced = u_reduced_prim(mode);
   return reduced == MESA_PRIM_POINTS  ? INK_POINTS
          : reduced == MESA_PRIM_LINES ? INK_LINES
                                       : INK_TRIANGLES;
}

/* Patches need an evaluation shader, which takes nothing else. */
static bool
suits_shaders(const struct ink_state *state, enum mesa_prim mode)
{
   if (!state->stages[PIPE_SHADER_TESS_EVAL].shader)
      return mode != MESA_PRIM_PATCHES;
   return mode == MESA_PRIM_PATCHES && state->patch_vertices >= 1 &&
          state->patch_vertices <= INK_MAX_PATCH_VERTICES;
}

static bool
is_complete(const struct ink_state *state)
{
   return state->blend && state->depth_stencil && state->rasterizer && state->elements &&
          state->stages[PIPE_SHADER_VERTEX].shader && state->stages[PIPE_SHADER_FRAGMENT].shader;
}

static bool
suits_input(const struct ink_program *program, struct ink_input_kind input)
{
   return program->input_kind.class == input.class &&
          program->input_kind.has_sink == input.has_sink &&
          program->input_kind.reads_exactly == input.reads_exactly &&
          (!program->pipeline.polygon.unfilled ||
           program->input_kind.has_edge_flags == input.has_edge_flags);
}

static bool
update_program(struct ink_context *context, const struct ink_draw *draw)
{
   const struct ink_state *state = &context->state;
   const enum mesa_prim mode = ink_rasterized_mode(state, draw->elements.mode);
   struct ink_input_kind input = {class_of(mode), ink_has_edge_flags(mode), draw->face_sink != NULL,
                                  context->screen->has_pinned_memory};
   if (!(context->dirty & INK_DIRTY_PIPELINE) && suits_input(context->program, input))
      return true;

   input.has_edge_flags &= state->rasterizer->fill_front != PIPE_POLYGON_MODE_FILL ||
                           state->rasterizer->fill_back != PIPE_POLYGON_MODE_FILL;
   struct ink_program *program =
      ink_find_program(&context->programs, state, input, context->screen);
   if (!program)
      return false;

   ink_release_program(context->program);
   context->program = program;
   context->sampled = ink_sampled_attachments(state);
   context->dirty = INK_DIRTY_ALL & ~INK_DIRTY_PIPELINE;
   return true;
}

static const struct ink_pixel_history *
record_history(struct ink_context *context)
{
   const struct ink_named_framebuffer *name = &context->queue.open->name;
   struct ink_pixel_history *history =
      ink_scene_record(ink_open_scene(&context->queue), sizeof(*history));
   if (!history)
      return NULL;

   *history =
      (struct ink_pixel_history){name->account, name->pixel[0], name->pixel[1], context->draws};
   for (unsigned i = 0; i < INK_ATTACHMENTS; i++) {
      const struct pipe_surface *surface = ink_attached_surface(&context->state.framebuffer, i);
      history->formats[i] = surface ? surface->format : PIPE_FORMAT_NONE;
   }
   return history;
}

static bool
record_constants(struct ink_context *context)
{
   const unsigned viewports = ink_picks_viewport(&context->state) ? PIPE_MAX_VIEWPORTS : 1;
   struct ink_constants *constants =
      ink_scene_record(ink_open_scene(&context->queue), viewports * sizeof(*constants));
   if (!constants)
      return false;

   ink_fill_constants(context, 0, constants);
   context->constants = constants;
   if (!ink_record_bindings(context, PIPE_SHADER_FRAGMENT, &constants->fragment))
      return false;
   if (context->state.keeps_history) {
      constants->history = record_history(context);
      if (!constants->history)
         return false;
   }

   for (unsigned i = 1; i < viewports; i++) {
      ink_fill_constants(context, i, &constants[i]);
      constants[i].fragment = constants->fragment;
      constants[i].history = constants->history;
   }
   return true;
}

static bool
record_vertex_bindings(struct ink_context *context)
{
   for (unsigned stage = 0; stage < PIPE_SHADER_FRAGMENT; stage++) {
      if (!ink_record_bindings(context, stage, &context->input.bindings[stage]))
         return false;
   }
   return true;
}

/* Why the draw cannot join the open scene, or NULL. */
static const char *
find_conflict(const struct ink_context *context)
{
   const struct ink_submission *open = context->queue.open;
   if (ink_scene_conflicts(&open->scene, context->sampled.surely, context->sampled.perhaps,
                           context->program->written_attachments, open->has_barrier))
      return "an attachment is sampled";
   if (context->state.stages[PIPE_SHADER_FRAGMENT].shader->has_side_effects &&
       ink_store_follows_load(context))
      return "a store follows a load";
   return NULL;
}

static bool
open_scene(struct ink_context *context)
{
   struct ink_queue *queue = &context->queue;
   for (unsigned stage = 0;
        context->program->pipeline.reads_resources && stage < PIPE_SHADER_FRAGMENT; stage++)
      ink_sync_textures(context, stage);
   if (context->program->shades_fragments_early)
      ink_sync_textures(context, PIPE_SHADER_FRAGMENT);
   if (!ink_queue_open(queue, &context->state))
      return false;

   const char *conflict = find_conflict(context);
   if (conflict)
      ink_flush_scene(queue, queue->open, conflict);
   return ink_queue_open(queue, &context->state);
}

/* Puts in the scene whatever the draw needs and the scene does not have yet. */
static bool
record_state(struct ink_context *context, struct ink_draw *draw)
{
   if (!open_scene(context))
      return false;

   unsigned dirty = context->recorded_in == context->queue.epoch ? context->dirty : INK_DIRTY_ALL;
   for (unsigned stage = 0; stage < INK_DRAW_STAGES; stage++) {
      if (context->state.stages[stage].shader && ink_bindings_are_stale(context, stage))
         dirty |= stage == PIPE_SHADER_FRAGMENT ? INK_DIRTY_CONSTANTS : INK_DIRTY_VERTEX_BINDINGS;
   }
   context->dirty = dirty & ~INK_DIRTY_PIPELINE;

   if (((dirty & INK_DIRTY_SCENE) && !ink_queue_keep_program(&context->queue, context->program)) ||
       ((dirty & INK_DIRTY_CONSTANTS) && !record_constants(context)) ||
       ((dirty & INK_DIRTY_VERTEX_BINDINGS) && !record_vertex_bindings(context)))
      return false;
   if (dirty & INK_DIRTY_STREAMS)
      ink_update_streams(context);

   context->dirty = 0;
   context->recorded_in = context->queue.epoch;
   draw->scene = ink_open_scene(&context->queue);
   draw->scene->sampled |= context->sampled.surely;
   draw->scene->perhaps_sampled |= context->sampled.perhaps;
   draw->samples_target = context->sampled.perhaps != 0;
   draw->constants = context->constants;
   draw->passed_samples = ink_count_samples(context);
   draw->watch = context->program->needs_watch ? ink_queue_watch(&context->queue) : NULL;
   return draw->watch || !context->program->needs_watch;
}

/* Roughly, for each invocation. Nothing tells how long a loop runs. */
static float
guess_nanoseconds(const struct ink_shader *shader)
{
   return (1 + (float)shader->cost / 16) * (shader->has_loops ? 1000.0f : 1);
}

static bool
run_front_end(struct ink_context *context, struct ink_draw *draw)
{
   draw->vertex_nanoseconds = 8 + guess_nanoseconds(ink_last_vertex_shader(&context->state));
   draw->pixel_nanoseconds = guess_nanoseconds(context->state.stages[PIPE_SHADER_FRAGMENT].shader);
   ink_draw_begin(context->queue.front_end, draw);
   for (;;) {
      const int64_t start = ink_stats_clock(context->stats);
      if (!record_state(context, draw))
         return false;
      ink_stats_add_since(context->stats, INK_TIME_SERIAL, start);

      const enum ink_draw_status status = ink_draw_continue(context->queue.front_end);
      if (status != INK_DRAW_SCENE_FULL)
         return status == INK_DRAW_DONE;

      /* Waiting lets the next scene reuse this one's memory, which is still in cache. */
      ink_finish(&context->queue, "the scene is full");
   }
}

static bool
run(struct ink_context *context, struct ink_draw *draw)
{
   ink_limit_memory(&context->queue);
   if (!update_program(context, draw))
      return false;
   draw->pipeline = &context->program->pipeline;
   draw->is_first = !context->program->has_drawn;
   context->program->has_drawn = true;
   if (ink_draw_cost(&draw->elements) > LARGE_DRAW)
      ink_count_large_draw(context->program);

   context->queue.watchdog.draws += context->program->needs_watch;
   if (!ink_captures(&context->state))
      return run_front_end(context, draw);

   struct ink_capture capture;
   draw->capture = &capture;
   const bool complete = ink_begin_capture(context, &capture) && run_front_end(context, draw);
   ink_end_capture(context, &capture);
   draw->capture = NULL;
   return complete;
}

struct attempt {
   struct ink_context *context;
   struct ink_draw *draw;
   bool complete;
};

static void
run_attempt(void *data)
{
   struct attempt *attempt = data;
   struct ink_context *context = attempt->context;
   const unsigned views = util_last_bit(context->state.framebuffer.viewmask | 1);
   attempt->complete = true;
   for (unsigned view = 0; attempt->complete && view < views; view++) {
      context->dirty |= view == context->state.view ? 0 : INK_DIRTY_CONSTANTS;
      context->state.view = view;
      attempt->complete = run(context, attempt->draw);
   }
}

/* The constants name the account, and for a history the draw. */
static void
run_on_account(void *data)
{
   struct ink_context *context = ((struct attempt *)data)->context;
   struct ink_account *account =
      ink_program_account(&context->queue.names, context->state.stages[PIPE_SHADER_VERTEX].shader);
   if (account != context->account || context->state.keeps_history)
      context->dirty |= INK_DIRTY_CONSTANTS;
   context->account = account;
   context->draws++;

   const struct ink_charge charge = ink_charge_to(account, INK_DRAWING);
   run_attempt(data);
   ink_set_charge(charge);
   account->count++;
   account->tiers |= context->program ? ink_program_tiers(context->program) : 0;
}

/* The report may call the program back, so it is made on the program's own stack. */
static void
run_or_report(struct ink_context *context, struct ink_draw *draw)
{
   struct attempt attempt = {context, draw};
   if (!ink_stack_call(ink_monitor ? run_on_account : run_attempt, &attempt) || !attempt.complete) {
      ink_finish(&context->queue, "out of memory");
      ink_report_no_memory(context, "part of a draw");
   }
   ink_report_abandoned(&context->queue);
}

static struct ink_elements
describe_elements(struct ink_context *context, const struct pipe_draw_info *info,
                  const struct pipe_draw_start_count_bias *ranges, unsigned range_count)
{
   struct ink_elements elements = {
      .mode = info->mode,
      .index_size = info->index_size,
      .restarts = info->index_size && info->primitive_restart && info->mode != MESA_PRIM_PATCHES,
      .restart_index = info->restart_index,
      .ranges = ranges,
      .range_count = range_count,
      .instances = info->instance_count,
   };
   if (info->index_size && info->has_user_indices) {
      elements.indices = info->index.user;
      elements.index_count = UINT32_MAX;
   } else if (info->index_size && info->index.resource) {
      elements.indices = ink_claim(&context->queue, info->index.resource)->data;
      elements.index_count = info->index.resource->width0 / info->index_size;
   }
   return elements;
}

static void
release_indices(const struct pipe_draw_info *info)
{
   if (info->index_size && !info->has_user_indices && info->take_index_buffer_ownership)
      ink_resource_release(info->index.resource);
}

static void
draw_indirectly(struct pipe_context *context, const struct pipe_draw_info *info,
                unsigned first_draw_id, const struct pipe_draw_indirect_info *indirect)
{
   struct pipe_draw_info each = *info;
   each.take_index_buffer_ownership = false;
   util_draw_indirect(context, &each, first_draw_id, indirect);
   release_indices(info);
}

static void
draw_vbo(struct pipe_context *base, const struct pipe_draw_info *info, unsigned first_draw_id,
         const struct pipe_draw_indirect_info *indirect,
         const struct pipe_draw_start_count_bias *ranges, unsigned range_count)
{
   struct ink_context *context = ink_context(base);
   if (indirect && indirect->buffer) {
      draw_indirectly(base, info, first_draw_id, indirect);
      return;
   }

   struct pipe_draw_start_count_bias captured = {0};
   if (indirect && indirect->count_from_stream_output) {
      captured.count = ink_captured_vertices(indirect->count_from_stream_output);
      ranges = &captured;
      range_count = 1;
   }

   struct ink_draw draw = {
      .input = &context->input,
      .elements = describe_elements(context, info, ranges, range_count),
      .debug = context->screen->options.debug,
      .counters = ink_geometry_counters(context),
      .face_sink = context->state.face_sink,
   };
   draw.elements.patch_vertices = context->state.patch_vertices;
   context->input.first_draw_id = first_draw_id;
   context->input.draw_id_step = info->increment_draw_id;
   context->input.first_instance = info->start_instance;
   ink_stats_add(context->stats, INK_COUNT_DRAWS, 1);

   if (context->queue.storing_count)
      ink_sync_plain_buffers(
         context, info->index_size && !info->has_user_indices ? info->index.resource : NULL);

   const bool has_vertices = info->instance_count && (!info->index_size || draw.elements.indices);
   if (has_vertices && is_complete(&context->state) && suits_shaders(&context->state, info->mode) &&
       !ink_draws_nothing(&context->state) && ink_condition_allows(context))
      run_or_report(context, &draw);
   release_indices(info);
}

void
ink_init_draw_functions(struct pipe_context *context)
{
   context->draw_vbo = draw_vbo;
}
