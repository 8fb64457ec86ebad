/* SPDX-License-Identifier: MIT
 * Frees a shader once its last holder lets go.
 */
#include "jit/shader/ink_shader.h"

#include "runtime/ink_alloc.h"

void
ink_shader_destroy(struct ink_shader *shader)
{
   if (shader && p_atomic_fetch_add(&shader->other_holders, -1))
      return;
   if (shader)
      ralloc_free(shader->nir);
   ink_free_vital(shader);
}
