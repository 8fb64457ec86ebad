/* SPDX-License-Identifier: MIT
 * Packs and unpacks any plain format from its description (OpenGL 4.6, section 2.3.5).
 */
#include "jit/format/ink_format.h"

#include "jit/ir/ink_expression.h"
#include "jit/ir/ink_memory.h"
#include "util/format_srgb.h"

typedef struct util_format_channel_description channel_description;

static bool
is_signed(const channel_description *channel)
{
   return channel->type == UTIL_FORMAT_TYPE_SIGNED || channel->type == UTIL_FORMAT_TYPE_FIXED;
}

static double
largest(const channel_description *channel)
{
   return (double)(BITFIELD64_MASK(channel->size - is_signed(channel)));
}

/* The first of red, green, blue and alpha that a channel holds; 4 for padding. */
static unsigned
component_of(const struct util_format_description *desc, unsigned channel)
{
   unsigned component = 0;
   while (component < 4 && desc->swizzle[component] != channel)
      component++;
   return component;
}

static bool
is_srgb_channel(const struct util_format_description *desc, unsigned channel)
{
   return desc->colorspace == UTIL_FORMAT_COLORSPACE_SRGB && component_of(desc, channel) < 3;
}

static ink_value
decode_srgb(struct ink_builder *b, ink_value code)
{
   ink_value table = ink_constant_data(b, util_format_srgb_8unorm_to_linear_float_table,
                                       sizeof(util_format_srgb_8unorm_to_linear_float_table));
   ink_value addresses[INK_MAX_LANES];
   ink_lane_addresses(b, table, code, 4, addresses);
   return ink_as_float(b, ink_gather(b, addresses));
}

/* Section 17.3.7, from 0 to 1. The curve is nearly a square in the fourth root, where this
 * polynomial is within a thousandth of a code.
 */
static ink_value
encode_srgb(struct ink_builder *b, ink_value linear)
{
   static const double coefficients[] = {0.0617343076, -0.294247637, 0.621002284,  -0.825280017,
                                         1.35457265,   0.141958263,  -0.0597390114};
   ink_value root = ink_sqrt(b, ink_sqrt(b, linear)), curve = ink_float(b, coefficients[0]);
   for (unsigned i = 1; i < ARRAY_SIZE(coefficients); i++)
      curve = ink_mad(b, curve, root, coefficients[i]);
   return ink_select(b, ink_lt(b, linear, 0.0031308), ink_mul(b, linear, 12.92), curve);
}

/* A float of 10 or 11 bits is a half without its sign, and without this many of its lowest bits
 * (section 2.3.4).
 */
static unsigned
bits_below(const channel_description *channel)
{
   return channel->size == 16 ? 0 : 15 - channel->size;
}

static ink_value
unpack_channel(struct ink_builder *b, const channel_description *channel, ink_value word, bool srgb)
{
   const unsigned shift = channel->shift % 32;
   ink_value bits =
      is_signed(channel)
         ? ink_shr(b, ink_shl(b, word, 32 - shift - channel->size), 32 - channel->size)
         : ink_and(b, ink_ushr(b, word, shift), BITFIELD_MASK(channel->size));

   if (channel->type == UTIL_FORMAT_TYPE_FLOAT && channel->size < 32)
      return ink_unpack_half(b, ink_shl(b, bits, bits_below(channel)));
   if (channel->type == UTIL_FORMAT_TYPE_FLOAT || channel->pure_integer)
      return ink_as_float(b, bits);
   if (srgb)
      return decode_srgb(b, bits);

   ink_value value = channel->size == 32 && !is_signed(channel)
                        ? ink_convert_unsigned(b, bits, b->f32)
                        : ink_to_float(b, bits);
   if (channel->type == UTIL_FORMAT_TYPE_FIXED)
      return ink_mul(b, value, 1.0 / 65536);
   if (!channel->normalized)
      return value;

   /* The largest code must give exactly 1; at these sizes its reciprocal does that. */
   const float top = (float)largest(channel);
   value = top * (1 / top) == 1 ? ink_mul(b, value, 1 / top) : ink_div(b, value, top);
   return is_signed(channel) ? ink_max(b, value, -1) : value;
}

