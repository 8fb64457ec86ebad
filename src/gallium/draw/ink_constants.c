/* SPDX-License-Identifier: MIT
 * Works out the constants of a draw, turning Gallium's coordinates into GL's on the way.
 */
#include "gallium/draw/ink_draw_call.h"

#include <math.h>

#include "gallium/state/ink_state.h"
#include "util/format/u_format.h"
#include "util/u_viewport.h"

static int32_t
all_bits_if(bool condition)
{
   return condition ? ~0 : 0;
}

/* A NaN gives the lower bound. */
static float
bounded(float value, float low, float high)
{
   return fminf(fmaxf(value, low), high);
}

static void
narrow(struct ink_constants *k, unsigned axis, int32_t min, int32_t max)
{
   k->scissor.min[axis] = MAX2(k->scissor.min[axis], min);
   k->scissor.max[axis] = MIN2(k->scissor.max[axis], max);
}

static void
fill_viewport(const struct ink_context *context, unsigned index, struct ink_constants *k)
{
   const struct ink_state *state = &context->state;
   const struct pipe_viewport_state *viewport = &state->viewports[index];
   const float middle[] = {0.5f * (float)state->framebuffer.width, 0.5f * (float)k->height};
   const bool triangles = context->program->pipeline.class == INK_TRIANGLES;

   memcpy(k->scale, viewport->scale, sizeof(k->scale));
   memcpy(k->translate, viewport->translate, sizeof(k->translate));
   if (k->upside_down) {
      k->scale[1] = -k->scale[1];
      k->translate[1] = (float)k->height - k->translate[1];
   }

   for (unsigned axis = 0; axis < 2; axis++) {
      k->guard_min[axis] = triangles ? middle[axis] - INK_TRIANGLE_GUARD : -INK_LINE_GUARD;
      k->guard_max[axis] = triangles ? middle[axis] + INK_TRIANGLE_GUARD : INK_LINE_GUARD;
   }

   k->depth_max = 1;
   if (state->rasterizer->depth_clamp) {
      util_viewport_zmin_zmax(viewport, state->rasterizer->clip_halfz, &k->depth_min,
                              &k->depth_max);
      k->depth_min = bounded(k->depth_min, 0, 1);
      k->depth_max = bounded(k->depth_max, 0, 1);
   }
}

static int32_t
first_pixel_from(float edge)
{
   return (int32_t)ceilf(bounded(edge, 0, INK_MAX_TARGET_SIZE) - 0.5f);
}

/* The scissor also does the viewport's clipping, except for points that are clipped by centre. */
static void
fill_scissor(const struct ink_context *context, unsigned index, struct ink_constants *k)
{
   const struct ink_state *state = &context->state;
   const struct pipe_scissor_state *scissor = &state->scissors[index];
   k->scissor.max[0] = state->framebuffer.width;
   k->scissor.max[1] = k->height;

   const struct ink_scissor all = k->scissor;
   if (state->rasterizer->scissor) {
      narrow(k, 0, scissor->minx, scissor->maxx);
      narrow(k, 1, k->upside_down ? k->height - scissor->maxy : scissor->miny,
             k->upside_down ? k->height - scissor->miny : scissor->maxy);
   }

   k->scissor_test = k->scissor;
   if (state->keeps_history)
      k->scissor = all;

   k->point_scissor = k->scissor;
   for (unsigned axis = 0; axis < 2; axis++) {
      narrow(k, axis, first_pixel_from(k->translate[axis] - fabsf(k->scale[axis])),
             first_pixel_from(k->translate[axis] + fabsf(k->scale[axis])));
   }
   if (state->rasterizer->point_line_tri_clip)
      k->point_scissor = k->scissor;
}

/* OpenGL 2.1, section 3.4.2. */
static float
line_width(const struct pipe_rasterizer_state *rasterizer, const struct ink_raster_key *lines)
{
   const float width = bounded(rasterizer->line_width, INK_SMOOTH_STEP, INK_MAX_WIDTH);
   if (lines->shape != INK_LINE_RECTANGLE)
      return fmaxf(floorf(width + 0.5f), 1);
   return lines->multisample ? width : floorf(width / INK_SMOOTH_STEP + 0.5f) * INK_SMOOTH_STEP;
}

