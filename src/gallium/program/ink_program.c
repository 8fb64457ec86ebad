/* SPDX-License-Identifier: MIT
 * Gathers the generated functions that the bound state needs into a pipeline.
 * Each function's key holds only the parts that it reads, so that programs share what they can.
 */
#include "gallium/program/ink_program.h"

#include "abi/ink_format_kind.h"
#include "gallium/program/ink_keys.h"
#include "gallium/screen/ink_screen.h"

/* An image test repeats a large draw two or three times, and an animation hundreds. */
#define LARGE_DRAWS_IN_FIRST_TIER 3

/* The functions before the tiles. */
#define MOST_PLANNED 7

struct plan {
   const struct ink_state *state;
   struct ink_program *program;
   unsigned count;
   struct ink_variant variants[MOST_PLANNED];
   struct ink_routine **homes[MOST_PLANNED];
};

/* Padding is part of a key, so parts are copied as bytes. */
#define COPY_PART(to, from, part) memcpy(&(to)->part, &(from)->part, sizeof((to)->part))

static struct ink_key *
add_variant(struct plan *plan, enum ink_function_kind kind, const struct ink_key *whole,
            struct ink_routine **home)
{
   assert(plan->count < MOST_PLANNED);
   const unsigned i = plan->count++;
   struct ink_variant *variant = &plan->variants[i];
   plan->homes[i] = home;

