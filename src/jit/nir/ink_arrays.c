/* SPDX-License-Identifier: MIT
 * Emits indexed loads and stores: one access where the lanes share the index, else one a lane.
 */
#include "jit/nir/ink_arrays.h"

#include "gallivm/lp_bld_jit_types.h"
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"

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
      for (unsigned lane = 0; lane < b->lanes; lane++)
         addresses[lane] = ink_offset(b, addresses[lane], sizeof(uint32_t) * (count - 1));
      words[count - 1] = ink_gather(b, addresses);
   }
}

static ink_value
zero_vec4(struct ink_builder *b)
{
   ink_value zeros = LLVMGetNamedGlobal(b->gallivm->module, "zero_vec4");
   if (!zeros) {
      ink_type type = LLVMArrayType(b->f32, 4);
      zeros = LLVMAddGlobal(b->gallivm->module, type, "zero_vec4");
      LLVMSetInitializer(zeros, ink_zero(b, type));
      LLVMSetGlobalConstant(zeros, true);
      LLVMSetLinkage(zeros, LLVMPrivateLinkage);
   }
   return zeros;
}

/* Any bound buffer has room for one vec4, which is read in place of what is out of range. */
static void
load_words(struct ink_builder *b, ink_value base, ink_value size, ink_value offset,
           ink_value *words, unsigned count)
{
   ink_value first = ink_ushr(b, offset, 2);
   ink_value inside = ink_le(b, first, ink_sub(b, size, count));
   first = ink_select(b, inside, first, 0);

   if (ink_width(first)) {
      ink_value addresses[INK_MAX_LANES];
      ink_lane_addresses(b, base, first, 4, addresses);
      gather_words(b, addresses, words, count);
      for (unsigned c = 0; c < count; c++)
         words[c] = ink_select(b, inside, words[c], 0);
      return;
   }

   /* Choosing the address leaves each word a plain load, which can broadcast for free. */
   ink_value address =
      LLVMBuildSelect(b->ir, inside, ink_address(b, base, first, 4), zero_vec4(b), "");
   for (unsigned c = 0; c < count; c++)
      words[c] = ink_load_fixed(b, b->f32, ink_offset(b, address, sizeof(float) * c));
}

void
ink_emit_buffer_load(struct ink_values *values, nir_intrinsic_instr *load)
{
   struct ink_builder *b = values->b;
   ink_value offset = ink_read_int(b, ink_component(values, load->src[1].ssa, 0)), words[4];

   ink_label resume = ink_hoist_begin(b);
   ink_value buffer = ink_offset(b, values->io->buffers,
                                 nir_src_as_uint(load->src[0]) * sizeof(struct lp_jit_buffer));
   ink_value base = ink_member(b, buffer, struct lp_jit_buffer, u);
   ink_value size = ink_member(b, buffer, struct lp_jit_buffer, num_elements);
   if (!ink_is_constant(offset))
      ink_hoist_end(b, resume);
   load_words(b, base, size, offset, words, load->def.num_components);
   ink_hoist_end(b, resume);

   for (unsigned c = 0; c < load->def.num_components; c++)
      ink_define(values, &load->def, c, words[c]);
}

static unsigned
element_count(const nir_intrinsic_instr *declaration)
{
   return MAX2(nir_intrinsic_num_array_elems(declaration), 1);
}

/* An array holds a vector for each component of each element. */
void
ink_emit_array(struct ink_values *values, nir_intrinsic_instr *declaration)
{
   struct ink_builder *b = values->b;
   const unsigned vectors = element_count(declaration) * nir_intrinsic_num_components(declaration);
   ink_value array = ink_stack_words(b, vectors * b->lanes), zero = ink_splat(b, ink_float(b, 0));

   /* The stores are volatile, or LLVM might make a call to memset of them. */
   INK_FOR(b, i, 0, vectors, 1)
      LLVMSetVolatile(LLVMBuildStore(b->ir, zero, ink_address(b, array, i, 4 * b->lanes)), true);
   ink_define(values, &declaration->def, 0, array);
}

/* Where an element's first component is: in one vector, or in a word for each lane. */
struct element {
   ink_value vector;
   ink_value lanes[INK_MAX_LANES];
};

/* The index, if there is one, is the source after the array. */
static struct element
find_element(struct ink_values *values, nir_intrinsic_instr *access, unsigned array_source)
{
   struct ink_builder *b = values->b;
   const nir_intrinsic_instr *declaration = nir_reg_get_decl(access->src[array_source].ssa);
   ink_value array = ink_component(values, &declaration->def, 0);

   ink_value index = ink_int(b, nir_intrinsic_base(access));
   if (array_source + 1 < nir_intrinsic_infos[access->intrinsic].num_srcs) {
      ink_value more = ink_component(values, access->src[array_source + 1].ssa, 0);
      index = ink_add(b, index, ink_read_int(b, more));
   }
   ink_value word = ink_mul(b, ink_umin(b, index, element_count(declaration) - 1),
                            nir_intrinsic_num_components(declaration) * b->lanes);

   struct element element = {0};
   if (ink_width(word))
      ink_lane_addresses(b, array, ink_add(b, word, ink_lane_index(b)), 4, element.lanes);
   else
      element.vector = ink_address(b, array, word, 4);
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
ink_emit_array_load(struct ink_values *values, nir_intrinsic_instr *load)
{
   const struct element element = find_element(values, load, 0);
   for (unsigned c = 0; c < load->def.num_components; c++)
      ink_define(values, &load->def, c, load_component(values->b, &element, c));
}

void
ink_emit_array_store(struct ink_values *values, nir_intrinsic_instr *store, ink_value mask)
{
   struct ink_builder *b = values->b;
   const struct element element = find_element(values, store, 1);
   u_foreach_bit(c, nir_intrinsic_write_mask(store)) {
      ink_value value =
         ink_splat(b, ink_read_float(b, ink_component(values, store->src[0].ssa, c)));
      if (mask)
         value = ink_select(b, mask, value, load_component(b, &element, c));
      store_component(b, &element, c, value);
   }
}