static void
fill_points_and_lines(const struct ink_context *context, struct ink_constants *k)
{
   const struct pipe_rasterizer_state *rasterizer = context->state.rasterizer;
   const bool t_grows_with_rows = rasterizer->sprite_coord_mode == PIPE_SPRITE_COORD_UPPER_LEFT;
   const unsigned factor = rasterizer->line_stipple_factor + 1;

   k->point_size = rasterizer->point_size;
   k->point_fade_threshold = rasterizer->point_fade_threshold;
   k->sprite_t_sign = t_grows_with_rows != rasterizer->upside_down ? 1 : -1;
   k->line_width = line_width(rasterizer, &context->program->pipeline.stages[INK_LINES].raster);
   k->stipple_pattern = rasterizer->line_stipple_pattern;
   k->stipple_period = 16 * factor << INK_PHASE_BITS;
   k->stipple_inverse_factor = 1 / (float)factor;
}

/* For a float buffer, the generated code scales this by the depth's exponent. Near 1, a float
 * cannot hold every 24-bit depth, so a step that always shows is two of those. A 16-bit step
 * gets a little more, to outweigh the rounding on the way to the integer.
 */
static float
resolvable_depth(const struct pipe_surface *depth)
{
   const unsigned bits =
      depth ? util_format_get_component_bits(depth->format, UTIL_FORMAT_COLORSPACE_ZS, 0) : 0;
   return bits == 16 ? (1 + 0x1p-6f) / UINT16_MAX : 0x1p-23f;
}

static void
fill_polygons(const struct ink_state *state, struct ink_constants *k)
{
   const struct pipe_rasterizer_state *rasterizer = state->rasterizer;
   k->positive_is_front = all_bits_if(rasterizer->front_ccw == rasterizer->upside_down);
   k->low_edges_inclusive = all_bits_if(rasterizer->bottom_edge_rule == rasterizer->upside_down);
   k->cull_front = all_bits_if(rasterizer->cull_face & PIPE_FACE_FRONT);
   k->cull_back = all_bits_if(rasterizer->cull_face & PIPE_FACE_BACK);

   k->offset_units = rasterizer->offset_units * resolvable_depth(state->framebuffer.zsbuf);
   k->offset_scale = rasterizer->offset_scale;
   k->offset_min = rasterizer->offset_clamp < 0 ? rasterizer->offset_clamp : -FLT_MAX;
   k->offset_max = rasterizer->offset_clamp > 0 ? rasterizer->offset_clamp : FLT_MAX;

   for (int y = 0; rasterizer->poly_stipple_enable && y < 32; y++)
      k->polygon_stipple[y] =
         state->polygon_stipple.stipple[(k->upside_down ? k->height - 1 - y : y) & 31];
}

static void
fill_fragment_operations(const struct ink_state *state, struct ink_constants *k)
{
   for (unsigned face = 0; face < 2; face++) {
      const struct pipe_stencil_state *stencil = &state->depth_stencil->stencil[face];
      k->stencil[face] = (struct ink_stencil_constants){state->stencil_reference.ref_value[face],
                                                        stencil->valuemask, stencil->writemask};
   }
   k->alpha_reference = state->depth_stencil->alpha_ref_value;
   k->sample_mask = (int32_t)state->sample_mask;
   memcpy(k->blend_color, state->blend_color.color, sizeof(k->blend_color));
}

void
ink_fill_constants(const struct ink_context *context, unsigned viewport, struct ink_constants *k)
{
   assert(viewport < PIPE_MAX_VIEWPORTS);
   *k = (struct ink_constants){
      .height = context->state.framebuffer.height,
      .tile_shift = (int32_t)ink_open_scene(&context->queue)->tile_shift,
      .upside_down = all_bits_if(context->state.rasterizer->upside_down),
      .view = (int32_t)context->state.view,
      .invocation_counter = ink_invocation_counter(context),
      .account = context->account,
   };
   fill_viewport(context, viewport, k);
   fill_scissor(context, viewport, k);
   fill_points_and_lines(context, k);
   fill_polygons(&context->state, k);
   fill_fragment_operations(&context->state, k);
}
