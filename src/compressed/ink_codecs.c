/* SPDX-License-Identifier: MIT
 * S3TC, RGTC and LATC blocks are two ends, between which a palette lies, and an index for each
 * texel. Mesa decodes them texel by texel with a branch on each index, so they are decoded here,
 * rounded down like Mesa's. BPTC and FXT1 are left to Mesa.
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

enum palettes {
   DXT1,
   DXT3,
   DXT5,
   ONE_CHANNEL,
   TWO_CHANNELS,
   NO_PALETTES,
};

static enum palettes
palettes_of(const struct util_format_description *desc)
{
   if (desc->layout == UTIL_FORMAT_LAYOUT_RGTC)
      return desc->block.bits == 64 ? ONE_CHANNEL : TWO_CHANNELS;
   if (desc->layout != UTIL_FORMAT_LAYOUT_S3TC)
      return NO_PALETTES;
   return desc->block.bits == 64 ? DXT1 : desc->format == PIPE_FORMAT_DXT3_RGBA ? DXT3 : DXT5;
}

static bool
has_signs(enum pipe_format format)
{
   return format == PIPE_FORMAT_RGTC1_SNORM || format == PIPE_FORMAT_RGTC2_SNORM ||
          format == PIPE_FORMAT_LATC1_SNORM || format == PIPE_FORMAT_LATC2_SNORM;
}

static uint64_t
load_word(const uint8_t *words, size_t index)
{
   uint64_t word;
   memcpy(&word, words + index * sizeof(word), sizeof(word));
   return word;
}

/* Red, green and blue are bytes in fields of 21 bits, which leaves room to scale them together. */
#define FIELD_BITS 21

static ALWAYS_INLINE uint64_t
expand_565(unsigned color)
{
   const uint64_t red = color >> 11, green = color >> 5 & 63, blue = color & 31;
   return (red * 33 >> 2) | (green * 65 >> 4) << FIELD_BITS | (blue * 33 >> 2) << 2 * FIELD_BITS;
}

/* An entry of the palette. The order of DXT1's ends chooses between thirds and a half. */
static ALWAYS_INLINE uint32_t
color_entry(uint64_t word, enum palettes kind, unsigned index)
{
   static const uint8_t sixths[2][4][2] = {{{6, 0}, {0, 6}, {3, 3}, {0, 0}},
                                           {{6, 0}, {0, 6}, {4, 2}, {2, 4}}};
   const unsigned first = word & 0xffff, last = word >> 16 & 0xffff;
   const uint8_t *weights = sixths[kind != DXT1 || first > last][index];
   const uint64_t sums = weights[0] * expand_565(first) + weights[1] * expand_565(last);
   const uint64_t fields = sums * 683 >> 12; /* exact for these */
   return (fields & 0xff) | (fields >> (FIELD_BITS - 8) & 0xff00) |
          (fields >> (2 * FIELD_BITS - 16) & 0xff0000) | (weights[0] | weights[1] ? OPAQUE : 0);
}

/* The order of the ends chooses between sevenths, and fifths with the two extremes. */
static ALWAYS_INLINE uint8_t
channel_entry(uint64_t word, bool is_signed, unsigned index)
{
   static const struct {
      uint8_t first, last; /* in 35ths */
      uint8_t extremes[2];
   } entries[2][8] = {
      {{35, 0},
       {0, 35},
       {28, 7},
       {21, 14},
       {14, 21},
       {7, 28},
       {0, 0, {0, 0x80}},
       {0, 0, {0xff, 0x7f}}},
      {{35, 0}, {0, 35}, {30, 5}, {25, 10}, {20, 15}, {15, 20}, {10, 25}, {5, 30}},
   };
   const int sign = is_signed ? 0x80 : 0;
   const int first = ((uint8_t)word ^ sign) - sign, last = ((uint8_t)(word >> 8) ^ sign) - sign;
   const bool mode = first > last;
   return (first * entries[mode][index].first + last * entries[mode][index].last) / 35 +
          entries[mode][index].extremes[is_signed];
}

static ALWAYS_INLINE unsigned
color_index(uint64_t word, unsigned texel)
{
   return word >> (32 + 2 * texel) & 3;
}

static ALWAYS_INLINE unsigned
channel_index(uint64_t word, unsigned texel)
{
   return word >> (16 + 3 * texel) & 7;
}

static ALWAYS_INLINE uint8_t
explicit_alpha(uint64_t word, unsigned texel)
{
   return (word >> 4 * texel & 15) * 17;
}

/* Where a block's texels, or one of their channels, go. */
struct rows {
   uint8_t *first;
   size_t stride, texel_bytes;
};

static ALWAYS_INLINE uint8_t *
texel_in(struct rows rows, size_t texel)
{
   return rows.first + texel / BLOCK_SIDE * rows.stride + texel % BLOCK_SIDE * rows.texel_bytes;
}

