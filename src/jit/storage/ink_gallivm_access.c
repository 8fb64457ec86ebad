/* SPDX-License-Identifier: MIT
 * gallivm calls its user back for images alone. So each access is replaced by a carrier: an image
 * operation that holds the access's operands, and whose image is the access's number in a list.
 */
#include "jit/storage/ink_gallivm_access.h"

#include "compiler/nir/nir_builder.h"

struct carried {
   struct ink_memory_op access;
   uint8_t present, constant; /* a bit for each operand */
};

static void
emit_carried(const struct lp_build_image_soa *base, struct gallivm_state *gallivm,
             const struct lp_img_params *params)
{
   const struct ink_gallivm_access *hook = (const struct ink_gallivm_access *)base;
   const struct carried *carried =
      util_dynarray_element(&hook->accesses, struct carried, params->image_index);
   struct ink_builder *b = hook->b;

   ink_value operands[INK_OP_OPERANDS] = {0}, results[4];
   u_foreach_bit64(i, carried->present) {
      ink_value word = i < INK_OP_DATA                  ? params->coords[i]
                       : params->img_op == LP_IMG_STORE ? params->indata[i - INK_OP_DATA]
                       : i == INK_OP_DATA               ? params->indata[0]
                                                        : params->indata2[0];
      operands[i] = ink_as_int(b, carried->constant >> i & 1 ? ink_lane(b, word, 0) : word);
   }

   ink_emit_access(b, hook->memories, &carried->access, operands, ink_lt(b, params->exec_mask, 0),
                   results);
   for (unsigned c = 0; params->outdata && c < 4; c++)
      params->outdata[c] = ink_splat(b, results[c]);
}

static nir_def *
build_carrier(nir_builder *b, const struct ink_memory_op *access, unsigned number, nir_def **words)
{
   const enum pipe_format format = PIPE_FORMAT_R32G32B32A32_UINT;
   nir_def *image = nir_imm_int(b, (int)number), *zero = nir_imm_int(b, 0);
   nir_def *place = nir_vec(b, words, 4), **data = &words[INK_OP_DATA];

   switch (access->kind) {
   case INK_OP_STORE:
      nir_image_store(b, image, place, zero, nir_vec(b, data, 4), zero,
                      .image_dim = GLSL_SAMPLER_DIM_3D, .format = format);
      return NULL;
   case INK_OP_ATOMIC:
      return nir_image_atomic_swap(b, 32, image, place, zero, data[0], data[1],
                                   .image_dim = GLSL_SAMPLER_DIM_3D, .format = PIPE_FORMAT_R32_UINT,
                                   .atomic_op = nir_atomic_op_cmpxchg);
   default:
      return nir_image_load(b, access->intrinsic->def.num_components, 32, image, place, zero, zero,
                            .image_dim = GLSL_SAMPLER_DIM_3D, .format = format);
   }
}

/* The instruction that is taken out still says what to do, until the NIR is freed. */
static bool
carry(nir_builder *b, nir_intrinsic_instr *intrinsic, void *data)
{
   struct ink_gallivm_access *hook = data;
   struct carried carried = {ink_describe_access(intrinsic)};
   if (!carried.access.memory)
      return false;

   b->cursor = nir_before_instr(&intrinsic->instr);
   nir_def *words[INK_OP_OPERANDS];
   for (unsigned i = 0; i < INK_OP_OPERANDS; i++) {
      const nir_scalar operand = carried.access.operands[i];
      words[i] = operand.def ? nir_channel(b, operand.def, operand.comp) : nir_imm_int(b, 0);
      carried.present |= (operand.def != NULL) << i;
      carried.constant |= (operand.def && nir_scalar_is_const(operand)) << i;
   }

   const unsigned number = util_dynarray_num_elements(&hook->accesses, struct carried);
   struct carried *entry = util_dynarray_grow(&hook->accesses, struct carried, 1);
   if (!entry) {
      ink_fail(hook->b);
      return false;
   }
   *entry = carried;

   nir_def *result = build_carrier(b, &carried.access, number, words);
   if (result)
      nir_def_rewrite_uses(&intrinsic->def, result);
   nir_instr_remove(&intrinsic->instr);
   return true;
}

void
ink_hook_accesses(struct ink_gallivm_access *hook, struct ink_builder *b,
                  const struct ink_memories *memories, nir_shader *nir)
{
   *hook = (struct ink_gallivm_access){{.emit_op = emit_carried}, b, memories};
   util_dynarray_init(&hook->accesses, nir);
   nir_shader_intrinsics_pass(nir, carry, nir_metadata_control_flow, hook);
}
