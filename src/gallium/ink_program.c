/* SPDX-License-Identifier: MIT
 * Gathers the generated functions that the bound state needs into a pipeline.
 * Each function's key holds only the parts that it reads, so that programs share what they can.
 */
#include "gallium/ink_keys.h"
#include "jit/ink_format.h"

struct plan {
   const struct ink_state *state;
   struct ink_program program;
   struct ink_variant variants[INK_MAX_VARIANTS_AT_ONCE];
   ink_function *homes[INK_MAX_VARIANTS_AT_ONCE];
};

/* Padding is part of a key, so parts are copied as bytes. */
#define COPY_PART(to, from, part) memcpy(&(to)->part, &(from)->part, sizeof((to)->part))

static struct ink_key *
add_variant(struct plan *plan, enum ink_function_kind kind, const struct ink_key *whole,
            ink_function *home)
{
   const unsigned i = plan->program.code_count++;
   struct ink_variant *variant = &plan->variants[i];
   plan->homes[i] = home;

   memset(&variant->key, 0, offsetof(struct ink_key, textures));
   variant->key.kind = kind;
   variant->key.lanes = whole->lanes;
   variant->vertex_shader = plan->state->stages[PIPE_SHADER_VERTEX].shader;
   variant->fragment_shader = plan->state->stages[PIPE_SHADER_FRAGMENT].shader;
   return &variant->key;
}

static void
add_fragment_shader(struct ink_key *key, const struct ink_key *whole)
{
   COPY_PART(key, whole, varyings);
   COPY_PART(key, whole, fragment);
   COPY_PART(key, whole, color);
   memcpy(&key->textures[key->vertex.textures], whole->textures,
          whole->fragment.textures * sizeof(whole->textures[0]));
}

static void
add_vertex_function(struct plan *plan, const struct ink_key *whole)
{
   struct ink_pipeline *pipeline = &plan->program.pipeline;
   const bool points = pipeline->class == INK_POINTS;
   struct ink_key *key = add_variant(plan, points ? INK_FUNCTION_POINTS : INK_FUNCTION_VERTICES,
                                     whole, &pipeline->vertices);

   COPY_PART(key, pipeline, vertex);
   COPY_PART(key, whole, varyings);
   for (unsigned unit = 0; unit < key->vertex.textures; unit++)
      ink_texture_key(&plan->state->stages[PIPE_SHADER_VERTEX], unit, &key->textures[unit]);

   if (points)
      COPY_PART(key, whole, raster);
   if (points && whole->raster.shaded_once)
      add_fragment_shader(key, whole);
}

static void
add_stage(struct plan *plan, enum ink_class class, const struct ink_key *whole)
{
   struct ink_pipeline *pipeline = &plan->program.pipeline;
   struct ink_stage *stage = &pipeline->stages[class];
   stage->raster = whole->raster;
   stage->layout = ink_record_layout(&whole->raster);
   pipeline->needs_provoking |= whole->raster.has_flat_varyings;
   pipeline->needs_ids |= whole->raster.has_id;
   plan->program.shades_fragments_early |= whole->raster.shaded_once;

   /* The slowest to compile goes first. */
   struct ink_key *tile = add_variant(plan, INK_FUNCTION_TILE, whole, &stage->tile);
   COPY_PART(tile, whole, raster);
   COPY_PART(tile, whole, color);
   COPY_PART(tile, whole, target);
   if (!whole->raster.shaded_once)
      add_fragment_shader(tile, whole);

   if (pipeline->class != INK_POINTS) {
      struct ink_key *setup = add_variant(plan, INK_FUNCTION_SETUP, whole, &stage->setup);
      COPY_PART(setup, whole, raster);
      if (class == INK_POINTS)
         add_fragment_shader(setup, whole);
   }
}

static enum ink_class
class_of_fill(unsigned mode)
{
   return mode == PIPE_POLYGON_MODE_POINT  ? INK_POINTS
          : mode == PIPE_POLYGON_MODE_LINE ? INK_LINES
                                           : INK_TRIANGLES;
}

