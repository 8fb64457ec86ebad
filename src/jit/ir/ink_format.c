/* SPDX-License-Identifier: MIT
 * Packs and unpacks any plain format from its description (OpenGL 4.6, section 2.3.5).
 */
#include "jit/ir/ink_format.h"

#include "gallivm/lp_bld_arit.h"
#include "gallivm/lp_bld_conv.h"
#include "gallivm/lp_bld_format.h"
#include "jit/ir/ink_expression.h"
#include "jit/ir/ink_memory.h"
#include "util/format_srgb.h"
#include "util/u_cpu_detect.h"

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
   ink_value table = LLVMGetNamedGlobal(b->gallivm->module, "srgb_to_linear");
   if (!table) {
      ink_value entries[256];
      for (unsigned i = 0; i < 256; i++)
         entries[i] = ink_float(b, util_format_srgb_8unorm_to_linear_float(i));
      table = ink_constant_table(b, "srgb_to_linear", LLVMConstArray(b->f32, entries, 256));
   }

   ink_value addresses[INK_MAX_LANES];
   ink_lane_addresses(b, table, code, 4, addresses);
   return ink_as_float(b, ink_gather(b, addresses));
}

/* Section 17.3.7. */
static ink_value
encode_srgb(struct ink_builder *b, ink_value linear)
{
   struct lp_build_context floats;
   lp_build_context_init(&floats, b->gallivm, ink_float_type(b->lanes));
   ink_value power =
      lp_build_pow(&floats, ink_splat(b, linear), ink_splat(b, ink_float(b, 1 / 2.4)));
   return ink_select(b, ink_lt(b, linear, 0.0031308), ink_mul(b, linear, 12.92),
                     ink_mad(b, power, 1.055, -0.055));
}

static bool
has_f16c(void)
{
   return util_get_cpu_caps()->has_f16c && util_get_cpu_caps()->has_avx;
}

/* gallivm would use the CPU's conversion only up to 8 lanes. */
static ink_value
unpack_half(struct ink_builder *b, ink_value bits)
{
   if (!has_f16c())
      return lp_build_half_to_float(b->gallivm, bits);
   ink_type halves = LLVMVectorType(LLVMHalfTypeInContext(b->gallivm->context), ink_width(bits));
   return ink_convert(b, ink_bitcast(b, bits, halves), b->f32);
}

static ink_value
unpack_channel(struct ink_builder *b, const channel_description *channel, ink_value word, bool srgb)
{
   const unsigned shift = channel->shift % 32;
   ink_value bits =
      is_signed(channel)
         ? ink_shr(b, ink_shl(b, word, 32 - shift - channel->size), 32 - channel->size)
         : ink_and(b, ink_ushr(b, word, shift), BITFIELD_MASK(channel->size));

   if (channel->type == UTIL_FORMAT_TYPE_FLOAT && channel->size == 16)
      return unpack_half(b, ink_convert(b, ink_splat(b, bits), b->i16));
   if (channel->type == UTIL_FORMAT_TYPE_FLOAT || channel->pure_integer)
      return ink_as_float(b, bits);
   if (srgb)
      return decode_srgb(b, bits);

   ink_value value = ink_to_float(b, bits);
   if (channel->size == 32 && !is_signed(channel))
      value = LLVMBuildUIToFP(b->ir, bits, LLVMTypeOf(value), "");
   if (channel->type == UTIL_FORMAT_TYPE_FIXED)
      return ink_mul(b, value, 1.0 / 65536);
   if (!channel->normalized)
      return value;

   /* The largest code must give exactly 1; at these sizes its reciprocal does that. */
   const float top = (float)largest(channel);
   value = top * (1 / top) == 1 ? ink_mul(b, value, 1 / top) : ink_div(b, value, top);
   return is_signed(channel) ? ink_max(b, value, -1) : value;
}

