/* SPDX-License-Identifier: MIT
 * The keys of the front end and of rasterization. ink_routes.c then picks a route from them.
 */
#include "gallium/program/ink_keys.h"

#include "abi/ink_format_kind.h"
#include "gallium/program/ink_program.h"
#include "runtime/ink_options.h"

static void
fill_elements(const struct ink_state *state, const struct ink_shader *shader,
              struct ink_vertex_key *key)
{
   const struct pipe_vertex_element *previous = NULL;
   const uint64_t read =
      ink_component_slots(&shader->inputs) & BITFIELD64_MASK(state->elements->count);

   u_foreach_bit64(i, read) {
      const struct pipe_vertex_element *element = &state->elements->elements[i];
      key->elements[i].format = element->src_format;
      key->elements[i].uniform = element->instance_divisor || !element->src_stride;
      if (key->elements[i].uniform)
         continue;

      key->elements[i].padded = !(state->user_vertex_buffers >> element->vertex_buffer_index & 1);
      key->elements[i].shares_stride =
         previous && previous->src_stride == element->src_stride &&
         previous->vertex_buffer_index == element->vertex_buffer_index;
      previous = element;
   }
}

void
ink_fill_stage_key(const struct ink_state *state, enum pipe_shader_type stage,
                   struct ink_vertex_key *key)
{
   const struct ink_shader *shader = state->stages[stage].shader;
   memcpy(key->shader, shader->sha1, sizeof(key->shader));
   key->textures = shader->textures;
   if (stage == PIPE_SHADER_VERTEX)
      fill_elements(state, shader, key);
}

/* Cull distances follow the clip distances in one array. */
static void
fill_planes(const struct ink_state *state, const struct ink_shader *shader,
            struct ink_vertex_key *key)
{
   const shader_info *info = &shader->nir->info;
   unsigned written = 0;
   for (unsigned plane = 0; plane < PIPE_MAX_CLIP_PLANES; plane++)
      written |= ink_has_component(&shader->outputs, VARYING_SLOT_CLIP_DIST0 + plane / 4, plane % 4)
                 << plane;

   key->cull_planes =
      written & BITFIELD_RANGE(info->clip_distance_array_size, info->cull_distance_array_size);
   key->user_planes = written & state->rasterizer->clip_plane_enable & ~key->cull_planes;
}

void
ink_fill_vertex_key(const struct ink_state *state, uint32_t debug, struct ink_vertex_key *key)
{
   const struct ink_shader *shader = ink_last_vertex_shader(state);
   key->reads_rows = state->stages[PIPE_SHADER_GEOMETRY].shader || ink_captures(state) ||
                     ink_picks_viewport(state) || !ink_rasterizes(state);
   if (key->reads_rows)
      memcpy(key->shader, shader->outputs_sha1, sizeof(key->shader));
   else
      ink_fill_stage_key(state, ink_face_stage(state), key);

   key->interleaves =
      (key->reads_rows || ink_may_interleave(shader)) && !(debug & INK_DEBUG_NO_FISSION);
   key->clip_near = state->rasterizer->depth_clip_near;
   key->clip_far = state->rasterizer->depth_clip_far;
   key->clip_half_z = state->rasterizer->clip_halfz;
   key->layer_is_view = state->framebuffer.viewmask > 1;
   key->keeps_layer =
      key->layer_is_view || (state->layers > 1 && ink_shader_writes(shader, VARYING_SLOT_LAYER));
   fill_planes(state, shader, key);
}

static unsigned
replaced_coords(const struct ink_state *state, enum ink_class class)
{
   const struct ink_shader *shader = state->stages[PIPE_SHADER_FRAGMENT].shader;
   if (class != INK_POINTS || !state->rasterizer->point_quad_rasterization)
      return 0;
   return state->rasterizer->sprite_coord_enable & 0xff &
          ink_component_slots(&shader->inputs) >> VARYING_SLOT_TEX0;
}

