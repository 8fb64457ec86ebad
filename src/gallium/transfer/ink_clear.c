/* SPDX-License-Identifier: MIT
 * Clears. A clear of the framebuffer is recorded in its scene. A clear of a texture or a
 * buffer is done at once.
 */
#include "gallium/transfer/ink_transfer.h"

#include <math.h>

#include "gallium/context/ink_context.h"
#include "gallium/state/ink_state.h"
#include "tile/ink_fill.h"
#include "tile/ink_pixel_history.h"
#include "util/format/u_format.h"
#include "util/u_framebuffer.h"
#include "util/u_surface.h"
#include "util/u_transfer.h"

static bool
clear_color(struct ink_context *context, unsigned index, enum pipe_format format,
            const union pipe_color_union *color)
{
   struct ink_clear clear = {INK_ALL_ASPECTS};
   util_format_pack_rgba(format, clear.value.words, color, 1);
   if (context->state.keeps_history)
      ink_add_to_history(context->queue.open->name.account, "clear", format, clear.value.words);
   return ink_scene_clear(ink_open_scene(&context->queue), index, &clear);
}

/* Rounds as the tile loop does, so that a fragment at the cleared depth is equal to it. */
static bool
clear_depth_stencil(struct ink_scene *scene, enum pipe_format format, unsigned buffers, float depth,
                    unsigned stencil)
{
   const struct util_format_description *desc = util_format_description(format);
   const unsigned depth_bits = util_format_get_component_bits(format, UTIL_FORMAT_COLORSPACE_ZS, 0);
   const bool has_stencil = util_format_has_stencil(desc);
   const unsigned aspects = !!(buffers & PIPE_CLEAR_DEPTH) << INK_ASPECT_MAIN |
                            !!(buffers & PIPE_CLEAR_STENCIL) << INK_ASPECT_STENCIL;

   struct ink_clear_value value = {0};
   value.words[0] =
      depth_bits == 32 ? fui(depth) : lrintf(depth * (float)BITFIELD_MASK(depth_bits));
   if (has_stencil)
      value.words[depth_bits / 32] |= (stencil & 0xff) << depth_bits % 32;

   if (has_stencil && depth_bits) {
      value.stencil_bits[depth_bits / 32] = UINT32_MAX << depth_bits % 32;
      return ink_scene_clear(scene, INK_DEPTH_ATTACHMENT, &(struct ink_clear){aspects, value});
   }
   return !(buffers & (has_stencil ? PIPE_CLEAR_STENCIL : PIPE_CLEAR_DEPTH)) ||
          ink_scene_clear(scene, INK_DEPTH_ATTACHMENT, &(struct ink_clear){INK_ALL_ASPECTS, value});
}

/* Other tiles may still be reading an attachment when one of them clears it. */
static bool
reads_attachment(const struct ink_submission *submission, const struct pipe_framebuffer_state *fb)
{
   for (unsigned i = 0; i < INK_ATTACHMENTS; i++) {
      const struct pipe_surface *surface = ink_attached_surface(fb, i);
      if (surface && (ink_use_of(submission, surface->texture) & INK_USE_READ))
         return true;
   }
   return false;
}

static bool
open_scene(struct ink_context *context)
{
   struct ink_queue *queue = &context->queue;
   ink_limit_memory(queue);
   if (context->state.keeps_history)
      ink_flush(queue, "a pixel's history");
   if (!ink_queue_open(queue, &context->state))
      return false;
   if (reads_attachment(queue->open, &context->state.framebuffer))
      ink_flush_scene(queue, queue->open, "a sampled attachment is cleared");
   ink_front_end_mark(queue->front_end);
   return ink_queue_open(queue, &context->state);
}

static void
clear_common_layers(struct ink_context *context, unsigned buffers,
                    const union pipe_color_union *color, double depth, unsigned stencil)
{
   const struct pipe_framebuffer_state *fb = &context->state.framebuffer;
   bool complete = open_scene(context);
   for (unsigned i = 0; complete && i < fb->nr_cbufs; i++) {
      if (fb->cbufs[i] && (buffers & PIPE_CLEAR_COLOR0 << i))
         complete = clear_color(context, i, fb->cbufs[i]->format, color);
   }
   if (complete && fb->zsbuf && (buffers & PIPE_CLEAR_DEPTHSTENCIL))
      complete = clear_depth_stencil(ink_open_scene(&context->queue), fb->zsbuf->format, buffers,
                                     (float)depth, stencil);
   if (!complete)
      ink_report_no_memory(context, "a clear");
}

static void
clear(struct pipe_context *base, unsigned buffers, const struct pipe_scissor_state *scissor,
      const union pipe_color_union *color, double depth, unsigned stencil)
{
   assert(!scissor);
   struct ink_context *context = ink_context(base);
   if (!ink_condition_allows(context))
      return;
   if (util_framebuffer_get_num_layers(&context->state.framebuffer) <= context->state.layers) {
      clear_common_layers(context, buffers, color, depth, stencil);
      return;
   }

   /* A clear reaches every layer of each attachment, so each is bound alone. */
   struct pipe_framebuffer_state all = {0};
   util_copy_framebuffer_state(&all, &context->state.framebuffer);
   for (unsigned i = 0; i <= all.nr_cbufs; i++) {
      struct pipe_framebuffer_state alone = all;
      for (unsigned other = 0; other < all.nr_cbufs; other++)
         alone.cbufs[other] = other == i ? all.cbufs[i] : NULL;
      alone.zsbuf = i == all.nr_cbufs ? all.zsbuf : NULL;
      base->set_framebuffer_state(base, &alone);
      clear_common_layers(context, buffers, color, depth, stencil);
   }
   base->set_framebuffer_state(base, &all);
   util_unreference_framebuffer_state(&all);
}

static void
clear_texture(struct pipe_context *context, struct pipe_resource *base, unsigned level,
              const struct pipe_box *box, const void *data)
{
   struct ink_resource *resource = ink_resource(base);
   const struct ink_image *image = &resource->image;
   uint32_t value[4] = {0};
   assert(image->sample_bytes <= sizeof(value));
   memcpy(value, data, image->sample_bytes);
   if (!box->width || !box->height)
      return;

   ink_sync_box(&ink_context(context)->queue, resource, box, INK_ACCESS_REPLACE,
                "clear of a texture");
   for (int layer = box->z; layer < box->z + box->depth; layer++) {
      const struct ink_memory_rect rect = {
         .first = ink_texel_address(resource, level, box->x, box->y, layer),
         .row_stride = image->levels[level].row_stride,
         .sample_bytes = image->sample_bytes,
         .row_samples = box->width * image->samples,
         .rows = box->height,
      };
      ink_fill_rect(rect, value);
   }
}

void
ink_init_clear_functions(struct pipe_context *context)
{
   context->clear = clear;
   context->clear_texture = clear_texture;
   context->clear_buffer = u_default_clear_buffer;
}