static ALWAYS_INLINE void
decode_colors(uint64_t word, enum palettes kind, struct rows to)
{
   const uint32_t palette[] = {color_entry(word, kind, 0), color_entry(word, kind, 1),
                               color_entry(word, kind, 2), color_entry(word, kind, 3)};
#pragma GCC unroll 16
   for (unsigned i = 0; i < BLOCK_TEXELS; i++)
      memcpy(texel_in(to, i), &palette[color_index(word, i)], sizeof(palette[0]));
}

static ALWAYS_INLINE void
decode_channel(uint64_t word, bool is_signed, struct rows to, size_t channel)
{
   uint8_t palette[8];
#pragma GCC unroll 8
   for (unsigned i = 0; i < ARRAY_SIZE(palette); i++)
      palette[i] = channel_entry(word, is_signed, i);
#pragma GCC unroll 16
   for (unsigned i = 0; i < BLOCK_TEXELS; i++)
      texel_in(to, i)[channel] = palette[channel_index(word, i)];
}

static void
decode_s3tc(enum palettes kind, const uint8_t *blocks, size_t count, uint8_t *to, size_t stride)
{
   for (size_t block = 0; block < count; block++) {
      const struct rows rows = {to + block * BLOCK_SIDE * sizeof(uint32_t), stride,
                                sizeof(uint32_t)};
      decode_colors(load_word(blocks, kind == DXT1 ? block : 2 * block + 1), kind, rows);
      if (kind == DXT5)
         decode_channel(load_word(blocks, 2 * block), false, rows, 3);
      for (unsigned i = 0; kind == DXT3 && i < BLOCK_TEXELS; i++)
         texel_in(rows, i)[3] = explicit_alpha(load_word(blocks, 2 * block), i);
   }
}

static ALWAYS_INLINE void
decode_rgtc(size_t channels, bool is_signed, const uint8_t *blocks, size_t count, uint8_t *to,
            size_t stride)
{
   for (size_t i = 0; i < count * channels; i++) {
      const struct rows rows = {to + i / channels * BLOCK_SIDE * channels, stride, channels};
      decode_channel(load_word(blocks, i), is_signed, rows, i % channels);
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
   const struct util_format_description *desc = util_format_description(format);
   const enum palettes kind = palettes_of(desc);
   if (kind == ONE_CHANNEL) {
      decode_rgtc(1, has_signs(format), blocks, count, to, stride);
   } else if (kind == TWO_CHANNELS) {
      decode_rgtc(2, has_signs(format), blocks, count, to, stride);
   } else if (kind != NO_PALETTES) {
      decode_s3tc(kind, blocks, count, to, stride);
   } else if (desc->layout == UTIL_FORMAT_LAYOUT_ETC) {
      const size_t row_bytes = BLOCK_SIDE * texel_bytes(format);
      for (size_t i = 0; i < count; i++)
         ink_decode_etc_block(format, blocks + i * desc->block.bits / 8, to + i * row_bytes,
                              stride);
   } else {
      decode_with_mesa(format, blocks, count, to, stride);
   }
}

static ALWAYS_INLINE uint32_t
channel_at(uint64_t word, bool is_signed, unsigned texel)
{
   return channel_entry(word, is_signed, channel_index(word, texel));
}

static ALWAYS_INLINE uint32_t
texel_from_palettes(enum palettes kind, bool is_signed, struct ink_block_texel place)
{
   const unsigned texel = place.y * BLOCK_SIDE + place.x;
   const uint64_t first = load_word(place.block, 0);
   if (kind == DXT1)
      return color_entry(first, kind, color_index(first, texel));
   if (kind == ONE_CHANNEL)
      return channel_at(first, is_signed, texel);

   const uint64_t second = load_word(place.block, 1);
   if (kind == TWO_CHANNELS)
      return channel_at(first, is_signed, texel) | channel_at(second, is_signed, texel) << 8;
   const uint32_t alpha =
      kind == DXT3 ? explicit_alpha(first, texel) : channel_at(first, false, texel);
   return (color_entry(second, DXT5, color_index(second, texel)) & ~OPAQUE) | alpha << 24;
}

static uint64_t
other_texel(enum pipe_format format, struct ink_block_texel place)
{
   uint64_t texel = 0;
   if (util_format_is_etc(format)) {
      const size_t bytes = texel_bytes(format);
      uint8_t rows[BLOCK_SIDE][BLOCK_SIDE * sizeof(uint32_t)];
      ink_decode_etc_block(format, place.block, rows[0], sizeof(rows[0]));
      memcpy(&texel, &rows[place.y][place.x * bytes], bytes);
   } else {
      float rgba[4];
      util_format_fetch_rgba_func(format)(rgba, place.block, place.x, place.y);
      util_format_pack_rgba(ink_decoded_format(format), &texel, rgba, 1);
   }
   return texel;
}

void
ink_decode_texels(enum pipe_format format, const struct ink_block_texel *places, unsigned count,
                  uint64_t *texels)
{
   const enum palettes kind = palettes_of(util_format_description(format));
   const bool is_signed = has_signs(format);
   for (unsigned i = 0; i < count; i++)
      texels[i] = kind == NO_PALETTES ? other_texel(format, places[i])
                                      : texel_from_palettes(kind, is_signed, places[i]);
}