struct ink_components
ink_carried_varyings(const struct ink_state *state, enum ink_class class)
{
   uint64_t generated = (uint64_t)replaced_coords(state, class) << VARYING_SLOT_TEX0;
   if (!ink_shader_writes(ink_last_vertex_shader(state), VARYING_SLOT_PRIMITIVE_ID))
      generated |= VARYING_BIT_PRIMITIVE_ID;

   struct ink_components varyings = state->stages[PIPE_SHADER_FRAGMENT].shader->inputs;
   for (unsigned c = 0; c < 4; c++)
      varyings.slots[c] &= ~generated;
   return varyings;
}

bool
ink_runs_for_each_fragment(const struct ink_shader *shader, const struct ink_key *key)
{
   return ink_leaves_traces(shader, key) || ink_needs_pixel_order(shader) ||
          key->fragment.early_tests || key->fragment.per_sample ||
          ink_shader_reads(shader, INK_INPUT_SAMPLE) || shader->reads_slopes ||
          key->color.dithers_coverage ||
          (ink_shader_reads(shader, INK_INPUT_FRAG_COORD) & INK_FRAG_COORD_XY);
}

/* Whether the shader reads which samples are covered, or may run only where one is. */
static bool
sees_coverage(const struct ink_shader *shader, const struct ink_key *key)
{
   return ink_leaves_traces(shader, key) || key->fragment.early_tests ||
          key->fragment.keeps_history || shader->has_loops || ink_reads_coverage(shader);
}

static void
fill_point(const struct ink_state *state, uint32_t debug, struct ink_key *key)
{
   const struct pipe_rasterizer_state *rasterizer = state->rasterizer;
   const struct ink_shader *shader = state->stages[PIPE_SHADER_FRAGMENT].shader;
   struct ink_raster_key *raster = &key->raster;

   raster->shape = rasterizer->point_quad_rasterization              ? INK_POINT_SPRITE
                   : raster->multisample || rasterizer->point_smooth ? INK_POINT_DISC
                                                                     : INK_POINT_ALIASED;
   raster->keeps_visible_part = rasterizer->point_line_tri_clip;
   raster->size_per_vertex = rasterizer->point_size_per_vertex &&
                             ink_shader_writes(ink_last_vertex_shader(state), VARYING_SLOT_PSIZ);
   raster->fades = raster->multisample && ink_may_fade(rasterizer);

   key->fragment.replaced_coords = replaced_coords(state, INK_POINTS);
   raster->has_sprite_coords =
      key->fragment.replaced_coords || ink_shader_reads(shader, INK_INPUT_POINT_COORD);

   const bool varies = raster->has_sprite_coords || ink_runs_for_each_fragment(shader, key) ||
                       ink_shader_reads(shader, INK_INPUT_SAMPLE_MASK);
   const bool has_more_than_colors = ink_shader_writes(shader, FRAG_RESULT_STENCIL) ||
                                     ink_shader_writes(shader, FRAG_RESULT_SAMPLE_MASK);
   key->fragment.needs_quads &= varies;
   raster->shaded_once = !varies && !has_more_than_colors && !(debug & INK_DEBUG_NO_SHADE_ONCE);
   key->fragment.sees_coverage = !raster->shaded_once && sees_coverage(shader, key);
   raster->payload_words = raster->shaded_once ? ink_saved_color_words(raster, &key->color)
                                               : ink_count_components(&key->varyings);
}

static void
fill_line(const struct ink_state *state, uint32_t debug, struct ink_key *key)
{
   const struct pipe_rasterizer_state *rasterizer = state->rasterizer;
   const struct ink_shader *shader = state->stages[PIPE_SHADER_FRAGMENT].shader;
   struct ink_raster_key *raster = &key->raster;

   raster->shape =
      raster->multisample || rasterizer->line_smooth ? INK_LINE_RECTANGLE : INK_LINE_ALIASED;
   raster->keeps_visible_part = rasterizer->point_line_tri_clip;
   raster->stippled = rasterizer->line_stipple_enable;
   raster->offset = raster->from_polygon && raster->has_depth && rasterizer->offset_line;
   raster->wide = raster->shape == INK_LINE_ALIASED && ink_has_wide_lines(rasterizer);
   if (key->fragment.needs_quads && shader->can_use_neighbours &&
       !(debug & INK_DEBUG_NO_NEIGHBOURS)) {
      key->fragment.needs_quads = false;
      key->fragment.has_neighbours = true;
   }
}

