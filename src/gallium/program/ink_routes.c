/* SPDX-License-Identifier: MIT
 * Chooses the route by which a draw's records reach the pixels, and makes the keys of its tile
 * functions. The keys of the routes that only test name no shader, so all programs share their
 * code.
 */
#include "gallium/program/ink_keys.h"

#include <math.h>

#include "abi/ink_format_kind.h"
#include "runtime/ink_cpu.h"
#include "runtime/ink_options.h"
#include "util/format/u_format.h"

/* A cheaper shader runs on a point's idle lanes in less time than it takes to leave them out. */
#define COST_WORTH_PACKING 80

/* A cheaper shader costs less than the second look at the depth buffer would, except on a point. */
#define COST_WORTH_EARLY_DEPTH 40

/* With no more than this, shading a triangle of a few pixels costs less than deferring it. */
#define CHEAP_SHADER 20
#define FEW_VARYINGS 4

/* The mean pixels in a triangle's row from which the large routes are quicker. */
#define LONG_ROW 6

/* The idle lanes at a row's end cost a shader as much as one more pixel of the row saves, for each
 * so many of its instructions.
 */
#define COST_PER_PIXEL_OF_ROW 16

/* With a dearer shader, even large triangles gain from shading only what is seen. */
#define COST_WORTH_DEFERRING 100

/* Padding is part of a key, so parts are copied as bytes. */
#define COPY_PART(to, from, part) memcpy(&(to)->part, &(from)->part, sizeof((to)->part))

/* Whether the shader must run on a fragment for any reason but to learn its colours. */
static bool
gives_more_than_colors(const struct ink_shader *shader, const struct ink_key *whole)
{
   return shader->discards || ink_leaves_traces(shader, whole) ||
          whole->color.alpha_func != PIPE_FUNC_ALWAYS || whole->color.alpha_to_coverage ||
          ink_shader_writes(shader, FRAG_RESULT_DEPTH) ||
          ink_shader_writes(shader, FRAG_RESULT_STENCIL) ||
          ink_shader_writes(shader, FRAG_RESULT_SAMPLE_MASK);
}

static bool
has_plain_triangles(const struct ink_shader *shader, const struct ink_key *whole)
{
   return whole->raster.shape == INK_TRIANGLE && !whole->raster.smooth_polygon &&
          !gives_more_than_colors(shader, whole);
}

/* Packing permutes whole vectors, which takes a register of at least 8 lanes. */
static bool
can_pack(const struct ink_key *whole)
{
   return whole->lanes >= 8 && whole->lanes <= ink_cpu_lanes();
}

static bool
gains_from_packing(const struct ink_shader *shader, const struct ink_key *whole)
{
   return ink_can_list_blocks(shader, whole) && can_pack(whole) &&
          (shader->textures || shader->cost > COST_WORTH_PACKING);
}

static bool
can_shade_columns(const struct ink_shader *shader, const struct ink_key *whole)
{
   return whole->raster.wide && !whole->fragment.needs_quads &&
          !ink_runs_for_each_fragment(shader, whole);
}

static bool
can_test_without_shader(const struct ink_shader *shader, const struct ink_key *whole)
{
   return has_plain_triangles(shader, whole) && !whole->fragment.per_sample &&
          !whole->fragment.early_tests && !shader->fetched_targets;
}

/* Without a test little is hidden. */
static bool
gains_from_deferring(const struct ink_shader *shader, const struct ink_key *whole, bool is_dense)
{
   const bool is_cheap = is_dense && whole->raster.samples == 1 && shader->cost <= CHEAP_SHADER &&
                         ink_count_components(&whole->varyings) <= FEW_VARYINGS;
   return (whole->target.depth_test || whole->target.stencil_test) && !is_cheap &&
          !ink_reads_coverage(shader);
}

static enum ink_route
choose_small_route(const struct ink_shader *shader, const struct ink_key *whole, uint32_t debug,
                   bool is_dense)
{
   if (ink_is_point(whole->raster.shape)) {
      if (ink_is_smooth(&whole->raster))
         return INK_ROUTE_SMOOTH_POINTS;
      if (gains_from_packing(shader, whole) && !(debug & INK_DEBUG_NO_PACKING))
         return INK_ROUTE_PACKED_POINTS;
      return INK_ROUTE_POINTS;
   }

   if (ink_is_line(whole->raster.shape)) {
      if (can_shade_columns(shader, whole) && !(debug & INK_DEBUG_NO_SHADE_ONCE))
         return INK_ROUTE_WIDE_LINES;
      return INK_ROUTE_LINES;
   }

   if (can_test_without_shader(shader, whole) && !(debug & INK_DEBUG_NO_DEFERRING)) {
      if (!whole->color.written)
         return INK_ROUTE_DEPTH_ONLY;
      if (gains_from_deferring(shader, whole, is_dense))
         return INK_ROUTE_DEFERRED;
   }
   return INK_ROUTE_TRIANGLES;
}

