/* SPDX-License-Identifier: MIT
 * What the emitters may know of the CPU, and the operations that only x86 has.
 */
#include "jit/ir/ink_emission.h"

static enum ink_cpu_level
cpu_level(const struct ink_builder *b)
{
   return b->emission->module->cpu;
}

unsigned
ink_register_lanes(const struct ink_builder *b)
{
   return cpu_level(b) == INK_CPU_AVX512 ? 16 : cpu_level(b) == INK_CPU_AVX2 ? 8 : 4;
}

bool
ink_has_mask_registers(const struct ink_builder *b)
{
   return cpu_level(b) == INK_CPU_AVX512;
}

bool
ink_has_x86_intrinsics(const struct ink_builder *b)
{
   return cpu_level(b) >= INK_CPU_SSE4;
}

bool
ink_is_native_x86(const struct ink_builder *b)
{
   return ink_has_x86_intrinsics(b) && b->lanes <= ink_register_lanes(b);
}

/* For an operation that stays within each 128 bits. A vector wider than the CPU's takes several. */
static ink_value
by_register(struct ink_builder *b, enum ink_operation operation, ink_type element, ink_value x,
            ink_value y)
{
   assert(ink_has_x86_intrinsics(b) && x->type == y->type && ink_type_bytes(x->type) % 16 == 0);
   const unsigned bytes = MIN2(ink_type_bytes(x->type), 4 * ink_register_lanes(b));
   const unsigned width = bytes / ink_element_bytes(x->type), count = ink_width(x) / width;
   const ink_type type = ink_vector_type(element, bytes / ink_element_bytes(element));

   ink_value parts[INK_MOST_VECTOR_BYTES / 16] = {0};
   for (unsigned i = 0; i < count; i++) {
      ink_value operands[2] = {ink_slice(b, x, i * width, width)};
      operands[1] = ink_slice(b, y, i * width, width);
      parts[i] = ink_emit(b, operation, type, operands, 2);
   }
   return ink_join(b, parts, count);
}

ink_value
ink_high_product(struct ink_builder *b, ink_value x, ink_value y)
{
   return by_register(b, INK_HIGH_PRODUCT, INK_I16, x, y);
}

ink_value
ink_sum_byte_products(struct ink_builder *b, ink_value x, ink_value y)
{
   return by_register(b, INK_SUM_BYTE_PRODUCTS, INK_I16, x, y);
}

ink_value
ink_narrow_to_shorts(struct ink_builder *b, ink_value x, ink_value y)
{
   return by_register(b, INK_NARROW_TO_SHORTS, INK_I16, x, y);
}

ink_value
ink_narrow_to_bytes(struct ink_builder *b, ink_value x, ink_value y)
{
   return by_register(b, INK_NARROW_TO_BYTES, INK_I8, x, y);
}

ink_value
ink_scale_pairs(struct ink_builder *b, ink_value pairs, ink_value fraction)
{
   int low_halves[2 * INK_MAX_LANES] = {0};
   for (int i = 0; i < 2 * (int)b->lanes; i++)
      low_halves[i] = i & ~1;
   fraction = ink_shuffle(b, ink_bitcast(b, ink_splat(b, fraction), pairs->type), NULL, low_halves,
                          2 * b->lanes);
   if (ink_has_x86_intrinsics(b))
      return by_register(b, INK_ROUNDED_PRODUCT, INK_I16, pairs, fraction);

   ink_value sum =
      ink_mad(b, ink_convert(b, pairs, INK_I32), ink_convert(b, fraction, INK_I32), 1 << 14);
   return ink_convert(b, ink_shr(b, sum, 15), INK_I16);
}

bool
ink_converts_halves(const struct ink_builder *b)
{
   return cpu_level(b) >= INK_CPU_AVX2 && b->lanes >= 4;
}

ink_value
ink_half_to_float(struct ink_builder *b, ink_value halves)
{
   assert(ink_converts_halves(b) && ink_element_type(halves) == INK_I16);
   return ink_emit(b, INK_HALF_TO_FLOAT, ink_shaped_like(halves, INK_F32), &halves, 1);
}

ink_value
ink_float_to_half(struct ink_builder *b, ink_value x)
{
   assert(ink_converts_halves(b) && ink_element_type(x) == INK_F32 && ink_width(x) % 4 == 0);
   const unsigned width = ink_width(x) % 8 ? 4 : 8;
   ink_value parts[INK_MAX_LANES / 4] = {0};
   for (unsigned first = 0; first < ink_width(x); first += width) {
      ink_value part = ink_slice(b, x, first, width);
      parts[first / width] =
         ink_emit(b, INK_FLOAT_TO_HALF, ink_vector_type(INK_I16, width), &part, 1);
   }
   return ink_join(b, parts, ink_width(x) / width);
}

bool
ink_permutes_natively(const struct ink_builder *b)
{
   return b->lanes >= 8 && ink_is_native_x86(b);
}

ink_value
ink_permute(struct ink_builder *b, ink_value x, ink_value picks)
{
   const unsigned width = ink_width(x);
   if (!width)
      return x;
   assume(width >= 8);
   if (ink_width(picks) > width) {
      ink_value parts[INK_MAX_LANES / 4] = {0};
      for (unsigned first = 0; first < ink_width(picks); first += width)
         parts[first / width] = ink_permute(b, x, ink_slice(b, picks, first, width));
      return ink_join(b, parts, ink_width(picks) / width);
   }

   assert(width <= ink_register_lanes(b) && ink_width(picks) == width);
   ink_value operands[] = {ink_as_int(b, x), picks};
   return ink_bitcast(b, ink_emit(b, INK_PERMUTE, picks->type, operands, 2), x->type);
}
