/* SPDX-License-Identifier: MIT
 * Decodes a compressed texture once, when it is first sampled, and again wherever it is written.
 * Decoding a block for each texel of each lookup would take far longer than the filter.
 */
#include "gallium/state/ink_state.h"

#include "util/box.h"
#include "util/format/u_format.h"
#include "util/u_inlines.h"

#define LARGEST_COPY (UINT64_C(512) << 20)

/* A row of blocks passes through the cache in pieces of this many texels. */
#define PIECE        64
#define BLOCK_HEIGHT 4

#define TEXEL_NANOSECONDS 5

/* Of a linear format. */
static enum pipe_format
plain_format(enum pipe_format format)
{
   switch (format) {
   case PIPE_FORMAT_RGTC1_UNORM:
      return PIPE_FORMAT_R8_UNORM;
   case PIPE_FORMAT_RGTC2_UNORM:
      return PIPE_FORMAT_R8G8_UNORM;
   case PIPE_FORMAT_RGTC1_SNORM:
      return PIPE_FORMAT_R8_SNORM;
   case PIPE_FORMAT_RGTC2_SNORM:
      return PIPE_FORMAT_R8G8_SNORM;
   case PIPE_FORMAT_LATC1_SNORM:
   case PIPE_FORMAT_LATC2_SNORM:
      return PIPE_FORMAT_R8G8B8A8_SNORM;
   case PIPE_FORMAT_BPTC_RGB_FLOAT:
   case PIPE_FORMAT_BPTC_RGB_UFLOAT:
      return PIPE_FORMAT_R16G16B16X16_FLOAT;
   default:
      return util_format_has_alpha(format) ? PIPE_FORMAT_R8G8B8A8_UNORM
                                           : PIPE_FORMAT_R8G8B8X8_UNORM;
   }
}

struct decoding {
   const struct ink_resource *texture;
   unsigned level;
   struct pipe_box box;
   unsigned bands; /* rows of blocks in a layer */
};

/* Mesa decodes whole blocks, so they go to a buffer that has room for those at the edges. */
static void
decode_piece(const struct decoding *work, unsigned x, unsigned y, unsigned layer)
{
   const enum pipe_format format = util_format_linear(work->texture->base.format);
   const struct ink_resource *copy = ink_resource(work->texture->decoded);
   const unsigned width = MIN2(PIECE, work->box.x + work->box.width - x);
   const unsigned height = MIN2(BLOCK_HEIGHT, work->box.y + work->box.height - y);
   const unsigned whole = align(width, util_format_get_blockwidth(format));
   const uint8_t *blocks = ink_texel_address(work->texture, work->level, x, y, layer);
   const bool has_bytes = util_format_is_s3tc(format) || format == PIPE_FORMAT_BPTC_RGBA_UNORM;

   float texels[BLOCK_HEIGHT][PIECE][4];
   (has_bytes ? util_format_unpack_rgba_8unorm_rect : util_format_unpack_rgba_rect)(
      format, texels, sizeof(texels[0]), blocks, 0, whole, BLOCK_HEIGHT);
   for (unsigned row = 0; row < height; row++) {
      uint8_t *to = ink_texel_address(copy, work->level, x, y + row, layer);
      if (has_bytes)
         memcpy(to, texels[row], sizeof(uint32_t) * width);
      else
         util_format_pack_rgba(copy->base.format, to, texels[row], width);
   }
}

static bool
decode_band(void *data, unsigned item, unsigned worker)
{
   const struct decoding *work = data;
   for (int x = work->box.x; x < work->box.x + work->box.width; x += PIECE)
      decode_piece(work, x, work->box.y + item % work->bands * BLOCK_HEIGHT,
                   work->box.z + item / work->bands);
   return true;
}

/* The box starts on a block's corner, and may reach beyond the level. */
static void
decode(struct ink_pool *pool, const struct ink_resource *texture, unsigned level,
       struct pipe_box box)
{
   const int block_width = (int)util_format_get_blockwidth(texture->base.format);
   const int width = (int)u_minify(texture->base.width0, level);
   const int height = (int)u_minify(texture->base.height0, level);
   box.width = MIN2((int)align(box.width, block_width), width - box.x);
   box.height = MIN2((int)align(box.height, BLOCK_HEIGHT), height - box.y);

   struct decoding work = {texture, level, box, DIV_ROUND_UP(box.height, BLOCK_HEIGHT)};
   struct ink_job job = {decode_band, &work, work.bands * box.depth,
                         (int64_t)box.width * box.height * box.depth * TEXEL_NANOSECONDS};
   ink_pool_run(pool, &job);
}

static void
make_copy(struct ink_screen *screen, struct ink_resource *texture)
{
   struct pipe_resource description = texture->base;
   description.format = plain_format(util_format_linear(texture->base.format));
   description.bind = PIPE_BIND_SAMPLER_VIEW;
   struct ink_image layout;
   const size_t size = ink_image_init(&layout, &description);
   ink_image_finish(&layout);
   if (size <= LARGEST_COPY)
      texture->decoded = screen->base.resource_create(&screen->base, &description);

   for (unsigned level = 0; texture->decoded && level <= description.last_level; level++) {
      struct pipe_box all;
      u_box_3d(0, 0, 0, (int)description.width0, description.height0,
               (int)util_num_layers(&description, level), &all);
      decode(screen->pool, texture, level, all);
   }
}

void
ink_view_decoded(struct ink_context *context, struct ink_view *view)
{
   const enum pipe_format format = view->base.format;
   struct ink_resource *texture = ink_resource(view->base.texture);
   if (!util_format_is_compressed(format) ||
       util_format_linear(format) != util_format_linear(texture->base.format) ||
       (context->screen->options.debug & INK_DEBUG_NO_DECODING))
      return;

   pthread_mutex_lock(&texture->image.lock);
   if (!texture->decoded)
      make_copy(context->screen, texture);
   if (texture->decoded) {
      const enum pipe_format plain = texture->decoded->format;
      view->decoded = view->base;
      view->decoded.texture = texture->decoded;
      view->decoded.format = util_format_is_srgb(format) ? util_format_srgb(plain) : plain;
   }
   pthread_mutex_unlock(&texture->image.lock);
}

void
ink_update_decoded(struct ink_context *context, struct ink_resource *texture, unsigned level,
                   const struct pipe_box *box)
{
   if (!util_format_is_compressed(texture->base.format))
      return;

   pthread_mutex_lock(&texture->image.lock);
   struct ink_resource *copy = ink_resource(texture->decoded);
   pthread_mutex_unlock(&texture->image.lock);
   if (copy) {
      ink_sync_resource(&context->queue, copy, true, "upload");
      decode(context->screen->pool, texture, level, *box);
   }
}
