/* SPDX-License-Identifier: MIT
 * Finds the stack for a shader's passes, and for the code that it becomes.
 */
#include "gallium/state/ink_state.h"

#include "jit/nir/ink_activation.h"
#include "jit/shader/ink_create_shader.h"
#include "runtime/ink_stack.h"

/* One function may hold this many shaders, or copies of one. */
#define SHADERS_PER_FUNCTION 2

/* A generous share of spilled registers and of LLVM's recursion, for each unit of a shader's cost.
 */
#define BYTES_PER_COST 1024

static uint64_t
stack_bytes(const struct ink_shader *shader)
{
   const uint64_t words =
      (uint64_t)shader->nir->scratch_size / 4 * MAX2(shader->patch.invocations, 1);
   return MIN2(words, INK_MAX_STACK_SCRATCH) * sizeof(uint32_t) * INK_MAX_LANES *
             SHADERS_PER_FUNCTION +
          (uint64_t)shader->cost * BYTES_PER_COST;
}

struct preparation {
   nir_shader *nir;
   struct ink_shader *shader;
};

static void
prepare(void *data)
{
   struct preparation *work = data;
   work->shader = ink_shader_create(work->nir);
}

struct ink_shader *
ink_prepare_shader(nir_shader *nir)
{
   struct preparation work = {nir};
   if (!ink_stack_call(prepare, &work))
      ralloc_free(nir);
   if (work.shader)
      ink_stack_expect_shader(stack_bytes(work.shader));
   return work.shader;
}