static void
fill_triangle(const struct ink_state *state, struct ink_key *key)
{
   const struct pipe_surface *depth = state->framebuffer.zsbuf;
   struct ink_raster_key *raster = &key->raster;
   raster->shape = INK_TRIANGLE;
   raster->smooth_polygon = state->rasterizer->poly_smooth && !raster->multisample;
   raster->stippled = state->rasterizer->poly_stipple_enable;
   raster->offset = raster->has_depth && state->rasterizer->offset_tri;
   raster->offset_for_float = raster->offset && depth && ink_is_float_depth(depth->format);
}

static void
fill_fragment(const struct ink_shader_state *stage, struct ink_key *key)
{
   const struct ink_shader *shader = stage->shader;
   memcpy(key->fragment.shader, shader->sha1, sizeof(key->fragment.shader));
   key->fragment.textures = shader->textures;
   key->fragment.needs_quads = shader->takes_derivatives;
   key->fragment.per_sample = (key->raster.multisample && shader->runs_per_sample) ||
                              (key->raster.samples > 1 && shader->fetched_targets);
   key->fragment.early_tests =
      shader->early_fragment_tests &&
      (key->target.depth_test || key->target.stencil_test || key->target.counts_samples);
   ink_image_keys(stage, key->fragment.images);

   for (unsigned unit = 0; unit < shader->textures; unit++) {
      ink_texture_key(stage, unit, &key->textures[unit]);
      if ((shader->implicit_lod_units >> unit & 1) && ink_unit_needs_lod(&key->textures[unit]))
         key->fragment.needs_quads = true;
   }
}

static void
note_varyings(const struct ink_shader *shader, struct ink_key *key)
{
   for (unsigned c = 0; c < 4; c++) {
      key->raster.has_smooth_varyings |= (key->varyings.slots[c] & ~shader->flat.slots[c]) != 0;
      key->raster.has_flat_varyings |= (key->varyings.slots[c] & shader->flat.slots[c]) != 0;
   }
}

void
ink_fill_raster_keys(const struct ink_state *state, uint32_t debug, enum ink_class class,
                     bool from_polygon, struct ink_key *key)
{
   const struct ink_shader *shader = state->stages[PIPE_SHADER_FRAGMENT].shader;
   const unsigned position = ink_shader_reads(shader, INK_INPUT_FRAG_COORD);
   struct ink_raster_key *raster = &key->raster;

   raster->samples = state->samples;
   raster->multisample = state->rasterizer->multisample && state->samples > 1;
   raster->from_polygon = from_polygon && class != INK_TRIANGLES;
   raster->has_depth = key->target.depth_test || (position & INK_FRAG_COORD_Z);
   raster->has_w = (position & INK_FRAG_COORD_W) != 0;
   raster->has_id = (ink_shader_reads(shader, INK_INPUT_PRIMITIVE_ID) ||
                     ink_has_component(&shader->inputs, VARYING_SLOT_PRIMITIVE_ID, 0)) &&
                    !ink_has_component(&key->varyings, VARYING_SLOT_PRIMITIVE_ID, 0);
   raster->has_id |= state->keeps_history;
   key->fragment.keeps_history = state->keeps_history;
   note_varyings(shader, key);
   key->fragment.counts_invocations = state->fragment_query && !state->queries_paused;
   fill_fragment(&state->stages[PIPE_SHADER_FRAGMENT], key);
   key->fragment.texel_pairs = shader->textures && !(debug & INK_DEBUG_NO_TEXEL_PAIRS);
   key->fragment.interleaves = ink_may_interleave(shader) && !(debug & INK_DEBUG_NO_FISSION);

   if (class == INK_POINTS)
      fill_point(state, debug, key);
   else if (class == INK_LINES)
      fill_line(state, debug, key);
   else
      fill_triangle(state, key);
}
