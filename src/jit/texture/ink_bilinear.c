/* SPDX-License-Identifier: MIT
 * The linear filter (OpenGL 4.6, section 8.14.2) for the commonest texture: four bytes a texel and
 * one level. Neighbours in a row are loaded together, which halves the loads. Weights have 8 bits
 * and each mix is rounded, as in gallivm, so that both give the same texels.
 */
#include "jit/texture/ink_bilinear.h"

#include "abi/ink_format_kind.h"
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"

#define WEIGHT_BITS 8
#define WHOLE       (1 << WEIGHT_BITS)

static bool
is_plain_wrap(unsigned wrap)
{
   return wrap == PIPE_TEX_WRAP_REPEAT || wrap == PIPE_TEX_WRAP_CLAMP_TO_EDGE;
}

bool
ink_can_filter_pairs(const struct lp_sampler_static_state *unit)
{
   const struct lp_static_sampler_state *sampler = &unit->sampler_state;
   return unit->texture_state.target == PIPE_TEXTURE_2D &&
          ink_is_byte_color(unit->texture_state.format) && !ink_unit_needs_lod(unit) &&
          sampler->mag_img_filter == PIPE_TEX_FILTER_LINEAR && sampler->normalized_coords &&
          !sampler->compare_mode && !sampler->reduction_mode && is_plain_wrap(sampler->wrap_s) &&
          is_plain_wrap(sampler->wrap_t);
}

struct level {
   ink_value data, stride, size[2];
};

static struct level
load_first_level(struct ink_builder *b, ink_value texture)
{
   LLVMBasicBlockRef resume = ink_hoist_begin(b);
   ink_value number = ink_zero_extend(
      b,
      ink_load_fixed(b, b->i8,
                     ink_offset(b, texture, offsetof(struct lp_jit_texture, first_level))),
      b->i32);
   ink_value height = ink_zero_extend(
      b, ink_load_fixed(b, b->i16, ink_offset(b, texture, offsetof(struct lp_jit_texture, height))),
      b->i32);
   ink_value start =
      ink_load_fixed(b, b->i32, ink_entry(b, texture, struct lp_jit_texture, mip_offsets, number));
   const struct level level = {
      .data = ink_address(b, ink_member(b, texture, struct lp_jit_texture, base), start, 1),
      .stride = ink_load_fixed(b, b->i32,
                               ink_entry(b, texture, struct lp_jit_texture, row_stride, number)),
      .size = {ink_max(b, ink_ushr(b, ink_member(b, texture, struct lp_jit_texture, width), number),
                       1),
               ink_max(b, ink_ushr(b, height, number), 1)},
   };
   ink_hoist_end(b, resume);
   return level;
}

/* Two texels along an axis, and the share of the second. */
struct span {
   ink_value first, second, weight;
};

/* Any coordinate, a NaN too, ends up within the texture. */
static struct span
locate(struct ink_builder *b, ink_value coord, ink_value size, bool repeats, bool is_power_of_two)
{
   ink_value last = ink_sub(b, size, 1);
   if (repeats && !is_power_of_two)
      coord = ink_sub(b, coord, ink_floor(b, coord));
   ink_value scaled = ink_mul(b, coord, ink_to_float(b, ink_mul(b, size, WHOLE)));
   ink_value fixed =
      ink_sub(b, LLVMBuildFreeze(b->ir, ink_round_to_int(b, scaled), ""), WHOLE >> 1);
   if (!repeats) {
      fixed = ink_clamp(b, fixed, 0, ink_mul(b, last, WHOLE));
      ink_value first =
         ink_min(b, ink_shr(b, fixed, WEIGHT_BITS), ink_max(b, ink_sub(b, last, 1), 0));
      return (struct span){first, ink_min(b, ink_add(b, first, 1), last),
                           ink_sub(b, fixed, ink_mul(b, first, WHOLE))};
   }
   ink_value whole = ink_shr(b, fixed, WEIGHT_BITS);
   ink_value first = is_power_of_two ? ink_and(b, whole, last) : ink_umin(b, whole, last);
   return (struct span){first, ink_select(b, ink_eq(b, first, last), 0, ink_add(b, first, 1)),
                        ink_and(b, fixed, WHOLE - 1)};
}

