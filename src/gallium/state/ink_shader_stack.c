/* SPDX-License-Identifier: MIT
 * Generated code keeps a local array on the stack, with a copy for each lane.
 */
#include "gallium/state/ink_state.h"

#include "nir/tgsi_to_nir.h"
#include "runtime/ink_stack.h"

/* One function may hold this many shaders, or copies of one. */
#define SHADERS_PER_FUNCTION 2

/* A generous share of spilled registers and of LLVM's recursion, for each unit of a shader's cost.
 */
#define BYTES_PER_COST 1024

uint64_t
ink_array_stack_bytes(const struct ink_shader *shader, unsigned lanes)
{
   if (!shader)
      return 0;

   uint64_t words = DIV_ROUND_UP(shader->nir->scratch_size, sizeof(uint32_t));
   nir_foreach_function_temp_variable(variable, nir_shader_get_entrypoint(shader->nir)) words +=
      glsl_get_component_slots(variable->type);
   return words * sizeof(uint32_t) * lanes * SHADERS_PER_FUNCTION;
}

struct preparation {
   struct pipe_screen *screen;
   const struct pipe_shader_state *state;
   uint32_t debug;
   struct ink_shader *shader;
};

static void
prepare(void *data)
{
   struct preparation *work = data;
   work->shader = ink_shader_create(work->state->type == PIPE_SHADER_IR_NIR
                                       ? work->state->ir.nir
                                       : tgsi_to_nir(work->state->tokens, work->screen, false),
                                    work->debug);
}

struct ink_shader *
ink_prepare_shader(struct pipe_screen *screen, const struct pipe_shader_state *state,
                   unsigned lanes, uint32_t debug)
{
   struct preparation work = {screen, state, debug};
   if (!ink_stack_call(prepare, &work) && state->type == PIPE_SHADER_IR_NIR)
      ralloc_free(state->ir.nir);
   if (work.shader) {
      ink_stack_expect_shader(ink_array_stack_bytes(work.shader, lanes) +
                              (uint64_t)work.shader->cost * BYTES_PER_COST);
   }
   return work.shader;
}