static enum ink_route
choose_route(const struct ink_shader *shader, const struct ink_key *whole, uint32_t debug,
             enum ink_size size)
{
   const enum ink_route small = choose_small_route(shader, whole, debug, size == INK_SIZE_DENSE);
   if (size != INK_SIZE_LARGE)
      return small;
   return small == INK_ROUTE_DEPTH_ONLY ? INK_ROUTE_LARGE_DEPTH : INK_ROUTE_LARGE_TRIANGLES;
}

float
ink_large_size(const struct ink_shader *shader, uint32_t debug, const struct ink_key *whole)
{
   const struct ink_raster_key *raster = &whole->raster;
   /* These take their triangles one at a time anyway. */
   if (raster->shape == INK_TRIANGLE && (raster->smooth_polygon || ink_needs_pixel_order(shader)))
      return 0;
   if (debug & INK_DEBUG_NO_LARGE)
      return INFINITY;

   switch (choose_small_route(shader, whole, debug, false)) {
   case INK_ROUTE_DEPTH_ONLY:
      return raster->samples == 1 ? LONG_ROW : INFINITY;
   case INK_ROUTE_DEFERRED:
      if (shader->cost > COST_WORTH_DEFERRING)
         return INFINITY;
      FALLTHROUGH;
   case INK_ROUTE_TRIANGLES:
      return LONG_ROW + (float)MIN2(shader->cost, 1000) / COST_PER_PIXEL_OF_ROW;
   default:
      return INFINITY;
   }
}

static bool
defers_or_skips_shader(enum ink_route route)
{
   return route == INK_ROUTE_DEPTH_ONLY || route == INK_ROUTE_LARGE_DEPTH ||
          route == INK_ROUTE_DEFERRED;
}

/* The look at the depth buffer comes before the fragments in the queue have been merged. Those can
 * only hide more, except with NOTEQUAL.
 */
static bool
gains_from_early_depth(const struct ink_shader *shader, const struct ink_key *whole)
{
   const struct ink_target_key *target = &whole->target;
   const bool can_tell = target->depth_test && target->depth_func != PIPE_FUNC_ALWAYS &&
                         target->depth_func != PIPE_FUNC_NOTEQUAL && !target->stencil_write &&
                         !ink_shader_writes(shader, FRAG_RESULT_DEPTH) &&
                         !ink_leaves_traces(shader, whole);
   const bool shades_each_pixel = !whole->raster.shaded_once &&
                                  whole->route != INK_ROUTE_WIDE_LINES &&
                                  !defers_or_skips_shader(whole->route);
   return can_tell && shades_each_pixel &&
          (ink_is_point(whole->raster.shape) || shader->cost > COST_WORTH_EARLY_DEPTH);
}

/* A triangle leaves too few units empty, and without tests or blending a unit costs too little. */
static bool
gains_from_listing_units(const struct ink_key *whole)
{
   return whole->route == INK_ROUTE_LINES && whole->raster.samples > 1 && can_pack(whole) &&
          ink_cell_shape(whole).form == INK_CELL_ROW &&
          (whole->target.depth_test || whole->target.blend[0].blend_enable);
}

void
ink_fill_route(const struct ink_shader *shader, uint32_t debug, enum ink_size size,
               struct ink_key *whole)
{
   whole->route = choose_route(shader, whole, debug, size);
   if (!(debug & INK_DEBUG_NO_PACKING)) {
      whole->fragment.lists_units = gains_from_listing_units(whole);
      whole->fragment.skips_gaps = ink_is_line(whole->raster.shape) && whole->raster.stippled &&
                                   !whole->fragment.needs_quads && can_pack(whole);
   }
   whole->fragment.early_depth =
      whole->fragment.early_tests ||
      (gains_from_early_depth(shader, whole) && !(debug & INK_DEBUG_NO_EARLY_DEPTH));
}

static void
fill_tests(const struct ink_key *whole, struct ink_key *key)
{
   COPY_PART(key, whole, color.formats);
   COPY_PART(key, whole, target);
   memset(key->target.blend, 0, sizeof(key->target.blend));
   key->target.logic_op = PIPE_LOGICOP_COPY;
   key->target.byte_blend = false;
}