   memset(&variant->key, 0, offsetof(struct ink_key, textures));
   variant->key.kind = kind;
   variant->key.lanes = whole->lanes;
   variant->key.reads_exactly = plan->program->input_kind.reads_exactly;
   variant->vertex_shader = ink_last_vertex_shader(plan->state);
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
add_textures(const struct plan *plan, enum pipe_shader_type stage, struct ink_key *key)
{
   for (unsigned unit = 0; unit < key->vertex.textures; unit++)
      ink_texture_key(&plan->state->stages[stage], unit, &key->textures[unit]);
   if (!key->vertex.reads_rows)
      ink_image_keys(&plan->state->stages[stage], key->vertex.images);
}

/* Negative if a row does not have it. */
static int16_t
place_in_row(const struct ink_shader *shader, unsigned component)
{
   uint8_t list[256];
   const uint8_t *place = memchr(list, (int)component, ink_list_components(&shader->outputs, list));
   return (int16_t)(place ? place - list : -1);
}

static void
place_outputs(struct ink_pipeline *pipeline, const struct ink_shader *shader)
{
   pipeline->captured = &shader->captured;
   for (unsigned i = 0; i < shader->captured.count; i++)
      pipeline->captured_places[i] = place_in_row(shader, shader->captured.words[i].component);
   pipeline->viewport_place = place_in_row(shader, 4 * VARYING_SLOT_VIEWPORT);
   pipeline->layer_place = place_in_row(shader, 4 * VARYING_SLOT_LAYER);
}

static void
describe_rows_to_sink(struct ink_pipeline *pipeline, const struct ink_shader *shader)
{
   struct pipe_face_layout *layout = &pipeline->face_layout;
   memset(layout->words, -1, sizeof(layout->words));
   layout->clip_mask = pipeline->vertex.user_planes;
   layout->cull_mask = pipeline->vertex.cull_planes;
   pipeline->polygon.whole = true;

   uint8_t list[256];
   const unsigned count = ink_list_components(&shader->outputs, list);
   for (unsigned i = 0; i < count && list[i] / 4 < VARYING_SLOT_VAR0; i++)
      layout->words[list[i] / 4][list[i] % 4] = (int16_t)i;
}

/* A function that runs one shader, and rasterizes nothing. */
static struct ink_key *
add_shader_function(struct plan *plan, enum ink_function_kind kind, enum pipe_shader_type stage,
                    const struct ink_key *whole, struct ink_routine **home)
{
   struct ink_key *key = add_variant(plan, kind, whole, home);
   plan->variants[plan->count - 1].vertex_shader = plan->state->stages[stage].shader;
   ink_fill_stage_key(plan->state, stage, &key->vertex);
   add_textures(plan, stage, key);
   if (stage == PIPE_SHADER_VERTEX)
      memcpy(plan->program->elements, key->vertex.elements, sizeof(key->vertex.elements));
   return key;
}

static enum mesa_prim
tessellated_mode(const shader_info *info)
{
   return info->tess.point_mode                                   ? MESA_PRIM_POINTS
          : info->tess._primitive_mode == TESS_PRIMITIVE_ISOLINES ? MESA_PRIM_LINES
                                                                  : MESA_PRIM_TRIANGLES;
}

enum mesa_prim
ink_rasterized_mode(const struct ink_state *state, enum mesa_prim mode)
{
   const shader_info *info = &ink_last_vertex_shader(state)->nir->info;
   return info->stage == MESA_SHADER_GEOMETRY    ? info->gs.output_primitive
          : info->stage == MESA_SHADER_TESS_EVAL ? tessellated_mode(info)
                                                 : mode;
}

static void
add_patch_functions(struct plan *plan, const struct ink_key *whole)
{
   const struct ink_shader *control = plan->state->stages[PIPE_SHADER_TESS_CTRL].shader;
   const struct ink_shader *evaluation = plan->state->stages[PIPE_SHADER_TESS_EVAL].shader;
   const shader_info *info = &evaluation->nir->info;
   struct ink_tessellation_stage *stage = &plan->program->pipeline.tessellation;
   stage->evaluated = evaluation->patch.inputs;
   stage->domain = (struct ink_domain){info->tess._primitive_mode ? info->tess._primitive_mode
                                                                  : TESS_PRIMITIVE_TRIANGLES,
                                       info->tess.spacing ? info->tess.spacing : TESS_SPACING_EQUAL,
                                       info->tess.ccw, tessellated_mode(info)};

   struct ink_key *key =
      add_shader_function(plan, INK_FUNCTION_ROWS, PIPE_SHADER_VERTEX, whole, &stage->vertices);
   for (unsigned c = 0; c < 4; c++)
      key->varyings.slots[c] = (control ? control : evaluation)->patch.inputs.vertex_slots;
   if (control) {
      stage->control_patch = control->patch;
      add_shader_function(plan, INK_FUNCTION_CONTROL, PIPE_SHADER_TESS_CTRL, whole,
                          &stage->control);
   }
}

static void
add_geometry_function(struct plan *plan, const struct ink_shader *shader,
                      const struct ink_key *whole)
{
   const shader_info *info = &shader->nir->info;
   struct ink_geometry_stage *stage = &plan->program->pipeline.geometry;
   stage->mode = info->gs.output_primitive;
   stage->max_vertices = info->gs.vertices_out;
   stage->invocations = MAX2(info->gs.invocations, 1);
   stage->stride = ink_emitted_stride(&shader->outputs);
   stage->streams = info->gs.active_stream_mask | 1;
   plan->program->pipeline.face_corners = info->gs.vertices_in;

   add_shader_function(plan, INK_FUNCTION_GEOMETRY, PIPE_SHADER_GEOMETRY, whole, &stage->function)
      ->varyings = shader->inputs;
}

/* The functions that write rows. */
static void
add_face_functions(struct plan *plan, const struct ink_key *whole)
{
   const enum pipe_shader_type stage = ink_face_stage(plan->state);
   const struct ink_shader *geometry = plan->state->stages[PIPE_SHADER_GEOMETRY].shader;
   struct ink_pipeline *pipeline = &plan->program->pipeline;

   struct ink_key *key =
      add_shader_function(plan, INK_FUNCTION_ROWS, stage, whole, &pipeline->face_vertices);
   key->varyings = geometry ? geometry->inputs : plan->state->stages[stage].shader->outputs;
   pipeline->face_stride = ink_varying_stride(&key->varyings);
   place_outputs(pipeline, ink_last_vertex_shader(plan->state));
   if (geometry)
      add_geometry_function(plan, geometry, whole);
}

static void
add_vertex_function(struct plan *plan, const struct ink_key *whole)
{
   struct ink_pipeline *pipeline = &plan->program->pipeline;
   const bool points = pipeline->class == INK_POINTS;
   struct ink_key *key = add_variant(plan, points ? INK_FUNCTION_POINTS : INK_FUNCTION_VERTICES,
                                     whole, &pipeline->vertices);

   COPY_PART(key, pipeline, vertex);
   COPY_PART(key, whole, varyings);
   add_textures(plan, ink_face_stage(plan->state), key);
   if (!key->vertex.reads_rows && ink_face_stage(plan->state) == PIPE_SHADER_VERTEX)
      memcpy(plan->program->elements, key->vertex.elements, sizeof(key->vertex.elements));

   if (points)
      COPY_PART(key, whole, raster);
   if (points && whole->raster.shaded_once)
      add_fragment_shader(key, whole);
}

static void
add_stage(struct plan *plan, enum ink_class class, const struct ink_key *whole)
{
   struct ink_pipeline *pipeline = &plan->program->pipeline;
   struct ink_stage *stage = &pipeline->stages[class];
   stage->raster = whole->raster;
   stage->layout = ink_record_layout(&whole->raster);
   pipeline->needs_provoking |= whole->raster.has_flat_varyings;
   pipeline->needs_ids |= whole->raster.has_id;
   pipeline->polygon.whole |= pipeline->polygon.unfilled || whole->raster.smooth_polygon;
   plan->program->shades_fragments_early |= whole->raster.shaded_once;

   stage->large_size = ink_large_size(plan->state->stages[PIPE_SHADER_FRAGMENT].shader,
                                      plan->program->screen->options.debug, whole);
   memcpy(&plan->program->wholes[class], whole, ink_key_size(whole));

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
   const struct ink_shader *shader = ink_last_vertex_shader(state);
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

   pipeline->vertex.keeps_edge_flag = modes->unfilled && program->input_kind.has_edge_flags &&
                                      ink_shader_writes(shader, VARYING_SLOT_EDGE);
   pipeline->vertex.keeps_point_size = classes >> INK_POINTS & 1;
   return classes;
}

static void
note_layouts(struct plan *plan, const struct ink_key *whole)
{
   const struct ink_shader *shader = plan->state->stages[PIPE_SHADER_FRAGMENT].shader;
   const struct ink_target_key *target = &whole->target;
   struct ink_program *program = plan->program;

   uint8_t list[256];
   const unsigned count = ink_list_components(&whole->varyings, list);
   for (unsigned i = 0; i < count; i++)
      program->pipeline.noperspective[i] =
         ink_has_component(&shader->noperspective, list[i] / 4, list[i] % 4);
   program->pipeline.varying_stride = ink_varying_stride(&whole->varyings);

   program->used_attachments = whole->color.written | (target->depth_test || target->stencil_test)
                                                         << INK_DEPTH_ATTACHMENT;
   u_foreach_bit(i, shader->fetched_targets)
      program->used_attachments |= (ink_attached_surface(&plan->state->framebuffer, i) != NULL)
                                   << i;
   program->written_attachments = whole->color.written |
                                  (target->depth_write || target->stencil_write)
                                     << INK_DEPTH_ATTACHMENT |
                                  (target->stencil_write ? INK_STENCIL_WRITTEN : 0);
}

static bool
is_plain_wireframe(const struct plan *plan, const struct ink_key *whole)
{
   const struct ink_pipeline *pipeline = &plan->program->pipeline;
   const struct ink_polygon_modes *modes = &pipeline->polygon;
   const bool face_matters =
      plan->state->rasterizer->cull_face || whole->target.two_sided_stencil ||
      ink_shader_reads(plan->state->stages[PIPE_SHADER_FRAGMENT].shader, INK_INPUT_FRONT_FACE);
   return modes->class[0] == INK_LINES && modes->class[1] == INK_LINES &&
          !modes->offset[INK_LINES] && !face_matters && !pipeline->vertex.keeps_edge_flag &&
          !pipeline->needs_provoking && !pipeline->needs_ids;
}

static void
make_plan(struct plan *plan, const struct ink_options *options)
{
   const struct ink_state *state = plan->state;
   struct ink_pipeline *pipeline = &plan->program->pipeline;
   ink_fill_vertex_key(state, plan->program->screen->options.debug, &pipeline->vertex);
   pipeline->provoking_first = state->rasterizer->flatshade_first;
   pipeline->needs_provoking = pipeline->vertex.keeps_layer;
   pipeline->rasterizes = ink_rasterizes(state);
   pipeline->has_side_effects = ink_front_end_has_side_effects(state);
   pipeline->reads_draw_parameters =
      ink_shader_reads(state->stages[PIPE_SHADER_VERTEX].shader, INK_INPUT_DRAW);

   struct ink_key whole;
   memset(&whole, 0, offsetof(struct ink_key, textures));
   whole.lanes = options->lanes;
   if (ink_face_stage(state) == PIPE_SHADER_TESS_EVAL)
      add_patch_functions(plan, &whole);
   if (pipeline->vertex.reads_rows)
      add_face_functions(plan, &whole);
   if (state->face_sink)
      describe_rows_to_sink(pipeline, ink_last_vertex_shader(state));
   if (!pipeline->rasterizes)
      return;

   const unsigned classes = plan_polygon_modes(state, plan->program);
   u_foreach_bit(class, classes) {
      memset(&whole, 0, offsetof(struct ink_key, textures));
      whole.lanes = options->lanes;
      whole.varyings = ink_carried_varyings(state, pipeline->class);
      ink_fill_output_keys(state, options->debug, &whole);
      if (classes == 1 << INK_LINES)
         ink_try_to_carry_color(state, &whole, &pipeline->vertex);
      ink_fill_raster_keys(state, options->debug, class, pipeline->polygon.unfilled, &whole);
      add_stage(plan, class, &whole);
   }
   add_vertex_function(plan, &whole);
   note_layouts(plan, &whole);
   pipeline->polygon.plain_wireframe =
      is_plain_wireframe(plan, &whole) && !(options->debug & INK_DEBUG_NO_PLAIN_WIREFRAME);
}

/* The routine lasts as long as the program. NULL when memory runs out. */
static struct ink_routine *
add_code(struct ink_program *program, const struct ink_variant *variant)
{
   assert(program->code_count < INK_MAX_CODES);
   struct ink_code *code = ink_code_cache_get(program->screen->code_cache, variant);
   if (!code)
      return NULL;

   if (program->last_user)
      ink_code_count_use(code, program->last_user);
   program->codes[program->code_count] = code;
   program->code_count++;
   return &code->routine;
}

static struct ink_routine *
add_tile_function(struct ink_program *program, const struct ink_key *whole, enum ink_route route)
{
   struct ink_variant variant;
   memset(&variant.key, 0, offsetof(struct ink_key, textures));
   variant.key.kind = INK_FUNCTION_TILE;
   variant.key.lanes = whole->lanes;
   variant.key.reads_exactly = program->input_kind.reads_exactly;
   variant.vertex_shader = NULL;
   variant.fragment_shader = program->shaders[PIPE_SHADER_FRAGMENT];
   ink_fill_tile_key(whole, route, &variant.key);
   return add_code(program, &variant);
}

/* What an earlier try has made is kept. */
static bool
make_tile_functions(struct ink_program *program, enum ink_class class, enum ink_size size)
{
   const struct ink_shader *shader = program->shaders[PIPE_SHADER_FRAGMENT];
   const uint32_t debug = program->screen->options.debug;
   struct ink_tile_functions *functions = &program->tile_functions[class][size];
   struct ink_key *whole = &program->wholes[class];
   ink_fill_route(shader, debug, size, whole);
   functions->traits = ink_find_traits(shader, debug, whole);

   const bool defers = whole->route == INK_ROUTE_DEFERRED;
   if (!functions->function)
      functions->function = add_tile_function(program, whole, whole->route);
   if (defers && !functions->listing)
      functions->listing = add_tile_function(program, whole, INK_ROUTE_VISIBILITY);
   return functions->function && (functions->listing || !defers);
}

static const struct ink_tile_functions *
find_tile_functions(const struct ink_pipeline *pipeline, enum ink_class class, enum ink_size size)
{
   struct ink_program *program = container_of(pipeline, struct ink_program, pipeline);
   atomic_bool *is_made = &program->has_tile_functions[class][size];
   if (!*is_made) {
      pthread_mutex_lock(&program->lock);
      if (!*is_made)
         *is_made = make_tile_functions(program, class, size);
      pthread_mutex_unlock(&program->lock);
   }
   return *is_made ? &program->tile_functions[class][size] : NULL;
}

static void
keep_shaders(struct ink_program *program, const struct ink_state *state)
{
   for (unsigned i = 0; i < INK_DRAW_STAGES; i++) {
      const struct ink_shader *shader = program->shaders[i] = state->stages[i].shader;
      ink_shader_keep(shader);
      program->needs_watch |= shader && shader->needs_watch;
      program->pipeline.reads_resources |=
         i != PIPE_SHADER_FRAGMENT && shader && (shader->textures || ink_uses_storage(shader));
   }
}

struct ink_program *
ink_create_program(const struct ink_state *state, struct ink_input_kind input,
                   struct ink_screen *screen)
{
   struct ink_program *program = malloc(sizeof(*program));
   if (!program)
      return NULL;

