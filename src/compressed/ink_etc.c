/* SPDX-License-Identifier: MIT
 * The Ericsson formats of OpenGL ES 3.0, appendix C.1. Mesa's decoder is out of a driver's reach,
 * and would have the state tracker decode every level as it is uploaded.
 *
 * A block is one or two big-endian words of 64 bits, whose texels are numbered column by column. A
 * word of colours has one of five modes. Three of them are marked by a sum of the differential mode
 * that overflows, and have their fields in the bits that this leaves free.
 */
#include "compressed/ink_etc.h"

#include <stdlib.h>
#include <string.h>

#include "util/u_math.h"

#define SIDE   4
#define TEXELS 16

#define FLIP_BIT         32
#define DIFFERENTIAL_BIT 33 /* with punch-through alpha, it says that the block is opaque */

#define TRANSPARENT_INDEX 2

struct rgb {
   int of[3];
};

/* For the two halves of a block. */
struct palettes {
   uint32_t of[2][4];
};

static uint64_t
load_word(const uint8_t *bytes)
{
   uint64_t word;
   memcpy(&word, bytes, sizeof(word));
   return util_bswap64(word);
}

static int
field(uint64_t word, unsigned high, unsigned low)
{
   return (int)(word >> low & BITFIELD64_MASK(high - low + 1));
}

static int
bit(uint64_t word, unsigned number)
{
   return field(word, number, number);
}

static int
to_byte(int value, unsigned bits)
{
   return value << (8 - bits) | value >> (2 * bits - 8);
}

static struct rgb
to_bytes(struct rgb color, unsigned bits)
{
   return (struct rgb){
      {to_byte(color.of[0], bits), to_byte(color.of[1], bits), to_byte(color.of[2], bits)}};
}

static uint32_t
brightened(struct rgb color, int by)
{
   uint32_t texel = 0xff000000;
   for (unsigned c = 0; c < 3; c++)
      texel |= (uint32_t)CLAMP(color.of[c] + by, 0, 255) << 8 * c;
   return texel;
}

/* The individual and the differential mode. */
static struct palettes
two_halves(uint64_t word, const struct rgb bases[2], unsigned bits, bool is_opaque)
{
   static const uint8_t steps[8][2] = {{2, 8},   {5, 17},  {9, 29},   {13, 42},
                                       {18, 60}, {24, 80}, {33, 106}, {47, 183}};
   struct palettes palettes;
   for (unsigned half = 0; half < 2; half++) {
      const struct rgb base = to_bytes(bases[half], bits);
      const uint8_t *step = steps[field(word, 39 - 3 * half, 37 - 3 * half)];
      palettes.of[half][0] = brightened(base, is_opaque ? step[0] : 0);
      palettes.of[half][1] = brightened(base, step[1]);
      palettes.of[half][2] = brightened(base, -step[0]);
      palettes.of[half][3] = brightened(base, -step[1]);
   }
   return palettes;
}

static int
distance(int index)
{
   static const uint8_t distances[8] = {3, 6, 11, 16, 23, 32, 41, 64};
   return distances[index];
}

static struct palettes
one_palette(uint32_t a, uint32_t b, uint32_t c, uint32_t d)
{
   return (struct palettes){{{a, b, c, d}, {a, b, c, d}}};
}

/* Three channels of four bits. */
static struct rgb
from_444(int color)
{
   return to_bytes((struct rgb){{color >> 8, color >> 4 & 15, color & 15}}, 4);
}

static struct palettes
t_mode(uint64_t word)
{
   const struct rgb first = from_444(field(word, 60, 59) << 10 | field(word, 57, 48));
   const struct rgb second = from_444(field(word, 47, 36));
   const int d = distance(field(word, 35, 34) << 1 | bit(word, 32));
   return one_palette(brightened(first, 0), brightened(second, d), brightened(second, 0),
                      brightened(second, -d));
}

static struct palettes
h_mode(uint64_t word)
{
   const int colors[] = {field(word, 62, 56) << 5 | field(word, 52, 51) << 3 | field(word, 49, 47),
                         field(word, 46, 35)};
   const struct rgb first = from_444(colors[0]), second = from_444(colors[1]);
   const int d = distance(bit(word, 34) << 2 | bit(word, 32) << 1 | (colors[0] >= colors[1]));
   return one_palette(brightened(first, d), brightened(first, -d), brightened(second, d),
                      brightened(second, -d));
}

static struct rgb
from_676(int red, int green, int blue)
{
   return (struct rgb){{to_byte(red, 6), to_byte(green, 7), to_byte(blue, 6)}};
}

static void
planar_mode(uint64_t word, uint32_t texels[TEXELS])
{
   const struct rgb origin =
      from_676(field(word, 62, 57), bit(word, 56) << 6 | field(word, 54, 49),
               bit(word, 48) << 5 | field(word, 44, 43) << 3 | field(word, 41, 39));
   const struct rgb right =
      from_676(field(word, 38, 34) << 1 | bit(word, 32), field(word, 31, 25), field(word, 24, 19));
   const struct rgb below = from_676(field(word, 18, 13), field(word, 12, 6), field(word, 5, 0));

   for (int i = 0; i < TEXELS; i++) {
      const int x = i / SIDE, y = i % SIDE;
      struct rgb color;
      for (unsigned c = 0; c < 3; c++)
         color.of[c] = (x * right.of[c] + y * below.of[c] + (4 - x - y) * origin.of[c] + 2) >> 2;
      texels[i] = brightened(color, 0);
   }
}