/* Fills texels[row][column]. A row is never so short that its first pair runs over. */
static void
load_texels(struct ink_builder *b, const struct level *level, struct span x, struct span y,
            bool repeats, ink_value live, ink_value texels[2][2])
{
   ink_value column = ink_min(b, x.first, ink_max(b, ink_sub(b, level->size[0], 2), 0));
   ink_value rows[] = {ink_mul(b, y.first, level->stride), ink_mul(b, y.second, level->stride)};
   ink_value addresses[INK_MAX_LANES];
   for (unsigned row = 0; row < 2; row++) {
      ink_lane_addresses(b, level->data, ink_mad(b, repeats ? column : x.first, 4, rows[row]), 1,
                         addresses);
      ink_gather_pairs(b, addresses, texels[row]);
   }
   if (!repeats)
      return;

   /* Across the seam, the texels are a row's last and its first. */
   ink_value on_seam = ink_eq(b, x.second, 0), variables[4];
   for (unsigned i = 0; i < 4; i++)
      variables[i] = ink_variable(b, texels[i / 2][i % 2]);
   INK_IF(b, ink_any(b, ink_and(b, on_seam, live))) {
      for (size_t row = 0; row < 2; row++) {
         ink_lane_addresses(b, level->data, rows[row], 1, addresses);
         ink_set(b, variables[2 * row],
                 ink_select(b, ink_eq(b, column, x.first), texels[row][0], texels[row][1]));
         ink_set(b, variables[2 * row + 1],
                 ink_select(b, on_seam, ink_gather(b, addresses), texels[row][1]));
      }
   }
   for (unsigned i = 0; i < 4; i++)
      texels[i / 2][i % 2] = ink_get(b, variables[i]);
}

static ink_value
as_halves(struct ink_builder *b, ink_value words)
{
   return ink_bitcast(b, words, LLVMVectorType(b->i16, 2 * b->lanes));
}

/* Of bytes, each in 16 bits. */
static ink_value
mix(struct ink_builder *b, ink_value from, ink_value to, ink_value weight)
{
   static const char *const rounded_product[] = {"llvm.x86.ssse3.pmul.hr.sw.128",
                                                 "llvm.x86.avx2.pmul.hr.sw",
                                                 "llvm.x86.avx512.pmul.hr.sw.512"};
   weight = as_halves(b, ink_or(b, weight, ink_shl(b, weight, 16)));
   if (ink_is_native_x86(b)) {
      /* A whole weight fits in 15 bits only as -1. */
      ink_value factors[] = {ink_mul(b, weight, -128), ink_sub(b, from, to)};
      return ink_add(b, from, ink_intrinsic(b, rounded_product[b->lanes / 8], factors, 2));
   }
   ink_value sum = ink_mad(b, ink_sub(b, to, from), weight, ink_mad(b, from, WHOLE, WHOLE >> 1));
   return ink_ushr(b, sum, WEIGHT_BITS);
}

static void
swizzle(struct ink_builder *b, const struct lp_static_texture_state *texture,
        const ink_value bytes[4], ink_value rgba[4])
{
   const unsigned char view[] = {texture->swizzle_r, texture->swizzle_g, texture->swizzle_b,
                                 texture->swizzle_a};
   unsigned char picks[4];
   util_format_compose_swizzles(util_format_description(texture->format)->swizzle, view, picks);
   for (unsigned c = 0; c < 4; c++) {
      rgba[c] = picks[c] <= PIPE_SWIZZLE_W ? ink_mul(b, ink_to_float(b, bytes[picks[c]]), 1.0 / 255)
                                           : ink_splat(b, ink_float(b, picks[c] == PIPE_SWIZZLE_1));
   }
}

void
ink_filter_pairs(struct ink_builder *b, const struct lp_sampler_static_state *unit,
                 ink_value texture, const ink_value coords[2], ink_value live, ink_value rgba[4])
{
   const struct level level = load_first_level(b, texture);
   const bool repeats = unit->sampler_state.wrap_s == PIPE_TEX_WRAP_REPEAT;
   const struct span x =
      locate(b, ink_as_float(b, coords[0]), level.size[0], repeats, unit->texture_state.pot_width);
   const struct span y =
      locate(b, ink_as_float(b, coords[1]), level.size[1],
             unit->sampler_state.wrap_t == PIPE_TEX_WRAP_REPEAT, unit->texture_state.pot_height);
   ink_value texels[2][2], bytes[4];
   load_texels(b, &level, x, y, repeats, live, texels);

   for (unsigned odd = 0; odd < 2; odd++) {
      ink_value part[4];
      for (unsigned i = 0; i < 4; i++)
         part[i] = ink_and(b, ink_ushr(b, as_halves(b, texels[i / 2][i % 2]), 8 * odd), 0xff);
      ink_value mixed =
         mix(b, mix(b, part[0], part[1], x.weight), mix(b, part[2], part[3], x.weight), y.weight);
      mixed = ink_bitcast(b, mixed, LLVMTypeOf(x.weight));
      bytes[odd] = ink_and(b, mixed, 0xffff);
      bytes[odd + 2] = ink_ushr(b, mixed, 16);
   }
   swizzle(b, &unit->texture_state, bytes, rgba);
}
