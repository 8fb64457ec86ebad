/* SPDX-License-Identifier: MIT
 * S3TC, RGTC and LATC blocks are a palette and an index for each texel. Mesa works the palette out
 * again for every texel, so they are decoded here, rounded down like Mesa's so that glGetTexImage
 * agrees. BPTC and FXT1 are left to Mesa.
 */
#include "compressed/ink_codecs.h"

#include <string.h>

#include "compressed/ink_etc.h"
#include "util/u_endian.h"

static_assert(UTIL_ARCH_LITTLE_ENDIAN, "blocks are read as words");

#define BLOCK_SIDE   4
#define BLOCK_TEXELS 16
#define OPAQUE       0xff000000u

enum pipe_format
ink_decoded_format(enum pipe_format format)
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
   case PIPE_FORMAT_LATC1_UNORM:
      return PIPE_FORMAT_L8_UNORM;
   case PIPE_FORMAT_LATC2_UNORM:
      return PIPE_FORMAT_L8A8_UNORM;
   case PIPE_FORMAT_LATC1_SNORM:
      return PIPE_FORMAT_L8_SNORM;
   case PIPE_FORMAT_LATC2_SNORM:
      return PIPE_FORMAT_L8A8_SNORM;
   case PIPE_FORMAT_ETC2_R11_UNORM:
      return PIPE_FORMAT_R16_UNORM;
   case PIPE_FORMAT_ETC2_RG11_UNORM:
      return PIPE_FORMAT_R16G16_UNORM;
   case PIPE_FORMAT_ETC2_R11_SNORM:
      return PIPE_FORMAT_R16_SNORM;
   case PIPE_FORMAT_ETC2_RG11_SNORM:
      return PIPE_FORMAT_R16G16_SNORM;
   case PIPE_FORMAT_BPTC_RGB_FLOAT:
   case PIPE_FORMAT_BPTC_RGB_UFLOAT:
      return PIPE_FORMAT_R16G16B16X16_FLOAT;
   default:
      break;
   }
   const enum pipe_format bytes =
      util_format_has_alpha(format) ? PIPE_FORMAT_R8G8B8A8_UNORM : PIPE_FORMAT_R8G8B8X8_UNORM;
   return util_format_is_srgb(format) ? util_format_srgb(bytes) : bytes;
}

/* The texels to decode from each of some blocks, counted row by row. All that takes one of these is
 * inlined, so that its loops have constant bounds.
 */
struct span {
   const uint8_t *blocks;
   unsigned block_count;
   unsigned first, count;
   uint8_t *to;
   size_t stride;
};

static ALWAYS_INLINE uint8_t *
destination(struct span span, size_t block, size_t i, size_t texel_bytes)
{
   return span.to + i / BLOCK_SIDE * span.stride +
          (block * BLOCK_SIDE + i % BLOCK_SIDE) * texel_bytes;
}

static uint64_t
half_block(const uint8_t *blocks, size_t index)
{
   uint64_t bits;
   memcpy(&bits, blocks + index * sizeof(bits), sizeof(bits));
   return bits;
}

/* Red, green and blue are bytes in fields of 21 bits, which leaves room to scale them together. */
#define FIELD_BITS 21

static ALWAYS_INLINE uint64_t
expand_565(unsigned color)
{
   const uint64_t red = color >> 11, green = color >> 5 & 63, blue = color & 31;
   return (red * 33 >> 2) | (green * 65 >> 4) << FIELD_BITS | (blue * 33 >> 2) << 2 * FIELD_BITS;
}

static ALWAYS_INLINE uint32_t
to_bytes(uint64_t fields)
{
   return (fields & 0xff) | (fields >> (FIELD_BITS - 8) & 0xff00) |
          (fields >> (2 * FIELD_BITS - 16) & 0xff0000) | OPAQUE;
}

/* Exact for sums of three bytes. */
static ALWAYS_INLINE uint64_t
third(uint64_t fields)
{
   return fields * 683 >> 11;
}