/* Section 8.25. */
static void
unpack_shared_exponent(struct ink_builder *b, ink_value word, ink_value rgba[4])
{
   const int mantissa_bits = 9, bias = 15;
   ink_value exponent =
      ink_add(b, ink_ushr(b, word, 3 * mantissa_bits), 127 - bias - mantissa_bits);
   ink_value scale = ink_as_float(b, ink_shl(b, exponent, 23));
   for (int c = 0; c < 3; c++) {
      ink_value mantissa =
         ink_and(b, ink_ushr(b, word, c * mantissa_bits), BITFIELD_MASK(mantissa_bits));
      rgba[c] = ink_mul(b, ink_to_float(b, mantissa), scale);
   }
   rgba[3] = ink_float(b, 1);
}

void
ink_unpack(struct ink_builder *b, enum pipe_format format, const ink_value *words,
           ink_value rgba[4])
{
   if (format == PIPE_FORMAT_R9G9B9E5_FLOAT) {
      unpack_shared_exponent(b, words[0], rgba);
      return;
   }

   const struct util_format_description *desc = util_format_description(format);
   ink_value one =
      util_format_is_pure_integer(format) ? ink_as_float(b, ink_int(b, 1)) : ink_float(b, 1);

   for (unsigned c = 0; c < 4; c++) {
      const unsigned i = desc->swizzle[c];
      if (i > PIPE_SWIZZLE_W) {
         rgba[c] = i == PIPE_SWIZZLE_1 ? one : ink_float(b, 0);
      } else {
         rgba[c] = unpack_channel(b, &desc->channel[i], words[desc->channel[i].shift / 32],
                                  is_srgb_channel(desc, i));
      }
   }
}

ink_value
ink_clamp_for(struct ink_builder *b, enum pipe_format format, ink_value channel)
{
   if (util_format_is_snorm(format))
      return ink_clamp(b, channel, -1, 1);
   return util_format_is_unorm(format) ? ink_clamp(b, channel, 0, 1) : channel;
}

static ink_value
pack_small_float(struct ink_builder *b, const channel_description *channel, ink_value value)
{
   if (channel->size == 16)
      return ink_pack_half(b, value);

   /* A NaN stays one, and it and zero may have a sign. */
   ink_value half = ink_pack_half(b, ink_max(b, 0, value));
   return ink_and(b, ink_ushr(b, half, bits_below(channel)), BITFIELD_MASK(channel->size));
}

static ink_value
pack_channel(struct ink_builder *b, const channel_description *channel, ink_value value, bool srgb)
{
   if (channel->size == 32)
      return ink_as_int(b, value);
   if (channel->type == UTIL_FORMAT_TYPE_FLOAT)
      return pack_small_float(b, channel, value);

   const double top = largest(channel);
   ink_value bits;
   if (channel->pure_integer) {
      bits = is_signed(channel) ? ink_clamp(b, ink_as_int(b, value), -top - 1, top)
                                : ink_umin(b, ink_as_int(b, value), top);
   } else {
      value = ink_clamp(b, value, is_signed(channel) ? -1 : 0, 1);
      bits = ink_round_to_int(b, ink_mul(b, srgb ? encode_srgb(b, value) : value, top));
   }
   return is_signed(channel) ? ink_and(b, bits, BITFIELD_MASK(channel->size)) : bits;
}

void
ink_pack(struct ink_builder *b, enum pipe_format format, const ink_value rgba[4], ink_value *words)
{
   assert(ink_can_pack(format));
   const struct util_format_description *desc = util_format_description(format);
   for (unsigned i = 0; i < ink_format_words(format); i++)
      words[i] = ink_int(b, 0);

   for (unsigned i = 0; i < desc->nr_channels; i++) {
      const channel_description *channel = &desc->channel[i];
      if (component_of(desc, i) == 4)
         continue;

      ink_value bits =
         pack_channel(b, channel, rgba[component_of(desc, i)], is_srgb_channel(desc, i));
      ink_value *word = &words[channel->shift / 32];
      *word = ink_or(b, *word, ink_shl(b, bits, channel->shift % 32));
   }
}