static void
fill_shading(const struct ink_key *whole, struct ink_key *key)
{
   COPY_PART(key, whole, color);
   COPY_PART(key, whole, target.blend);
   key->target.logic_op = whole->target.logic_op;
   key->target.byte_blend = whole->target.byte_blend;
   if (whole->raster.shaded_once)
      return;

   COPY_PART(key, whole, varyings);
   COPY_PART(key, whole, fragment);
   memcpy(key->textures, whole->textures, whole->fragment.textures * sizeof(whole->textures[0]));
}

void
ink_fill_tile_key(const struct ink_key *whole, enum ink_route route, struct ink_key *key)
{
   assert(route == whole->route ||
          (route == INK_ROUTE_VISIBILITY && whole->route == INK_ROUTE_DEFERRED));
   key->route = route;
   COPY_PART(key, whole, raster);
   if (ink_only_tests(key))
      fill_tests(whole, key);
   else
      fill_shading(whole, key);

   if (!defers_or_skips_shader(whole->route))
      COPY_PART(key, whole, target);
}

static bool
replaces_all_colors(const struct ink_key *whole)
{
   for (unsigned i = 0; i < PIPE_MAX_COLOR_BUFS; i++) {
      if (whole->color.formats[i] != PIPE_FORMAT_NONE && ink_reads_target(whole, i))
         return false;
   }
   return true;
}

static bool
blends_bytes(const struct ink_key *whole)
{
   u_foreach_bit(i, whole->color.written) {
      if (whole->target.blend[i].blend_enable && ink_is_byte_color(whole->color.formats[i]))
         return whole->target.byte_blend;
   }
   return false;
}

static uint32_t
fast_paths_in(const struct ink_key *whole)
{
   const struct ink_fragment_key *fragment = &whole->fragment;
   const bool shades_once = whole->raster.shaded_once || whole->route == INK_ROUTE_WIDE_LINES;
   const bool packs =
      whole->route == INK_ROUTE_PACKED_POINTS || fragment->lists_units || fragment->skips_gaps;
   return (shades_once ? INK_DEBUG_NO_SHADE_ONCE : 0) | (packs ? INK_DEBUG_NO_PACKING : 0) |
          (ink_is_large_route(whole->route) ? INK_DEBUG_NO_LARGE : 0) |
          (defers_or_skips_shader(whole->route) ? INK_DEBUG_NO_DEFERRING : 0) |
          (fragment->has_neighbours ? INK_DEBUG_NO_NEIGHBOURS : 0) |
          (fragment->early_depth && !fragment->early_tests ? INK_DEBUG_NO_EARLY_DEPTH : 0) |
          (fragment->texel_pairs ? INK_DEBUG_NO_TEXEL_PAIRS : 0) |
          (fragment->interleaves ? INK_DEBUG_NO_FISSION : 0) |
          (blends_bytes(whole) ? INK_DEBUG_NO_BYTE_BLEND : 0);
}

struct ink_traits
ink_find_traits(const struct ink_shader *shader, uint32_t debug, const struct ink_key *whole)
{
   const struct ink_target_key *target = &whole->target;
   const bool only_colors = !target->depth_write && !target->stencil_write &&
                            !target->counts_samples && !ink_leaves_traces(shader, whole);
   const bool is_opaque = replaces_all_colors(whole) && !shader->fetched_targets;
   const bool all_pass = has_plain_triangles(shader, whole) && !whole->raster.stippled &&
                         !target->depth_test && !target->stencil_test;
   const bool takes_bounds = defers_or_skips_shader(whole->route) && ink_ignores_farther(target) &&
                             !(debug & INK_DEBUG_NO_HIZ);
   return (struct ink_traits){
      .fast_paths = fast_paths_in(whole),
      .route = whole->route,
      .shape = whole->raster.smooth_polygon ? INK_NO_SHAPE : whole->raster.shape,
      .only_tests = ink_only_tests(whole),
      .may_deepen = target->depth_write && target->depth_func > PIPE_FUNC_LEQUAL,
      .bounded_bits = takes_bounds ? util_format_get_component_bits(target->depth_format,
                                                                    UTIL_FORMAT_COLORSPACE_ZS, 0)
                                   : 0,
      .only_colors = only_colors,
      .may_cover = only_colors && is_opaque && all_pass && !(debug & INK_DEBUG_NO_COVERS),
      .is_opaque = is_opaque,
      .shades_quads = whole->fragment.needs_quads,
      .is_one_by_one = shader->is_interlocked && whole->fragment.per_sample,
   };
}
