/* SPDX-License-Identifier: MIT
 * Makes every index of a sampler, an image or a block a constant, by branching on its value.
 * GLSL wants such an index to be the same throughout a draw or a work group, but a vector's lanes
 * may come from several. An index out of range means some binding that the shader could name.
 */
#include "jit/shader/ink_nir.h"

#include "abi/ink_abi.h"
#include "jit/storage/ink_access.h"

struct choice {
   nir_instr *instr;
   nir_src *index; /* NULL if it has none */
   unsigned count; /* of the values that the index may have */
};

/* An array's units are all in use, and follow each other. */
static unsigned
count_units(const shader_info *info, unsigned first)
{
   unsigned end = first + 1;
   while (end < INK_MAX_TEXTURES && BITSET_TEST(info->textures_used, end))
      end++;
   return end - first;
}

static struct choice
find_choice(const shader_info *info, nir_instr *instr)
{
   if (instr->type == nir_instr_type_tex) {
      nir_tex_instr *tex = nir_instr_as_tex(instr);
      const int source = nir_tex_instr_src_index(tex, nir_tex_src_texture_offset);
      return (struct choice){instr, source < 0 ? NULL : &tex->src[source].src,
                             count_units(info, tex->texture_index)};
   }
   if (instr->type != nir_instr_type_intrinsic)
      return (struct choice){0};

   nir_intrinsic_instr *intrinsic = nir_instr_as_intrinsic(instr);
   if (intrinsic->intrinsic == nir_intrinsic_load_ubo)
      return (struct choice){instr, &intrinsic->src[0], INK_MAX_UNIFORM_BUFFERS};

   if (!ink_is_access(intrinsic))
      return (struct choice){0};
   const struct ink_memory_op access = ink_describe_access(intrinsic);
   return (struct choice){instr, access.binding,
                          access.memory == INK_MEMORY_IMAGE
                             ? CLAMP(info->num_images, 1, INK_MAX_IMAGES)
                             : INK_MAX_STORAGE_BUFFERS};
}

static void
fix_texture(nir_tex_instr *tex, unsigned offset)
{
   tex->texture_index += offset;
   nir_steal_tex_src(tex, nir_tex_src_texture_offset);
   if (nir_steal_tex_src(tex, nir_tex_src_sampler_offset))
      tex->sampler_index += offset;
}

static nir_def *
copy_with_index(nir_builder *b, const struct choice *choice, unsigned index)
{
   nir_instr *copy = nir_instr_clone(b->shader, choice->instr);
   if (copy->type == nir_instr_type_intrinsic) {
      const ptrdiff_t source = choice->index - nir_instr_as_intrinsic(choice->instr)->src;
      nir_instr_as_intrinsic(copy)->src[source] = nir_src_for_ssa(nir_imm_int(b, (int)index));
   }
   nir_builder_instr_insert(b, copy);
   if (copy->type == nir_instr_type_tex)
      fix_texture(nir_instr_as_tex(copy), index);
   return nir_instr_def(copy);
}

static nir_def *
bisect(nir_builder *b, const struct choice *choice, unsigned first, unsigned last)
{
   if (first == last)
      return copy_with_index(b, choice, first);

   const unsigned middle = (first + last + 1) / 2;
   nir_push_if(b, nir_ult_imm(b, choice->index->ssa, middle));
   nir_def *low = bisect(b, choice, first, middle - 1);
   nir_push_else(b, NULL);
   nir_def *high = bisect(b, choice, middle, last);
   nir_pop_if(b, NULL);
   return low ? nir_if_phi(b, low, high) : NULL;
}

/* An index is an array's first binding, plus an element that is not negative. */
static uint64_t
constant_part(nir_scalar index)
{
   index = nir_scalar_chase_movs(index);
   if (nir_scalar_is_const(index))
      return (uint32_t)nir_scalar_as_uint(index);
   if (!nir_scalar_is_alu(index) || nir_scalar_alu_op(index) != nir_op_iadd)
      return 0;
   return constant_part(nir_scalar_chase_alu_src(index, 0)) +
          constant_part(nir_scalar_chase_alu_src(index, 1));
}

static bool
lower(nir_builder *b, nir_instr *instr, void *data)
{
   const struct choice choice = find_choice(&b->shader->info, instr);
   if (!choice.index || (instr->type != nir_instr_type_tex && nir_src_is_const(*choice.index) &&
                         nir_src_as_uint(*choice.index) < choice.count))
      return false;

   const nir_scalar index = nir_get_scalar(choice.index->ssa, 0);
   struct hash_table *bounds = _mesa_pointer_hash_table_create(NULL);
   const unsigned bound = bounds ? nir_unsigned_upper_bound(b->shader, bounds, index, NULL) : ~0u;
   const unsigned last = MIN2(bound, choice.count - 1);
   const uint64_t first = constant_part(index);
   _mesa_hash_table_destroy(bounds, NULL);

   b->cursor = nir_before_instr(instr);
   nir_def *result = bisect(b, &choice, first <= last && bound < choice.count ? first : 0, last);
   if (result)
      nir_def_rewrite_uses(nir_instr_def(instr), result);
   nir_instr_remove(instr);
   return true;
}

void
ink_nir_constant_bindings(nir_shader *nir)
{
   nir_shader_instructions_pass(nir, lower, nir_metadata_none, NULL);
}
