/* SPDX-License-Identifier: MIT
 * Copies and blits. What cannot be done directly is drawn, through u_blitter.
 */
#include "gallium/transfer/ink_transfer.h"

#include "gallium/context/ink_context.h"
#include "gallium/state/ink_state.h"
#include "tile/ink_pixel_history.h"
#include "util/box.h"
#include "util/log.h"
#include "util/u_blitter.h"
#include "util/u_surface.h"

static void
copy_region(struct pipe_context *base, struct pipe_resource *destination, unsigned level,
            unsigned x, unsigned y, unsigned z, struct pipe_resource *source, unsigned source_level,
            const struct pipe_box *box)
{
   const bool may_overlap = source == destination && level == source_level;
   if (source->target != PIPE_BUFFER && source->nr_samples <= 1 &&
       (may_overlap || util_format_is_compressed(source->format) ||
        util_format_is_compressed(destination->format))) {
      util_resource_copy_region(base, destination, level, x, y, z, source, source_level, box);
      return;
   }

   struct ink_context *context = ink_context(base);
   const struct ink_image *image = &ink_resource(source)->image;
   struct pipe_box written;
   assert(image->samples == ink_resource(destination)->image.samples);
   assert(image->sample_bytes == ink_resource(destination)->image.sample_bytes);
   u_box_3d((int)x, (int)y, (int)z, box->width, box->height, box->depth, &written);
   ink_sync_box(&context->queue, ink_resource(source), box, INK_ACCESS_READ, "copy");
   ink_sync_box(&context->queue, ink_resource(destination), &written, INK_ACCESS_REPLACE, "copy");

   /* A buffer's box holds unsigned numbers, which Mesa's helper would take as negative. */
   if (source->target == PIPE_BUFFER) {
      memmove(ink_resource(destination)->image.data + x, image->data + (uint32_t)box->x,
              (uint32_t)box->width);
      return;
   }
   for (int layer = 0; layer < box->depth; layer++) {
      ink_copy_rows(context->screen->pool,
                    ink_rows_at(ink_resource(destination), level, x, y, z + layer),
                    ink_rows_at(ink_resource(source), source_level, box->x, box->y, box->z + layer),
                    (size_t)box->width * image->samples * image->sample_bytes, box->height);
   }
}

static void
save_state(struct blitter_context *blitter, struct ink_state *state)
{
   struct ink_shader_state *fragment = &state->stages[PIPE_SHADER_FRAGMENT];

   util_blitter_save_vertex_elements(blitter, state->elements);
   util_blitter_save_vertex_buffers(blitter, state->vertex_buffers, state->vertex_buffer_count);
   util_blitter_save_vertex_shader(blitter, (void *)state->stages[PIPE_SHADER_VERTEX].shader);
   util_blitter_save_tessctrl_shader(blitter, (void *)state->stages[PIPE_SHADER_TESS_CTRL].shader);
   util_blitter_save_tesseval_shader(blitter, (void *)state->stages[PIPE_SHADER_TESS_EVAL].shader);
   util_blitter_save_geometry_shader(blitter, (void *)state->stages[PIPE_SHADER_GEOMETRY].shader);
   util_blitter_save_so_targets(blitter, state->stream_target_count, state->stream_targets,
                                MESA_PRIM_UNKNOWN);
   util_blitter_save_viewport(blitter, state->viewports);
   util_blitter_save_rasterizer(blitter, state->rasterizer);
   util_blitter_save_scissor(blitter, state->scissors);
   util_blitter_save_fragment_shader(blitter, (void *)fragment->shader);
   util_blitter_save_fragment_sampler_views(blitter, INK_MAX_TEXTURES, fragment->views);
   util_blitter_save_fragment_sampler_states(blitter, INK_MAX_TEXTURES,
                                             (void **)fragment->samplers);
   util_blitter_save_sample_mask(blitter, state->sample_mask, 1);
   util_blitter_save_depth_stencil_alpha(blitter, state->depth_stencil);
   util_blitter_save_stencil_ref(blitter, &state->stencil_reference);
   util_blitter_save_blend(blitter, state->blend);
   util_blitter_save_framebuffer(blitter, &state->framebuffer);
   util_blitter_save_render_condition(blitter, state->condition, state->condition_skips_on,
                                      state->condition_mode);
}

static void
add_to_history(struct ink_context *context, const struct pipe_blit_info *info)
{
   struct pipe_resource *to = info->dst.resource;
   const struct pipe_box *box = &info->dst.box;
   const struct ink_named_framebuffer name =
      ink_name_framebuffer(&context->queue.names, to, u_minify(to->width0, info->dst.level),
                           u_minify(to->height0, info->dst.level));
   const int x = name.pixel[0], y = name.pixel[1];
   if (x < box->x || x >= box->x + box->width || y < box->y || y >= box->y + box->height ||
       util_format_is_compressed(to->format))
      return;

   ink_flush(&context->queue, "a pixel's history");
   ink_sync_resource(&context->queue, ink_resource(to), false, "a pixel's history");
   ink_add_to_history(name.account, "blit", to->format,
                      ink_texel_address(ink_resource(to), info->dst.level, x, y, box->z));
}

static void
blit(struct pipe_context *base, const struct pipe_blit_info *info)
{
   struct ink_context *context = ink_context(base);
   if (info->render_condition_enable && !ink_condition_allows(context))
      return;

   const struct ink_charge charge = ink_charge_to_copies(context);
   const bool is_done =
      ink_blit_directly(context, info) || util_try_blit_via_copy_region(base, info, false);
   ink_set_charge(charge);

   if (is_done) {
      if (context->state.keeps_history)
         add_to_history(context, info);
   } else if (!util_blitter_is_blit_supported(context->blitter, info)) {
      mesa_loge("cannot blit from %s to %s", util_format_short_name(info->src.format),
                util_format_short_name(info->dst.format));
   } else {
      save_state(context->blitter, &context->state);
      util_blitter_blit(context->blitter, info, NULL);
   }
}

void
ink_init_blit_functions(struct pipe_context *context)
{
   context->resource_copy_region = copy_region;
   context->blit = blit;
}
