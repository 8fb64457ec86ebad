/* SPDX-License-Identifier: MIT
 * Lowers a shader once, for all of its variants. The state tracker has optimised it already, so
 * only what its last steps and our own leave behind is cleaned up.
 */
#include "jit/shader/ink_create_shader.h"

#include "compiler/nir/nir_serialize.h"
#include "jit/nir/ink_translate.h"
#include "jit/shader/ink_nir.h"
#include "runtime/ink_alloc.h"
#include "util/mesa-sha1.h"

/* Whatever the translator has no rule for is lowered. */
const nir_shader_compiler_options ink_nir_options = {
   .lower_to_scalar = true,
   .scalarize_ddx = true,
   .lower_uniforms_to_ubo = true,
   .max_unroll_iterations = 32,
   .force_indirect_unrolling_sampler = true,
   .lower_device_index_to_zero = true,
   .io_options = nir_io_has_intrinsics,
   .support_indirect_inputs = 1 << MESA_SHADER_TESS_CTRL | 1 << MESA_SHADER_TESS_EVAL,
   .support_indirect_outputs = 1 << MESA_SHADER_TESS_CTRL,

   /* Fusing would make the picture depend on the CPU. */
   .lower_ffma16 = true,
   .lower_ffma32 = true,
   .lower_ffma64 = true,

   .lower_int64_options = nir_lower_imul_2x32_64 | nir_lower_imul_high64 | nir_lower_bit_count64 |
                          nir_lower_find_lsb64 | nir_lower_ufind_msb64,

   .lower_fdot = true,
   .lower_fdph = true,
   .lower_fisnormal = true,
   .lower_flrp16 = true,
   .lower_flrp32 = true,
   .lower_flrp64 = true,
   .lower_fminmax_signed_zero = true,
   .lower_fmod = true,
   .lower_fquantize2f16 = true,
   .lower_ldexp = true,
   .lower_scmp = true,
   .lower_vector_cmp = true,

   .lower_bitfield_extract = true,
   .lower_bitfield_insert = true,
   .lower_extract_byte = true,
   .lower_extract_word = true,
   .lower_hadd = true,
   .lower_iadd_sat = true,
   .lower_ifind_msb = true,
   .lower_insert_byte = true,
   .lower_insert_word = true,
   .lower_mul_2x32_64 = true,
   .lower_uadd_carry = true,
   .lower_uadd_sat = true,
   .lower_usub_borrow = true,
   .lower_usub_sat = true,

   .lower_pack_split = true,
   .lower_pack_64_4x16 = true,
   .lower_pack_half_2x16 = true,
   .lower_unpack_half_2x16 = true,
   .lower_pack_snorm_2x16 = true,
   .lower_unpack_snorm_2x16 = true,
   .lower_pack_snorm_4x8 = true,
   .lower_unpack_snorm_4x8 = true,
   .lower_pack_unorm_2x16 = true,
   .lower_unpack_unorm_2x16 = true,
   .lower_pack_unorm_4x8 = true,
   .lower_unpack_unorm_4x8 = true,
};

/* In a double, which no length overflows. */
static double
words_of(const struct glsl_type *type)
{
   if (glsl_type_is_array(type))
      return glsl_get_length(type) * words_of(glsl_get_array_element(type));
   if (!glsl_type_is_struct_or_ifc(type))
      return glsl_get_component_slots(type);

   double words = 0;
   for (unsigned i = 0; i < glsl_get_length(type); i++)
      words += words_of(glsl_get_struct_field(type, i));
   return words;
}

bool
ink_has_room_for_arrays(nir_shader *nir)
{
   double words = 0;
   nir_foreach_variable_with_modes(variable, nir, nir_var_shader_temp) words +=
      words_of(variable->type);
   nir_foreach_function_temp_variable(variable, nir_shader_get_entrypoint(nir))
   {
      words += words_of(variable->type);
   }
   return words * sizeof(uint32_t) <= INK_MAX_ARRAY_MIB << 20;
}

static void
clean_up(nir_shader *nir)
{
   NIR_PASS(_, nir, nir_copy_prop);
   NIR_PASS(_, nir, nir_opt_dce);
   NIR_PASS(_, nir, nir_opt_cse);
}