static ALWAYS_INLINE void
color_palette(uint64_t bits, bool may_be_transparent, uint32_t palette[4])
{
   const unsigned ends[] = {bits & 0xffff, bits >> 16 & 0xffff};
   const uint64_t first = expand_565(ends[0]), last = expand_565(ends[1]);
   const bool has_thirds = !may_be_transparent || ends[0] > ends[1];
   palette[0] = to_bytes(first);
   palette[1] = to_bytes(last);
   palette[2] = to_bytes(has_thirds ? third(2 * first + last) : (first + last) >> 1);
   palette[3] = has_thirds ? to_bytes(third(first + 2 * last)) : 0;
}

static ALWAYS_INLINE unsigned
color_index(uint64_t bits, unsigned texel)
{
   return bits >> (32 + 2 * texel) & 3;
}

static ALWAYS_INLINE void
channel_palette(uint64_t bits, bool is_signed, uint8_t palette[8])
{
   const int first = is_signed ? (int8_t)bits : (uint8_t)bits;
   const int last = is_signed ? (int8_t)(bits >> 8) : (uint8_t)(bits >> 8);
   palette[0] = first;
   palette[1] = last;
   if (first > last) {
      for (int step = 1; step < 7; step++)
         palette[step + 1] = (first * (7 - step) + last * step) / 7;
   } else {
      for (int step = 1; step < 5; step++)
         palette[step + 1] = (first * (5 - step) + last * step) / 5;
      palette[6] = is_signed ? (uint8_t)INT8_MIN : 0;
      palette[7] = is_signed ? INT8_MAX : UINT8_MAX;
   }
}

static ALWAYS_INLINE unsigned
channel_index(uint64_t bits, unsigned texel)
{
   return bits >> (16 + 3 * texel) & 7;
}

enum alpha {
   ALPHA_IN_PALETTE, /* DXT1 */
   ALPHA_EXPLICIT,   /* DXT3 */
   ALPHA_CHANNEL,    /* DXT5 */
};

static ALWAYS_INLINE void
decode_colors(struct span span, enum alpha alpha)
{
   for (size_t block = 0; block < span.block_count; block++) {
      const bool has_halves = alpha != ALPHA_IN_PALETTE;
      const uint64_t colors = half_block(span.blocks, has_halves ? 2 * block + 1 : block);
      const uint64_t alphas = has_halves ? half_block(span.blocks, 2 * block) : 0;
      uint32_t palette[4];
      uint8_t alpha_palette[8];
      color_palette(colors, !has_halves, palette);
      if (alpha == ALPHA_CHANNEL)
         channel_palette(alphas, false, alpha_palette);

#pragma GCC unroll 16
      for (unsigned i = 0; i < span.count; i++) {
         const unsigned texel = span.first + i;
         uint8_t *to = destination(span, block, i, sizeof(palette[0]));
         memcpy(to, &palette[color_index(colors, texel)], sizeof(palette[0]));
         if (alpha == ALPHA_EXPLICIT)
            to[3] = (alphas >> 4 * texel & 15) * 17;
         else if (alpha == ALPHA_CHANNEL)
            to[3] = alpha_palette[channel_index(alphas, texel)];
      }
   }
}

static ALWAYS_INLINE void
decode_channels(struct span span, unsigned channels, bool is_signed)
{
   for (size_t half = 0; half < (size_t)span.block_count * channels; half++) {
      const uint64_t bits = half_block(span.blocks, half);
      uint8_t palette[8];
      channel_palette(bits, is_signed, palette);
#pragma GCC unroll 16
      for (unsigned i = 0; i < span.count; i++)
         destination(span, half / channels, i, channels)[half % channels] =
            palette[channel_index(bits, span.first + i)];
   }
}