   memset(program, 0, offsetof(struct ink_program, wholes));
   pthread_mutex_init(&program->lock, NULL);
   program->references = 1;
   program->screen = screen;
   program->input_kind = input;
   program->pipeline.class = input.class;
   program->pipeline.find_tile_functions = find_tile_functions;
   keep_shaders(program, state);

   struct plan plan;
   plan.state = state;
   plan.program = program;
   plan.count = 0;
   make_plan(&plan, &screen->options);
   for (unsigned i = 0; i < plan.count; i++) {
      *plan.homes[i] = add_code(program, &plan.variants[i]);
      if (!*plan.homes[i]) {
         ink_release_program(program);
         return NULL;
      }
   }
   return program;
}

void
ink_release_program(struct ink_program *program)
{
   if (!program || --program->references > 0)
      return;

   for (unsigned i = 0; i < program->code_count; i++)
      ink_code_release(program->codes[i]);
   for (unsigned i = 0; i < INK_DRAW_STAGES; i++)
      ink_shader_destroy((struct ink_shader *)program->shaders[i]);
   pthread_mutex_destroy(&program->lock);
   free(program);
}

static bool
has_same_keys(const struct ink_program *program, struct ink_program *fresh)
{
   bool same = program->code_count >= fresh->code_count;
   for (unsigned i = 0; same && i < fresh->code_count; i++)
      same =
         !memcmp(program->codes[i]->key, fresh->codes[i]->key, ink_key_size(fresh->codes[i]->key));

   for (unsigned class = 0; same && class < INK_CLASSES; class ++) {
      const struct ink_key *old = &program->wholes[class];
      struct ink_key *new = &fresh->wholes[class];
      if (fresh->pipeline.stages[class].layout.words) {
         new->route = old->route;
         new->fragment.early_depth = old->fragment.early_depth;
         new->fragment.lists_units = old->fragment.lists_units;
         new->fragment.skips_gaps = old->fragment.skips_gaps;
         same = !memcmp(old, new, ink_key_size(new));
      }
   }
   return same;
}

bool
ink_program_suits(struct ink_program *program, const struct ink_state *state)
{
   struct ink_program *fresh = ink_create_program(state, program->input_kind, program->screen);
   pthread_mutex_lock(&program->lock);
   const bool suits = !fresh || has_same_keys(program, fresh);
   pthread_mutex_unlock(&program->lock);
   ink_release_program(fresh);
   return suits;
}

unsigned
ink_program_tiers(const struct ink_program *program)
{
   unsigned of_tiles = 0, of_all = 0;
   for (unsigned i = 0; i < program->code_count; i++) {
      const struct ink_code *code = program->codes[i];
      of_tiles |= code->key->kind == INK_FUNCTION_TILE ? ink_code_tier(code) : 0;
      of_all |= ink_code_tier(code);
   }
   return of_tiles ? of_tiles : of_all;
}

void
ink_count_program_use(struct ink_program *program, uint64_t scene)
{
   program->last_user = scene;
   for (unsigned i = 0; i < program->code_count; i++)
      ink_code_count_use(program->codes[i], scene);
}

void
ink_count_large_draw(struct ink_program *program)
{
   if (program->large_draws++ == LARGE_DRAWS_IN_FIRST_TIER)
      ink_code_cache_compile(program->screen->code_cache, program->codes, program->code_count);
}
