/* SPDX-License-Identifier: MIT
 * Copies, resolves and blits. What needs a conversion or a filter is drawn, through u_blitter.
 */
#include "gallium/ink_blit.h"

#include <math.h>

#include "abi/ink_format_kind.h"
#include "gallium/ink_context.h"
#include "gallium/ink_query.h"
#include "gallium/ink_report.h"
#include "tile/ink_resolve.h"
#include "util/u_blitter.h"
#include "util/u_inlines.h"
#include "util/u_surface.h"

/* A source that is too large to sample is copied out in bands of about this size. */
#define BAND_BYTES (16u << 20)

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
   util_blitter_save_geometry_shader(blitter, (void *)state->stages[PIPE_SHADER_GEOMETRY].shader);
   util_blitter_save_so_targets(blitter, state->stream_target_count, state->stream_targets,
                                MESA_PRIM_UNKNOWN);
   util_blitter_save_viewport(blitter, &state->viewport);
   util_blitter_save_rasterizer(blitter, state->rasterizer);
   util_blitter_save_scissor(blitter, &state->scissor);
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
draw_blit(struct ink_context *context, const struct pipe_blit_info *info)
{
   save_state(context->blitter, &context->state);
   util_blitter_blit(context->blitter, info, NULL);
}

struct span {
   int first, count;
};

/* Along one axis, the source's texels that the destination's pixels from `min` to `max` may read.
 */
static struct span
texels_read(struct span from, struct span to, int min, int max, int size)
{
   const double scale = (double)from.count / to.count, filter_reach = 2;
   const double one = from.first + (min + 0.5 - to.first) * scale;
   const double other = from.first + (max - 0.5 - to.first) * scale;
   const int first = (int)CLAMP(fmin(one, other) - filter_reach, 0, size - 1);
   const int last = (int)CLAMP(fmax(one, other) + filter_reach, 0, size - 1);
   return (struct span){first, last - first + 1};
}

/* Blits what lies inside the scissor, from a copy of just the texels that it reads. */
static bool
blit_band(struct ink_context *context, struct pipe_blit_info band)
{
   struct pipe_resource *source = band.src.resource;
   const struct pipe_box from = band.src.box, to = band.dst.box;
   const struct span x = texels_read(
      (struct span){from.x, from.width}, (struct span){to.x, to.width}, band.scissor.minx,
      band.scissor.maxx, (int)u_minify(source->width0, band.src.level));
   const struct span y = texels_read(
      (struct span){from.y, from.height}, (struct span){to.y, to.height}, band.scissor.miny,
      band.scissor.maxy, (int)u_minify(source->height0, band.src.level));

   const struct pipe_resource description = {
      .target = PIPE_TEXTURE_2D,
      .format = source->format,
      .width0 = x.count,
      .height0 = y.count,
      .depth0 = 1,
      .array_size = 1,
      .nr_samples = source->nr_samples,
      .nr_storage_samples = source->nr_storage_samples,
      .bind = PIPE_BIND_SAMPLER_VIEW,
   };
   struct pipe_resource *copy =
      context->base.screen->resource_create(context->base.screen, &description);
   if (!copy)
      return false;

   struct pipe_box read;
   u_box_3d(x.first, y.first, from.z, x.count, y.count, 1, &read);
   copy_region(&context->base, copy, 0, 0, 0, 0, source, band.src.level, &read);

   band.src.resource = copy;
   band.src.level = 0;
   u_box_2d(from.x - x.first, from.y - y.first, from.width, from.height, &band.src.box);
   draw_blit(context, &band);
   ink_resource_release(copy);
   return true;
}

/* The destination's pixels that a blit changes. */
static struct pipe_scissor_state
changed_pixels(const struct pipe_blit_info *info)
{
   const struct pipe_box *to = &info->dst.box;
   const struct pipe_scissor_state all = {0, 0,
                                          u_minify(info->dst.resource->width0, info->dst.level),
                                          u_minify(info->dst.resource->height0, info->dst.level)};
   const struct pipe_scissor_state limit = info->scissor_enable ? info->scissor : all;
   return (struct pipe_scissor_state){
      .minx = CLAMP(to->x, (int)limit.minx, (int)limit.maxx),
      .miny = CLAMP(to->y, (int)limit.miny, (int)limit.maxy),
      .maxx = CLAMP(to->x + to->width, (int)limit.minx, (int)limit.maxx),
      .maxy = CLAMP(to->y + to->height, (int)limit.miny, (int)limit.maxy),
   };
}

static bool
blit_in_bands(struct ink_context *context, const struct pipe_blit_info *info)
{
   const struct pipe_scissor_state changed = changed_pixels(info);
   const size_t row_bytes =
      ink_resource(info->src.resource)->image.levels[info->src.level].row_stride;
   const double shrinking = fmax(fabs((double)info->src.box.height / info->dst.box.height), 1);
   const unsigned rows = (unsigned)ceil(BAND_BYTES / ((double)row_bytes * shrinking));

   struct pipe_blit_info band = *info;
   band.scissor_enable = true;
   band.scissor = changed;
   band.dst.box.depth = 1;
   for (int layer = 0; layer < info->dst.box.depth; layer++) {
      band.src.box.z = (int16_t)(info->src.box.z + layer);
      band.dst.box.z = (int16_t)(info->dst.box.z + layer);
      for (unsigned y = changed.miny; y < changed.maxy && changed.minx < changed.maxx; y += rows) {
         band.scissor.miny = y;
         band.scissor.maxy = MIN2(y + rows, changed.maxy);
         if (!blit_band(context, band))
            return false;
      }
   }
   return true;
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
      draw_blit(context, info);
   } else if (!blit_in_bands(context, info)) {
      ink_report_no_memory(context, "part of a blit");
   }
}

void
ink_init_blit_functions(struct pipe_context *context)
{
   context->resource_copy_region = copy_region;
   context->blit = blit;
}
