/* SPDX-License-Identifier: MIT
 * Copies, resolves and blits. What needs a conversion or a filter is drawn, through u_blitter.
 */
#include "gallium/ink_blit.h"

#include "abi/ink_format_kind.h"
#include "gallium/ink_blit_bands.h"
#include "gallium/ink_context.h"
#include "gallium/ink_query.h"
#include "gallium/ink_report.h"
#include "tile/ink_resolve.h"
#include "util/u_blitter.h"
#include "util/u_surface.h"

static void
sync_both(struct ink_context *context, struct pipe_resource *destination,
          struct pipe_resource *source, const char *reason)
{
   ink_sync_resource(&context->queue, ink_resource(source), false, reason);
   ink_sync_resource(&context->queue, ink_resource(destination), true, reason);
}

static void
copy_region(struct pipe_context *context, struct pipe_resource *destination, unsigned level,
            unsigned x, unsigned y, unsigned z, struct pipe_resource *source, unsigned source_level,
            const struct pipe_box *box)
{
   if (source->nr_samples <= 1) {
      util_resource_copy_region(context, destination, level, x, y, z, source, source_level, box);
      return;
   }

   const struct ink_image *image = &ink_resource(source)->image;
   sync_both(ink_context(context), destination, source, "copy");
   for (int layer = 0; layer < box->depth; layer++) {
      for (int row = 0; row < box->height; row++) {
         memmove(ink_texel_address(ink_resource(destination), 0, x, y + row, z + layer),
                 ink_texel_address(ink_resource(source), 0, box->x, box->y + row, box->z + layer),
                 (size_t)box->width * image->samples * image->sample_bytes);
      }
   }
}

static bool
lies_within(const struct pipe_resource *resource, unsigned level, const struct pipe_box *box)
{
   return box->x >= 0 && box->x + box->width <= (int)u_minify(resource->width0, level) &&
          MIN2(box->y, box->y + box->height) >= 0 &&
          MAX2(box->y, box->y + box->height) <= (int)u_minify(resource->height0, level);
}

static bool
is_plain_resolve(const struct pipe_blit_info *info)
{
   const struct pipe_box *from = &info->src.box, *to = &info->dst.box;
   return info->src.resource->nr_samples > 1 && info->dst.resource->nr_samples <= 1 &&
          info->src.format == info->dst.format && ink_is_byte_color(info->src.format) &&
          util_format_get_mask(info->dst.format) ==
             (info->mask & util_format_get_mask(info->dst.format)) &&
          !info->scissor_enable && !info->swizzle_enable && !info->alpha_blend &&
          !info->sample0_only && to->width > 0 && from->width == to->width && to->height > 0 &&
          abs(from->height) == to->height && to->depth == 1 &&
          lies_within(info->src.resource, 0, from) &&
          lies_within(info->dst.resource, info->dst.level, to);
}

static void
resolve(struct ink_context *context, const struct pipe_blit_info *info)
{
   const struct ink_resource *source = ink_resource(info->src.resource);
   const struct ink_resource *destination = ink_resource(info->dst.resource);
   const struct pipe_box *from = &info->src.box, *to = &info->dst.box;
   const bool flips = from->height < 0;

   sync_both(context, info->dst.resource, info->src.resource, "resolve");
   const struct ink_resolve work = {
      .source = ink_texel_address(source, 0, from->x, from->y - flips, from->z),
      .destination = ink_texel_address(destination, info->dst.level, to->x, to->y, to->z),
      .source_stride = (flips ? -1 : 1) * (ptrdiff_t)source->image.levels[0].row_stride,
      .destination_stride = destination->image.levels[info->dst.level].row_stride,
      .width = to->width,
      .height = to->height,
      .samples = source->image.samples,
   };
   ink_resolve_bytes(context->screen->pool, work);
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
blit(struct pipe_context *base, const struct pipe_blit_info *info)
{
   struct ink_context *context = ink_context(base);
   if (info->render_condition_enable && !ink_condition_allows(context))
      return;

   if (is_plain_resolve(info)) {
      resolve(context, info);
   } else if (util_try_blit_via_copy_region(base, info, false)) {
      return;
   } else if (!util_blitter_is_blit_supported(context->blitter, info)) {
      fprintf(stderr, "inkpipe: cannot blit from %s to %s\n",
              util_format_short_name(info->src.format), util_format_short_name(info->dst.format));
   } else if (ink_can_sample(ink_resource(info->src.resource))) {
      save_state(context->blitter, &context->state);
      util_blitter_blit(context->blitter, info, NULL);
   } else if (!ink_blit_in_bands(base, info)) {
      ink_report_no_memory(context, "part of a blit");
   }
}

void
ink_init_blit_functions(struct pipe_context *context)
{
   context->resource_copy_region = copy_region;
   context->blit = blit;
}