/* False for a format of another kind. */
static ALWAYS_INLINE bool
decode_with_palettes(enum pipe_format format, struct span span)
{
   switch (format) {
   case PIPE_FORMAT_DXT1_RGB:
   case PIPE_FORMAT_DXT1_RGBA:
      decode_colors(span, ALPHA_IN_PALETTE);
      return true;
   case PIPE_FORMAT_DXT3_RGBA:
      decode_colors(span, ALPHA_EXPLICIT);
      return true;
   case PIPE_FORMAT_DXT5_RGBA:
      decode_colors(span, ALPHA_CHANNEL);
      return true;
   case PIPE_FORMAT_RGTC1_UNORM:
   case PIPE_FORMAT_RGTC1_SNORM:
   case PIPE_FORMAT_LATC1_UNORM:
   case PIPE_FORMAT_LATC1_SNORM:
      decode_channels(span, 1,
                      format == PIPE_FORMAT_RGTC1_SNORM || format == PIPE_FORMAT_LATC1_SNORM);
      return true;
   case PIPE_FORMAT_RGTC2_UNORM:
   case PIPE_FORMAT_RGTC2_SNORM:
   case PIPE_FORMAT_LATC2_UNORM:
   case PIPE_FORMAT_LATC2_SNORM:
      decode_channels(span, 2,
                      format == PIPE_FORMAT_RGTC2_SNORM || format == PIPE_FORMAT_LATC2_SNORM);
      return true;
   default:
      return false;
   }
}

static void
decode_with_mesa(enum pipe_format format, const uint8_t *blocks, unsigned count, uint8_t *to,
                 size_t stride)
{
   const enum pipe_format plain = ink_decoded_format(format);
   const unsigned width = count * util_format_get_blockwidth(format);
   assert(width * util_format_get_blocksize(plain) <= INK_MOST_DECODED_AT_ONCE);
   if (plain != PIPE_FORMAT_R16G16B16X16_FLOAT) {
      util_format_unpack_rgba_8unorm_rect(format, to, stride, blocks, 0, width, BLOCK_SIDE);
      return;
   }

   float texels[BLOCK_SIDE][INK_MOST_DECODED_AT_ONCE / sizeof(uint16_t[4])][4];
   util_format_unpack_rgba_rect(format, texels, sizeof(texels[0]), blocks, 0, width, BLOCK_SIDE);
   for (size_t row = 0; row < BLOCK_SIDE; row++)
      util_format_pack_rgba(plain, to + row * stride, texels[row], width);
}

static size_t
texel_bytes(enum pipe_format format)
{
   return util_format_get_blocksize(ink_decoded_format(format));
}

void
ink_decode_blocks(enum pipe_format format, const uint8_t *blocks, unsigned count, uint8_t *to,
                  size_t stride)
{
   if (decode_with_palettes(format, (struct span){blocks, count, 0, BLOCK_TEXELS, to, stride}))
      return;
   if (!util_format_is_etc(format)) {
      decode_with_mesa(format, blocks, count, to, stride);
      return;
   }

   const size_t block_bytes = util_format_get_blocksize(format);
   const size_t row_bytes = BLOCK_SIDE * texel_bytes(format);
   for (size_t i = 0; i < count; i++)
      ink_decode_etc_block(format, blocks + i * block_bytes, to + i * row_bytes, stride);
}

void
ink_decode_one_texel(enum pipe_format format, const uint8_t *block, unsigned x, unsigned y,
                     uint8_t *to)
{
   if (decode_with_palettes(format, (struct span){block, 1, y * BLOCK_SIDE + x, 1, to}))
      return;

   if (util_format_is_etc(format)) {
      const size_t bytes = texel_bytes(format);
      uint8_t rows[BLOCK_SIDE][BLOCK_SIDE * sizeof(uint32_t)];
      ink_decode_etc_block(format, block, rows[0], sizeof(rows[0]));
      memcpy(to, &rows[y][x * bytes], bytes);
   } else {
      float rgba[4];
      util_format_fetch_rgba_func(format)(rgba, block, x, y);
      util_format_pack_rgba(ink_decoded_format(format), to, rgba, 1);
   }
}
