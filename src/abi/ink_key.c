/* SPDX-License-Identifier: MIT
 * Answers questions about a key, for the code that fills it and the emitters that read it alike.
 */
#include "abi/ink_key.h"

#include "abi/ink_format_kind.h"

const char *
ink_route_name(enum ink_route route)
{
   static const char *const names[] = {
      [INK_ROUTE_NONE] = "none",
      [INK_ROUTE_POINTS] = "points",
      [INK_ROUTE_PACKED_POINTS] = "packed_points",
      [INK_ROUTE_SMOOTH_POINTS] = "smooth_points",
      [INK_ROUTE_LINES] = "lines",
      [INK_ROUTE_WIDE_LINES] = "wide_lines",
      [INK_ROUTE_TRIANGLES] = "triangles",
      [INK_ROUTE_LARGE_TRIANGLES] = "large_triangles",
      [INK_ROUTE_LARGE_DEPTH] = "large_depth",
      [INK_ROUTE_DEPTH_ONLY] = "depth_only",
      [INK_ROUTE_VISIBILITY] = "visibility",
      [INK_ROUTE_DEFERRED] = "deferred",
   };
   assert(route < ARRAY_SIZE(names));
   return names[route];
}

bool
ink_has_logic_op(const struct ink_key *key, unsigned target)
{
   const enum pipe_format format = key->color.formats[target];
   return key->target.logic_op != PIPE_LOGICOP_COPY && !util_format_is_float(format) &&
          !util_format_is_srgb(format);
}

bool
ink_reads_target(const struct ink_key *key, unsigned target)
{
   const struct pipe_rt_blend_state *blend = &key->target.blend[target];
   return blend->blend_enable || ink_has_logic_op(key, target) ||
          blend->colormask != PIPE_MASK_RGBA;
}

unsigned
ink_first_plane(const struct ink_color_key *color, unsigned target)
{
   unsigned plane = 0;
   for (unsigned i = 0; i < target; i++)
      plane += ink_format_words(color->formats[i]);
   return plane;
}

int
ink_sample_reach(const struct ink_raster_key *raster)
{
   int reach = 0;
   for (unsigned s = 0; raster->multisample && s < raster->samples; s++) {
      const int8_t *offset = ink_sample_offset(raster->samples, s);
      reach = MAX3(reach, abs(offset[0]), abs(offset[1]));
   }
   return reach * (INK_ONE / 16);
}

bool
ink_alpha_is_used_late(const struct ink_raster_key *raster, const struct ink_color_key *color)
{
   return ink_is_smooth(raster) || color->alpha_to_coverage || color->alpha_to_one ||
          color->alpha_func != PIPE_FUNC_ALWAYS;
}

unsigned
ink_saved_color_words(const struct ink_raster_key *raster, const struct ink_color_key *color)
{
   return color->packed + 4 * util_bitcount(ink_unpacked_colors(color)) +
          ink_alpha_is_used_late(raster, color);
}

/* A line's derivatives follow its tangent, so there each fragment has three helpers to itself. */
struct ink_cell_shape
ink_cell_shape(const struct ink_key *key)
{
   if (ink_only_tests(key) && !ink_is_large_route(key->route))
      return (struct ink_cell_shape){INK_CELL_QUAD, INK_BLOCK_WIDTH, INK_BLOCK_HEIGHT};
   if (key->fragment.needs_quads) {
      return ink_is_line(key->raster.shape) ? (struct ink_cell_shape){INK_CELL_SCATTERED, 1, 1}
                                            : (struct ink_cell_shape){INK_CELL_QUAD, 2, 2};
   }
   return (struct ink_cell_shape){
      key->raster.shape == INK_LINE_ALIASED ? INK_CELL_SCATTERED : INK_CELL_ROW, INK_CELL, 1};
}