static enum pipe_format
with_alpha(enum pipe_format format)
{
   return util_format_description(format)->swizzle[0] == PIPE_SWIZZLE_X
             ? PIPE_FORMAT_R8G8B8A8_UNORM
             : PIPE_FORMAT_B8G8R8A8_UNORM;
}

/* x86 narrows with saturation, which does the lower clamp and most of the merging. NULL elsewhere.
 */
static ink_value
pack_with_saturation(struct ink_builder *b, const ink_value bytes[4])
{
   if (!ink_has_x86_intrinsics(b))
      return NULL;

   /* A NaN passes the minimum, and x86 converts it to the most negative integer. */
   ink_value words[4];
   for (unsigned i = 0; i < 4; i++)
      words[i] = ink_round_to_int(b, ink_splat(b, ink_min(b, 255, ink_mul(b, bytes[i], 255))));
   ink_value halves[] = {ink_narrow_to_shorts(b, words[0], words[1]),
                         ink_narrow_to_shorts(b, words[2], words[3])};

   int picks[4 * INK_MAX_LANES];
   for (int i = 0; i < 4 * (int)b->lanes; i++)
      picks[i] = i / 16 * 16 + i % 4 * 4 + i % 16 / 4;
   ink_value merged =
      ink_shuffle(b, ink_narrow_to_bytes(b, halves[0], halves[1]), NULL, picks, 4 * b->lanes);
   return ink_bitcast(b, merged, ink_vector_type(b->i32, b->lanes));
}

/* Where the channels have only just been unpacked. NULL otherwise. */
static ink_value
pack_without_floats(struct ink_builder *b, const ink_value bytes[4])
{
   for (unsigned i = 0; i < 3; i++) {
      if (!ink_byte_behind(bytes[i]))
         return NULL;
   }
   ink_value word =
      ink_byte_behind(bytes[3]) ? ink_byte_behind(bytes[3]) : ink_to_byte(b, bytes[3]);
   word = ink_shl(b, word, 24);
   for (unsigned i = 0; i < 3; i++)
      word = ink_or(b, word, ink_shl(b, ink_byte_behind(bytes[i]), 8 * i));
   return word;
}

ink_value
ink_pack_bytes(struct ink_builder *b, enum pipe_format format, const ink_value rgba[4])
{
   const bool red_first = with_alpha(format) == PIPE_FORMAT_R8G8B8A8_UNORM;
   const ink_value bytes[] = {rgba[red_first ? 0 : 2], rgba[1], rgba[red_first ? 2 : 0], rgba[3]};

   ink_value word = pack_without_floats(b, bytes);
   if (!word && ink_width(rgba[0]))
      word = pack_with_saturation(b, bytes);
   if (!word)
      ink_pack(b, with_alpha(format), rgba, &word);
   return word;
}

void
ink_unpack_bytes(struct ink_builder *b, enum pipe_format format, ink_value word, ink_value rgba[4])
{
   ink_unpack(b, with_alpha(format), &word, rgba);
}

ink_value
ink_to_byte(struct ink_builder *b, ink_value channel)
{
   return ink_round_to_int(b, ink_mul(b, ink_clamp(b, channel, 0, 1), 255));
}

uint32_t
ink_writable_bits(enum pipe_format format, unsigned word, unsigned colormask)
{
   const struct util_format_description *desc = util_format_description(format);
   uint32_t kept = 0;
   for (unsigned i = 0; i < desc->nr_channels; i++) {
      const channel_description *channel = &desc->channel[i];
      const unsigned component = component_of(desc, i);
      if (channel->shift / 32 == word && component < 4 && !(colormask >> component & 1))
         kept |= BITFIELD_RANGE(channel->shift % 32, channel->size);
   }
   return ~kept;
}
