/* SPDX-License-Identifier: MIT
 * Recognises copies, flips, resolves and halvings among blits, and does them on the images' memory.
 */
#include "gallium/transfer/ink_transfer.h"

#include "abi/ink_format_kind.h"
#include "tile/ink_copy.h"
#include "util/box.h"

static bool
lies_within(const struct pipe_resource *resource, unsigned level, const struct pipe_box *box)
{
   return box->x >= 0 && box->x + box->width <= (int)u_minify(resource->width0, level) &&
          MIN2(box->y, box->y + box->height) >= 0 &&
          MAX2(box->y, box->y + box->height) <= (int)u_minify(resource->height0, level);
}

static bool
is_plain(const struct pipe_blit_info *info)
{
   const struct pipe_box *from = &info->src.box, *to = &info->dst.box;
   const unsigned bytes = ink_resource(info->src.resource)->image.sample_bytes;
   const bool may_overlap =
      info->src.resource == info->dst.resource && info->src.level == info->dst.level;
   return !info->swizzle_enable && !info->alpha_blend && !may_overlap &&
          info->dst.resource->nr_samples <= 1 && from->width > 0 && to->width > 0 &&
          to->height > 0 && to->depth > 0 && from->depth == to->depth &&
          util_format_get_blockwidth(info->src.resource->format) == 1 &&
          util_format_get_blockwidth(info->dst.resource->format) == 1 &&
          util_format_get_blocksize(info->src.format) == bytes &&
          ink_resource(info->dst.resource)->image.sample_bytes == bytes &&
          lies_within(info->src.resource, info->src.level, from) &&
          lies_within(info->dst.resource, info->dst.level, to);
}

static unsigned
channels_left_alone(const struct pipe_blit_info *info)
{
   return util_format_get_mask(info->dst.format) & ~info->mask;
}

static bool
is_red_first(enum pipe_format format)
{
   return util_format_description(format)->swizzle[0] == PIPE_SWIZZLE_X;
}

/* Fills in what happens to each pixel. False if a copy cannot do that. */
static bool
describe_conversion(const struct pipe_blit_info *info, struct ink_pixel_copy *copy)
{
   const enum pipe_format from = info->src.format, to = info->dst.format;
   const unsigned kept = channels_left_alone(info);
   if (ink_is_byte_color(from) && ink_is_byte_color(to)) {
      copy->averages = !info->sample0_only;
      copy->swaps_red_and_blue = is_red_first(from) != is_red_first(to);
      copy->sets_alpha = !util_format_has_alpha(from) && util_format_has_alpha(to);
      return !kept;
   }
   if (from != to)
      return false;

   if (util_format_is_depth_and_stencil(to)) {
      const bool is_packed = to == PIPE_FORMAT_Z24_UNORM_S8_UINT;
      const uint32_t depth = is_packed ? BITFIELD_MASK(24) : UINT32_MAX;
      copy->kept_bits[0] = (kept & PIPE_MASK_Z ? depth : 0) | (kept & PIPE_MASK_S ? ~depth : 0);
      copy->kept_bits[1] = !is_packed && (kept & PIPE_MASK_S) ? UINT32_MAX : 0;
      return true;
   }
   return !kept && (info->src.resource->nr_samples <= 1 || info->sample0_only ||
                    util_format_is_depth_or_stencil(to) || util_format_is_pure_integer(to));
}

/* The destination's pixels that change. */
static struct pipe_box
scissored(const struct pipe_blit_info *info)
{
   struct pipe_box box = info->dst.box;
   if (info->scissor_enable) {
      const int right = MIN2(box.x + box.width, (int)info->scissor.maxx);
      const int top = MIN2(box.y + box.height, (int)info->scissor.maxy);
      box.x = MAX2(box.x, (int)info->scissor.minx);
      box.y = MAX2(box.y, (int)info->scissor.miny);
      box.width = right - box.x;
      box.height = top - box.y;
   }
   return box;
}

static bool
copy_pixels(struct ink_context *context, const struct pipe_blit_info *info)
{
   struct ink_resource *source = ink_resource(info->src.resource);
   struct ink_resource *destination = ink_resource(info->dst.resource);
   const struct pipe_box *from = &info->src.box, box = scissored(info);
   struct ink_pixel_copy copy = {&source->image, info->src.level};
   if (!describe_conversion(info, &copy))
      return false;
   if (box.width <= 0 || box.height <= 0)
      return true;

   const bool flips = from->height < 0;
   const int skipped = box.y - info->dst.box.y;
   copy.x = from->x + box.x - info->dst.box.x;
   copy.y = flips ? from->y - skipped - box.height : from->y + skipped;
   copy.width = box.width;
   copy.height = box.height;

   ink_flush_if_used(&context->queue, source, false, "blit");
   ink_sync_box(&context->queue, destination, &box,
                channels_left_alone(info) ? INK_ACCESS_WRITE : INK_ACCESS_REPLACE, "blit");
   for (int layer = 0; layer < box.depth; layer++) {
      const ptrdiff_t stride = (ptrdiff_t)destination->image.levels[info->dst.level].row_stride;
      const int first_row = flips ? box.y + box.height - 1 : box.y;
      copy.layer = from->z + layer;
      copy.destination = (struct ink_rows){
         ink_texel_address(destination, info->dst.level, box.x, first_row, box.z + layer),
         flips ? -stride : stride};
      ink_copy_pixels(context->screen->pool, &copy);
   }
   return true;
}

static bool
is_halving(const struct pipe_blit_info *info)
{
   const struct pipe_box *from = &info->src.box, *to = &info->dst.box;
   const struct util_format_description *desc = util_format_description(info->dst.format);
   return info->filter == PIPE_TEX_FILTER_LINEAR && info->src.format == info->dst.format &&
          desc->colorspace == UTIL_FORMAT_COLORSPACE_RGB && util_format_is_unorm8(desc) &&
          info->src.resource->nr_samples <= 1 && !info->scissor_enable &&
          !channels_left_alone(info) &&
          (from->width == 2 * to->width || from->width == to->width) &&
          (from->height == 2 * to->height || from->height == to->height);
}

static void
halve(struct ink_context *context, const struct pipe_blit_info *info)
{
   struct ink_resource *source = ink_resource(info->src.resource);
   struct ink_resource *destination = ink_resource(info->dst.resource);
   const struct pipe_box *from = &info->src.box, *to = &info->dst.box;
   ink_sync_box(&context->queue, source, from, INK_ACCESS_READ, "blit");
   ink_sync_box(&context->queue, destination, to, INK_ACCESS_REPLACE, "blit");

   for (int layer = 0; layer < to->depth; layer++) {
      const struct ink_halving halving = {
         .to = ink_rows_at(destination, info->dst.level, to->x, to->y, to->z + layer),
         .from = ink_rows_at(source, info->src.level, from->x, from->y, from->z + layer),
         .width = to->width,
         .height = to->height,
         .pixel_bytes = source->image.sample_bytes,
         .halves_x = from->width != to->width,
         .halves_y = from->height != to->height,
      };
      ink_halve(context->screen->pool, halving);
   }
}

bool
ink_blit_directly(struct ink_context *context, const struct pipe_blit_info *info)
{
   const struct pipe_box *from = &info->src.box, *to = &info->dst.box;
   if (!is_plain(info))
      return false;
   if (from->width == to->width && abs(from->height) == to->height)
      return copy_pixels(context, info);
   if (!is_halving(info))
      return false;

   halve(context, info);
   return true;
}
