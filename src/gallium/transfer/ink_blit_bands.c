/* SPDX-License-Identifier: MIT
 * Cuts the destination into bands of rows. Each band is the whole blit again, with a scissor around
 * the band, and with its source moved to a copy of just the texels that the band reads.
 */
#include "gallium/transfer/ink_transfer.h"

#include <math.h>

#include "gallium/screen/ink_resource.h"
#include "pipe/p_screen.h"
#include "util/box.h"

/* Roughly, of each copy. */
#define BAND_BYTES (16u << 20)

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

static bool
blit_band(struct pipe_context *context, struct pipe_blit_info band)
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
   struct pipe_resource *copy = context->screen->resource_create(context->screen, &description);
   if (!copy)
      return false;

   struct pipe_box read;
   u_box_3d(x.first, y.first, from.z, x.count, y.count, 1, &read);
   context->resource_copy_region(context, copy, 0, 0, 0, 0, source, band.src.level, &read);

   band.src.resource = copy;
   band.src.level = 0;
   u_box_2d(from.x - x.first, from.y - y.first, from.width, from.height, &band.src.box);
   context->blit(context, &band);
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

bool
ink_blit_in_bands(struct pipe_context *context, const struct pipe_blit_info *info)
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