/* Afterwards, an access is of words, and its address is a constant if it can be. */
static void
simplify_accesses(nir_shader *nir)
{
   ink_nir_split_accesses(nir);
   NIR_PASS(_, nir, nir_lower_pack);
   NIR_PASS(_, nir, nir_lower_alu_to_scalar, NULL, NULL);
   NIR_PASS(_, nir, nir_copy_prop);
   NIR_PASS(_, nir, nir_opt_constant_folding);
}

static void
lower_interface(struct ink_shader *shader)
{
   static const nir_lower_tex_options lookups = {
      .lower_txp = ~0u,
      .lower_tg4_offsets = true,
      .lower_invalid_implicit_lod = true,
   };
   nir_shader *nir = shader->nir;
   if (nir->info.stage == MESA_SHADER_COMPUTE)
      ink_nir_lower_compute(nir);
   else
      ink_nir_lower_io(shader);
   ink_nir_lower_subgroups(nir);
   ink_nir_lower_arrays(nir);
   NIR_PASS(_, nir, nir_lower_tex, &lookups);
   NIR_PASS(_, nir, nir_lower_frexp);
   NIR_PASS(_, nir, nir_lower_flrp, 16 | 32 | 64, true);

   simplify_accesses(nir);
   ink_nir_constant_bindings(nir);
   ink_nir_hoist_uniforms(shader);
   clean_up(nir);
}

static void
lower_barriers(struct ink_shader *shader)
{
   nir_shader *nir = shader->nir;
   if ((nir->info.stage == MESA_SHADER_COMPUTE || nir->info.stage == MESA_SHADER_TESS_CTRL) &&
       ink_nir_split_at_barriers(nir)) {
      shader->storage.frame_bytes = align(nir->scratch_size, 4);
      simplify_accesses(nir);
      clean_up(nir);
   }
}

/* One rule may give an operation that another must lower. */
static void
apply_rules(nir_shader *nir, bool (*rules)(nir_shader *))
{
   for (;;) {
      bool progress = false;
      NIR_PASS(progress, nir, rules);
      if (!progress)
         return;
      NIR_PASS(_, nir, nir_lower_alu_to_scalar, NULL, NULL);
      NIR_PASS(_, nir, nir_opt_constant_folding);
      clean_up(nir);
   }
}

static void
lower_arithmetic(nir_shader *nir)
{
   NIR_PASS(_, nir, nir_lower_alu);
   apply_rules(nir, nir_opt_algebraic);
   apply_rules(nir, nir_opt_algebraic_late);
   NIR_PASS(_, nir, nir_lower_bool_to_int32);

   if (nir->info.stage == MESA_SHADER_FRAGMENT && ink_nir_share_divisions(nir)) {
      NIR_PASS(_, nir, nir_opt_constant_folding);
      clean_up(nir);
   }
}

/* Covers all that the emitters read, since equal hashes share their code. */
static bool
hash(struct ink_shader *shader)
{
   memset(shader->nir->info.source_blake3, 0, sizeof(shader->nir->info.source_blake3));
   struct blob blob;
   blob_init(&blob);
   nir_serialize(&blob, shader->nir, true);
   blob_write_bytes(&blob, &shader->inputs, sizeof(*shader) - offsetof(struct ink_shader, inputs));
   const bool complete = !blob.out_of_memory;
   _mesa_sha1_compute(blob.data, blob.size, shader->sha1);
   _mesa_sha1_compute(&shader->outputs, sizeof(shader->outputs), shader->outputs_sha1);
   blob_finish(&blob);
   return complete;
}

struct ink_shader *
ink_shader_create(nir_shader *nir)
{
   struct ink_shader *shader = ink_alloc_vital(sizeof(*shader));
   if (!shader) {
      ralloc_free(nir);
      return NULL;
   }
   shader->nir = nir;

   lower_interface(shader);
   lower_barriers(shader);
   lower_arithmetic(nir);
   NIR_PASS(_, nir, nir_remove_dead_variables, nir_var_all, NULL);
   ink_nir_close_ssa(nir);
   ink_nir_gather_info(shader);
   ink_nir_find_copies(shader);
   nir_sweep(nir);

   if (!hash(shader)) {
      ink_shader_destroy(shader);
      return NULL;
   }
   return shader;
}