/* False for the planar mode, which has none. */
static bool
find_palettes(uint64_t word, bool is_differential, bool is_opaque, struct palettes *palettes)
{
   struct rgb bases[2];
   for (unsigned c = 0; c < 3; c++) {
      const int byte = field(word, 63 - 8 * c, 56 - 8 * c);
      bases[0].of[c] = byte >> (is_differential ? 3 : 4);
      bases[1].of[c] = is_differential ? bases[0].of[c] + (byte & 3) - (byte & 4) : byte & 15;
   }

   if (bases[1].of[0] & ~31)
      *palettes = t_mode(word);
   else if (bases[1].of[1] & ~31)
      *palettes = h_mode(word);
   else if (bases[1].of[2] & ~31)
      return false;
   else
      *palettes = two_halves(word, bases, is_differential ? 5 : 4, is_opaque);

   if (!is_opaque)
      palettes->of[0][TRANSPARENT_INDEX] = palettes->of[1][TRANSPARENT_INDEX] = 0;
   return true;
}

static void
decode_colors(uint64_t word, bool punches_through, uint32_t texels[TEXELS])
{
   const bool flag = bit(word, DIFFERENTIAL_BIT);
   struct palettes palettes;
   if (!find_palettes(word, flag || punches_through, flag || !punches_through, &palettes)) {
      planar_mode(word, texels);
      return;
   }

   const unsigned in_second_half = bit(word, FLIP_BIT) ? 0xcccc : 0xff00;
   for (unsigned i = 0; i < TEXELS; i++)
      texels[i] = palettes.of[in_second_half >> i & 1][bit(word, TEXELS + i) << 1 | bit(word, i)];
}

enum channel {
   CHANNEL_ALPHA,
   CHANNEL_UNSIGNED, /* 11 bits, widened to 16 */
   CHANNEL_SIGNED,
};

static int
channel_value(uint64_t word, enum channel kind, int modifier)
{
   const int base = field(word, 63, 56), multiplier = field(word, 55, 52);
   if (kind == CHANNEL_ALPHA)
      return CLAMP(base + modifier * multiplier, 0, 255);

   const int change = modifier * MAX2(8 * multiplier, 1);
   if (kind == CHANNEL_UNSIGNED) {
      const int value = CLAMP(8 * base + 4 + change, 0, 2047);
      return value << 5 | value >> 6;
   }
   const int value = 8 * MAX2((int8_t)base, -127) + change, size = MIN2(abs(value), 1023);
   return (size << 5 | size >> 5) * (value < 0 ? -1 : 1);
}

static void
decode_channel(uint64_t word, enum channel kind, uint16_t values[TEXELS])
{
   /* Indices 0 to 3 subtract these. Indices 4 to 7 add one less. */
   static const uint8_t steps[16][4] = {
      {3, 6, 9, 15}, {3, 7, 10, 13}, {2, 5, 8, 13}, {2, 4, 6, 13}, {3, 6, 8, 12}, {3, 7, 9, 11},
      {4, 7, 8, 11}, {3, 5, 8, 11},  {2, 6, 8, 10}, {2, 5, 8, 10}, {2, 4, 8, 10}, {2, 5, 7, 10},
      {3, 4, 7, 10}, {1, 2, 3, 10},  {4, 6, 8, 9},  {3, 5, 7, 9},
   };
   const uint8_t *step = steps[field(word, 51, 48)];
   uint16_t palette[8];
   for (unsigned i = 0; i < 4; i++) {
      palette[i] = channel_value(word, kind, -step[i]);
      palette[4 + i] = channel_value(word, kind, step[i] - 1);
   }
   for (unsigned i = 0; i < TEXELS; i++)
      values[i] = palette[field(word, 47 - 3 * i, 45 - 3 * i)];
}

static void
decode_channels(const uint8_t *block, size_t count, enum channel kind, uint8_t *to, size_t stride)
{
   for (size_t c = 0; c < count; c++) {
      uint16_t values[TEXELS];
      decode_channel(load_word(block + c * sizeof(uint64_t)), kind, values);
      for (size_t i = 0; i < TEXELS; i++)
         memcpy(to + i % SIDE * stride + (i / SIDE * count + c) * sizeof(values[0]), &values[i],
                sizeof(values[0]));
   }
}

static void
decode_rgba(enum pipe_format format, const uint8_t *block, uint8_t *to, size_t stride)
{
   const bool has_alpha_word = format == PIPE_FORMAT_ETC2_RGBA8;
   uint32_t texels[TEXELS];
   decode_colors(load_word(block + has_alpha_word * sizeof(uint64_t)),
                 format == PIPE_FORMAT_ETC2_RGB8A1, texels);
   if (has_alpha_word) {
      uint16_t alphas[TEXELS];
      decode_channel(load_word(block), CHANNEL_ALPHA, alphas);
      for (unsigned i = 0; i < TEXELS; i++)
         texels[i] = (texels[i] & 0xffffff) | (uint32_t)alphas[i] << 24;
   }
   for (size_t i = 0; i < TEXELS; i++)
      memcpy(to + i % SIDE * stride + i / SIDE * sizeof(texels[0]), &texels[i], sizeof(texels[0]));
}

void
ink_decode_etc_block(enum pipe_format format, const uint8_t *block, uint8_t *to, size_t stride)
{
   if (format == PIPE_FORMAT_ETC2_R11_UNORM || format == PIPE_FORMAT_ETC2_RG11_UNORM)
      decode_channels(block, 1 + (format == PIPE_FORMAT_ETC2_RG11_UNORM), CHANNEL_UNSIGNED, to,
                      stride);
   else if (format == PIPE_FORMAT_ETC2_R11_SNORM || format == PIPE_FORMAT_ETC2_RG11_SNORM)
      decode_channels(block, 1 + (format == PIPE_FORMAT_ETC2_RG11_SNORM), CHANNEL_SIGNED, to,
                      stride);
   else
      decode_rgba(format, block, to, stride);
}
