/* SPDX-License-Identifier: MIT
 * Emits indexed loads and stores: one access where the lanes share the index, else one a lane.
 */
#include "jit/nir/ink_arrays.h"

#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"

/* Words that do not change. There is room for at least as many as any one load takes. */
struct table {
   ink_value base, size;
};

/* Reads no word beyond the count. */
static void
gather_words(struct ink_builder *b, ink_value *addresses, ink_value *words, unsigned count)
{
   if (count == 4) {
      ink_gather_rows(b, addresses, words, 4);
      return;
   }
   if (count >= 2)
      ink_gather_pairs(b, addresses, words);
   if (count % 2) {
      for (unsigned lane = 0; count > 1 && lane < b->lanes; lane++)
         addresses[lane] = ink_offset(b, addresses[lane], sizeof(uint32_t) * (count - 1));
      words[count - 1] = ink_gather(b, addresses);
   }
}

static void
load_words(struct ink_builder *b, struct table table, ink_value offset, ink_value *words,
           unsigned count)
{
   ink_value first = ink_ushr(b, offset, 2);
   ink_value inside = ink_le(b, first, ink_sub(b, table.size, count));
   first = ink_select(b, inside, first, 0);

   if (ink_width(first)) {
      ink_value addresses[INK_MAX_LANES];
      ink_lane_addresses(b, table.base, first, 4, addresses);
      gather_words(b, addresses, words, count);
      for (unsigned c = 0; c < count; c++)
         words[c] = ink_select(b, inside, words[c], 0);
      return;
   }

   /* Choosing the address leaves each word a plain load, which can broadcast for free. */
   static const float zeros[4];
   ink_value address = ink_select(b, inside, ink_address(b, table.base, first, 4),
                                  ink_constant_data(b, zeros, sizeof(zeros)));
   for (unsigned c = 0; c < count; c++)
      words[c] = ink_load_fixed(b, b->f32, ink_offset(b, address, sizeof(float) * c));
}

static struct table
find_uniform_buffer(const struct ink_values *values, unsigned index)
{
   struct ink_builder *b = values->b;
   ink_value bindings = values->io->bindings;
   return (struct table){ink_member(b, bindings, struct ink_bindings, buffers[index].words),
                         ink_member(b, bindings, struct ink_bindings, buffers[index].word_count)};
}

static struct table
find_constants(const struct ink_values *values, const nir_intrinsic_instr *load)
{
   const uint8_t *data = values->nir->constant_data;
   const unsigned size = nir_intrinsic_range(load);
   assert(nir_intrinsic_base(load) + size <= values->nir->constant_data_size);
   assert(size >= sizeof(uint32_t) * load->num_components);
   return (struct table){ink_constant_data(values->b, data + nir_intrinsic_base(load), size),
                         ink_int(values->b, size / 4)};
}

bool
ink_is_constant_load(const nir_instr *instr)
{
   if (instr->type != nir_instr_type_intrinsic)
      return false;
   const nir_intrinsic_op op = nir_instr_as_intrinsic(instr)->intrinsic;
   return op == nir_intrinsic_load_ubo || op == nir_intrinsic_load_constant;
}

void
ink_emit_constant_load(struct ink_values *values, nir_intrinsic_instr *load)
{
   struct ink_builder *b = values->b;
   ink_value offset = ink_read_int(b, ink_component(values, nir_get_io_offset_src(load)->ssa, 0));
   ink_value words[4];
   assert(load->def.bit_size == 32 && load->num_components <= 4);

   ink_label resume = ink_hoist_begin(b);
   const struct table table = load->intrinsic == nir_intrinsic_load_ubo
                                 ? find_uniform_buffer(values, nir_src_as_uint(load->src[0]))
                                 : find_constants(values, load);
   if (!ink_is_constant(offset))
      ink_hoist_end(b, resume);
   load_words(b, table, offset, words, load->num_components);
   if (ink_is_constant(offset))
      ink_hoist_end(b, resume);

   for (unsigned c = 0; c < load->num_components; c++)
      ink_define(values, &load->def, c, words[c]);
}

/* Where an access's first word is: in one vector, or in a word for each lane. */
struct element {
   ink_value vector;
   ink_value lanes[INK_MAX_LANES];
};

static struct element
find_element(struct ink_values *values, nir_intrinsic_instr *access)
{
   struct ink_builder *b = values->b;
   ink_value offset = ink_read_int(b, ink_component(values, nir_get_io_offset_src(access)->ssa, 0));

   struct element element = {0};
   if (ink_width(offset)) {
      ink_value words = ink_mad(b, offset, b->lanes >> 2, ink_lane_index(b));
      ink_lane_addresses(b, values->io->scratch, words, 4, element.lanes);
   } else {
      element.vector = ink_address(b, values->io->scratch, offset, b->lanes);
   }
   return element;
}

static ink_value
load_component(struct ink_builder *b, const struct element *element, unsigned component)
{
   const size_t offset = sizeof(float) * b->lanes * component;
   if (element->vector)
      return ink_load_floats(b, ink_offset(b, element->vector, offset));

   ink_value addresses[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      addresses[lane] = ink_offset(b, element->lanes[lane], offset);
   return ink_as_float(b, ink_gather(b, addresses));
}

static void
store_component(struct ink_builder *b, const struct element *element, unsigned component,
                ink_value value)
{
   const size_t offset = sizeof(float) * b->lanes * component;
   if (element->vector)
      ink_store(b, ink_offset(b, element->vector, offset), value);
   for (unsigned lane = 0; !element->vector && lane < b->lanes; lane++)
      ink_store(b, ink_offset(b, element->lanes[lane], offset), ink_lane(b, value, lane));
}

void
ink_emit_scratch_load(struct ink_values *values, nir_intrinsic_instr *load)
{
   assert(load->def.bit_size == 32);
   const struct element element = find_element(values, load);
   for (unsigned c = 0; c < load->def.num_components; c++)
      ink_define(values, &load->def, c, load_component(values->b, &element, c));
}

void
ink_emit_scratch_store(struct ink_values *values, nir_intrinsic_instr *store, ink_value mask)
{
   assert(nir_src_bit_size(store->src[0]) == 32);
   struct ink_builder *b = values->b;
   const struct element element = find_element(values, store);
   u_foreach_bit(c, nir_intrinsic_write_mask(store)) {
      ink_value value =
         ink_splat(b, ink_read_float(b, ink_component(values, store->src[0].ssa, c)));
      if (mask)
         value = ink_select(b, mask, value, load_component(b, &element, c));
      store_component(b, &element, c, value);
   }
}
