/* SPDX-License-Identifier: MIT
 * The keys of the per-fragment operations. State that changes nothing is left out of them.
 */
#include "gallium/program/ink_keys.h"

#include "abi/ink_format_kind.h"
#include "runtime/ink_options.h"
#include "util/u_dual_blend.h"

static void
fill_blend(const struct pipe_blend_state *state, unsigned target, enum pipe_format format,
           struct pipe_rt_blend_state *key)
{
   const struct pipe_rt_blend_state *asked =
      &state->rt[state->independent_blend_enable ? target : 0];
   const unsigned present = util_format_colormask(util_format_description(format));
   if (!(asked->colormask & present))
      return;

   key->colormask = asked->colormask | (PIPE_MASK_RGBA & ~present);
   if (asked->blend_enable && !state->logicop_enable && !util_format_is_pure_integer(format)) {
      key->blend_enable = true;
      key->rgb_func = asked->rgb_func;
      key->rgb_src_factor = asked->rgb_src_factor;
      key->rgb_dst_factor = asked->rgb_dst_factor;
      key->alpha_func = asked->alpha_func;
      key->alpha_src_factor = asked->alpha_src_factor;
      key->alpha_dst_factor = asked->alpha_dst_factor;
   }
}

static void
fill_color(const struct ink_state *state, struct ink_key *key)
{
   const struct ink_shader *shader = state->stages[PIPE_SHADER_FRAGMENT].shader;
   const bool multisample = state->rasterizer->multisample && state->samples > 1;
   struct ink_color_key *color = &key->color;

   color->dual_source =
      state->blend->rt[0].blend_enable && util_blend_state_is_dual(state->blend, 0);
   for (unsigned i = 0; i < state->framebuffer.nr_cbufs; i++) {
      const struct pipe_surface *surface = state->framebuffer.cbufs[i];
      const bool has_output = ink_shader_writes(shader, FRAG_RESULT_COLOR) ||
                              ink_shader_writes(shader, FRAG_RESULT_DATA0 + i);
      color->formats[i] = surface ? surface->format : PIPE_FORMAT_NONE;
      if (surface && has_output && !(color->dual_source && i > 0))
         fill_blend(state->blend, i, surface->format, &key->target.blend[i]);
      color->written |= (key->target.blend[i].colormask != 0) << i;
   }

   color->alpha_func =
      state->depth_stencil->alpha_enabled ? state->depth_stencil->alpha_func : PIPE_FUNC_ALWAYS;
   color->alpha_to_coverage = multisample && state->blend->alpha_to_coverage;
   color->dithers_coverage = color->alpha_to_coverage && state->blend->alpha_to_coverage_dither;
   color->alpha_to_one = multisample && state->blend->alpha_to_one;
   color->packed =
      color->written == 1 && !color->dual_source && ink_is_byte_color(color->formats[0]);
}

static void
fill_stencil_face(const struct pipe_stencil_state *state, unsigned face, struct ink_target_key *key)
{
   key->stencil[face].func = state->func;
   if (state->writemask) {
      key->stencil[face] =
         (struct ink_stencil_key){state->func, state->fail_op, state->zfail_op, state->zpass_op};
      key->stencil_write |= state->fail_op != PIPE_STENCIL_OP_KEEP ||
                            state->zfail_op != PIPE_STENCIL_OP_KEEP ||
                            state->zpass_op != PIPE_STENCIL_OP_KEEP;
   }
}

static void
fill_depth_stencil(const struct ink_state *state, struct ink_target_key *key)
{
   const struct pipe_depth_stencil_alpha_state *asked = state->depth_stencil;
   const struct pipe_surface *surface = state->framebuffer.zsbuf;
   if (!surface)
      return;

   const struct util_format_description *desc = util_format_description(surface->format);
   if (asked->depth_enabled && util_format_has_depth(desc)) {
      key->depth_test = true;
      key->depth_func = asked->depth_func;
      key->depth_write = asked->depth_writemask;
   }
   if (asked->stencil[0].enabled && util_format_has_stencil(desc)) {
      key->stencil_test = true;
      key->two_sided_stencil = asked->stencil[1].enabled;
      for (unsigned face = 0; face <= key->two_sided_stencil; face++)
         fill_stencil_face(&asked->stencil[face], face, key);
   }
   const unsigned fetched = state->stages[PIPE_SHADER_FRAGMENT].shader->fetched_targets;
   if (key->depth_test || key->stencil_test || (fetched >> INK_DEPTH_ATTACHMENT & 1))
      key->depth_format = surface->format;
}

void
ink_fill_output_keys(const struct ink_state *state, uint32_t debug, struct ink_key *key)
{
   fill_color(state, key);
   fill_depth_stencil(state, &key->target);
   key->target.logic_op =
      state->blend->logicop_enable ? state->blend->logicop_func : PIPE_LOGICOP_COPY;
   key->target.counts_samples = state->occlusion_query && !state->queries_paused;
   key->target.byte_blend = !key->color.dual_source && !(debug & INK_DEBUG_NO_BYTE_BLEND);
}