/* Returns the classes of primitives that reach setup, a bit each. */
static unsigned
plan_polygon_modes(const struct ink_state *state, struct ink_program *program)
{
   const struct pipe_rasterizer_state *rasterizer = state->rasterizer;
   const struct ink_shader *shader = state->stages[PIPE_SHADER_VERTEX].shader;
   struct ink_pipeline *pipeline = &program->pipeline;
   if (pipeline->class != INK_TRIANGLES)
      return 1 << pipeline->class;

   struct ink_polygon_modes *modes = &pipeline->polygon;
   *modes = (struct ink_polygon_modes){
      .class = {class_of_fill(rasterizer->fill_front), class_of_fill(rasterizer->fill_back)},
      .offset = {rasterizer->offset_point, rasterizer->offset_line},
      .float_depth =
         state->framebuffer.zsbuf && ink_is_float_depth(state->framebuffer.zsbuf->format),
   };
   const unsigned classes = 1 << modes->class[0] | 1 << modes->class[1];
   modes->unfilled = classes != 1 << INK_TRIANGLES;

   pipeline->vertex.keeps_edge_flag =
      modes->unfilled && program->has_edge_flags && ink_shader_writes(shader, VARYING_SLOT_EDGE);
   pipeline->vertex.keeps_point_size = classes >> INK_POINTS & 1;
   return classes;
}

static void
note_layouts(struct plan *plan, const struct ink_key *whole)
{
   const struct ink_shader *shader = plan->state->stages[PIPE_SHADER_FRAGMENT].shader;
   const struct ink_target_key *target = &whole->target;
   struct ink_program *program = &plan->program;

   uint8_t list[256];
   const unsigned count = ink_list_components(&whole->varyings, list);
   for (unsigned i = 0; i < count; i++)
      program->pipeline.noperspective[i] =
         ink_has_component(&shader->noperspective, list[i] / 4, list[i] % 4);
   program->pipeline.varying_stride = ink_varying_stride(&whole->varyings);

   program->used_attachments = whole->color.written | (target->depth_test || target->stencil_test)
                                                         << INK_DEPTH_ATTACHMENT;
   program->written_attachments =
      whole->color.written | (target->depth_write || target->stencil_write) << INK_DEPTH_ATTACHMENT;
}

static void
make_plan(struct plan *plan, const struct ink_options *options)
{
   const struct ink_state *state = plan->state;
   struct ink_pipeline *pipeline = &plan->program.pipeline;
   ink_fill_vertex_key(state, &pipeline->vertex);
   pipeline->provoking_first = state->rasterizer->flatshade_first;
   pipeline->needs_provoking = pipeline->vertex.keeps_layer;

   struct ink_key whole;
   u_foreach_bit(class, plan_polygon_modes(state, &plan->program)) {
      memset(&whole, 0, offsetof(struct ink_key, textures));
      whole.lanes = options->lanes;
      whole.varyings = ink_carried_varyings(state, pipeline->class);
      ink_fill_output_keys(state, options->debug, &whole);
      ink_fill_raster_keys(state, options->debug, class, pipeline->polygon.unfilled, &whole);
      add_stage(plan, class, &whole);
   }
   add_vertex_function(plan, &whole);
   note_layouts(plan, &whole);
}

void
ink_release_program(struct ink_program *program)
{
   for (unsigned i = 0; i < program->code_count; i++)
      ink_code_release(program->codes[i]);
   program->code_count = 0;
}

bool
ink_update_program(struct ink_context *context, enum ink_class class, bool has_edge_flags)
{
   struct plan plan;
   struct ink_program *program = &plan.program;
   plan.state = &context->state;
   memset(program, 0, sizeof(*program));
   program->pipeline.class = class;
   program->has_edge_flags = has_edge_flags;

   make_plan(&plan, &context->screen->options);
   if (!ink_code_cache_get(context->screen->code_cache, plan.variants, program->code_count,
                           program->codes, context->stats))
      return false;

   for (unsigned i = 0; i < program->code_count; i++)
      *plan.homes[i] = program->codes[i]->machine.function;
   ink_release_program(&context->program);
   memcpy(&context->program, program, sizeof(*program));
   return true;
}
