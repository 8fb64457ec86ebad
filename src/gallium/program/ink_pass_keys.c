/* SPDX-License-Identifier: MIT
 * Decides what may be known of a draw's fragments before its shader has run. The keys of the passes
 * that only test name no shader, so all programs share their code.
 */
#include "gallium/program/ink_keys.h"

#include "runtime/ink_options.h"
#include "util/format/u_format.h"

/* With no more than this, a triangle of a few pixels is shaded as soon as it is listed. */
#define CHEAP_SHADER 20
#define FEW_VARYINGS 4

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

/* Without a test little is hidden, and a second pass would not pay. */
enum ink_pass
ink_choose_pass(const struct ink_state *state, uint32_t debug, bool is_dense,
                const struct ink_key *whole)
{
   const struct ink_shader *shader = state->stages[PIPE_SHADER_FRAGMENT].shader;
   if (!has_plain_triangles(shader, whole) || whole->fragment.per_sample ||
       whole->fragment.tests_first || shader->fetched_targets || (debug & INK_DEBUG_NO_DEFERRING))
      return INK_PASS_WHOLE;
   if (!whole->color.written)
      return INK_PASS_TESTS;

   if (is_dense && whole->raster.samples == 1 && shader->cost <= CHEAP_SHADER &&
       ink_count_components(&whole->varyings) <= FEW_VARYINGS)
      return INK_PASS_WHOLE;

   const bool needs_coverage = ink_shader_reads(shader, INK_INPUT_SAMPLE_MASK) ||
                               ink_shader_reads(shader, INK_INPUT_SAMPLE) ||
                               ink_shader_reads(shader, INK_INPUT_PLACES);
   return (whole->target.depth_test || whole->target.stencil_test) && !needs_coverage
             ? INK_PASS_SHADING
             : INK_PASS_WHOLE;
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
ink_fill_pass_key(const struct ink_key *whole, enum ink_pass pass, struct ink_key *key)
{
   key->pass = pass;
   COPY_PART(key, whole, raster);
   if (ink_only_tests(key))
      fill_tests(whole, key);
   else
      fill_shading(whole, key);

   if (pass == INK_PASS_WHOLE)
      COPY_PART(key, whole, target);
   else
      key->fragment.early_depth = false;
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

struct ink_traits
ink_find_traits(const struct ink_state *state, uint32_t debug, const struct ink_key *whole)
{
   const struct ink_shader *shader = state->stages[PIPE_SHADER_FRAGMENT].shader;
   const struct ink_target_key *target = &whole->target;
   const bool only_colors = !target->depth_write && !target->stencil_write &&
                            !target->counts_samples && !ink_leaves_traces(shader, whole);
   const bool is_opaque = replaces_all_colors(whole) && !shader->fetched_targets;
   const bool all_pass = has_plain_triangles(shader, whole) && !whole->raster.stippled &&
                         !target->depth_test && !target->stencil_test;
   const bool takes_bounds =
      whole->pass != INK_PASS_WHOLE && ink_ignores_farther(target) && !(debug & INK_DEBUG_NO_HIZ);
   return (struct ink_traits){
      .may_deepen = target->depth_write && target->depth_func > PIPE_FUNC_LEQUAL,
      .bounded_bits = takes_bounds ? util_format_get_component_bits(target->depth_format,
                                                                    UTIL_FORMAT_COLORSPACE_ZS, 0)
                                   : 0,
      .only_colors = only_colors,
      .may_cover = only_colors && is_opaque && all_pass && !(debug & INK_DEBUG_NO_COVERS),
      .only_tests = whole->pass == INK_PASS_TESTS,
      .is_opaque = is_opaque,
      .shades_quads = whole->fragment.needs_quads,
   };
}