void
ink_unpack(struct ink_builder *b, enum pipe_format format, const ink_value *words,
           ink_value rgba[4])
{
   if (format == PIPE_FORMAT_R11G11B10_FLOAT) {
      lp_build_r11g11b10_to_float(b->gallivm, ink_splat(b, words[0]), rgba);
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
pack_half_with_f16c(struct ink_builder *b, ink_value value)
{
   const unsigned width = MIN2(b->lanes, 8), towards_zero = 3;
   ink_value parts[INK_MAX_LANES / 4];
   for (unsigned first = 0; first < b->lanes; first += width) {
      ink_value arguments[] = {ink_slice(b, value, first, width), ink_int(b, towards_zero)};
      const char *name = width == 8 ? "llvm.x86.vcvtps2ph.256" : "llvm.x86.vcvtps2ph.128";
      parts[first / width] = ink_slice(b, ink_intrinsic(b, name, arguments, 2), 0, width);
   }
   return ink_zero_extend(b, ink_join(b, parts, b->lanes / width), b->i32);
}

/* Towards zero, as Mesa packs a clear. gallivm keeps denormals only at some widths and CPUs. */
static ink_value
pack_half(struct ink_builder *b, ink_value value)
{
   if (has_f16c() && b->lanes >= 4 && ink_width(value) == b->lanes)
      return pack_half_with_f16c(b, value);

   const int32_t smallest_normal = 113 << 23, infinity = 255 << 23;
   ink_value bits = ink_as_int(b, value), magnitude = ink_and(b, bits, INT32_MAX);

   ink_value normal = ink_min(b, ink_shr(b, ink_sub(b, magnitude, 112 << 23), 13), 0x7bff);
   ink_value denormal = ink_convert(b, ink_mul(b, ink_abs(b, value), 0x1p24), b->i32);
   ink_value half = ink_select(b, ink_lt(b, magnitude, smallest_normal), denormal, normal);
   half = ink_select(b, ink_eq(b, magnitude, infinity), ink_int(b, 0x7c00), half);
   half = ink_or(b, half, ink_shl(b, ink_ushr(b, bits, 31), 15));
   return ink_select(b, ink_gt(b, magnitude, infinity), ink_int(b, 0x7e00), half);
}

static ink_value
pack_channel(struct ink_builder *b, const channel_description *channel, ink_value value, bool srgb)
{
   if (channel->size == 32)
      return ink_as_int(b, value);
   if (channel->type == UTIL_FORMAT_TYPE_FLOAT)
      return pack_half(b, value);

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
   if (format == PIPE_FORMAT_R11G11B10_FLOAT) {
      ink_value rgb[] = {ink_splat(b, rgba[0]), ink_splat(b, rgba[1]), ink_splat(b, rgba[2])};
      words[0] = lp_build_float_to_r11g11b10(b->gallivm, rgb);
      return;
   }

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
   static const char *const to_halves[] = {"llvm.x86.sse2.packssdw.128", "llvm.x86.avx2.packssdw",
                                           "llvm.x86.avx512.packssdw.512"};
   static const char *const to_bytes[] = {"llvm.x86.sse2.packuswb.128", "llvm.x86.avx2.packuswb",
                                          "llvm.x86.avx512.packuswb.512"};
   if (!ink_has_x86_intrinsics())
      return NULL;

   /* A NaN passes the minimum, and x86 converts it to the most negative integer. */
   ink_value words[4];
   for (unsigned i = 0; i < 4; i++)
      words[i] = ink_round_to_int(b, ink_splat(b, ink_min(b, 255, ink_mul(b, bytes[i], 255))));
   ink_value halves[] = {ink_x86_intrinsic(b, to_halves, words[0], words[1]),
                         ink_x86_intrinsic(b, to_halves, words[2], words[3])};

   int picks[4 * INK_MAX_LANES];
   for (int i = 0; i < 4 * (int)b->lanes; i++)
      picks[i] = i / 16 * 16 + i % 4 * 4 + i % 16 / 4;
   ink_value merged = ink_shuffle(b, ink_x86_intrinsic(b, to_bytes, halves[0], halves[1]), NULL,
                                  picks, 4 * b->lanes);
   return ink_bitcast(b, merged, LLVMVectorType(b->i32, b->lanes));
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
   static const channel_description small_floats[] = {
      {.shift = 0, .size = 11}, {.shift = 11, .size = 11}, {.shift = 22, .size = 10}};
   const bool small = format == PIPE_FORMAT_R11G11B10_FLOAT;

   uint32_t kept = 0;
   for (unsigned i = 0; i < (small ? 3 : desc->nr_channels); i++) {
      const channel_description *channel = small ? &small_floats[i] : &desc->channel[i];
      const unsigned component = component_of(desc, i);
      if (channel->shift / 32 == word && component < 4 && !(colormask >> component & 1))
         kept |= BITFIELD_RANGE(channel->shift % 32, channel->size);
   }
   return ~kept;
}
