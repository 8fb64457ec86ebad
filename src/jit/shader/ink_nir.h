/* SPDX-License-Identifier: MIT
 * Our NIR passes, one in each ink_nir_*.c.
 */
#ifndef INK_NIR_H
#define INK_NIR_H

#include "compiler/nir/nir_builder.h"

struct ink_shader;

void ink_nir_lower_io(struct ink_shader *shader);
void ink_nir_lower_patches(struct ink_shader *shader);
/* Splits a control shader at its barriers, with its frames in the patch's record. */
void ink_nir_lower_patch_barriers(struct ink_shader *shader);
void ink_nir_hoist_uniforms(struct ink_shader *shader);
void ink_nir_find_copies(struct ink_shader *shader);
/* For a fragment shader. */
void ink_nir_share_divisions(nir_shader *nir);
void ink_nir_lower_math(nir_shader *nir);
void ink_nir_exact_rounding(nir_shader *nir);
/* These come before and after nir_lower_io(), which takes the options that the first returns. */
nir_lower_io_options ink_note_fragment_modes(struct ink_shader *shader);
void ink_nir_lower_samples(nir_shader *nir);
void ink_nir_constant_bindings(nir_shader *nir);
void ink_nir_split_accesses(nir_shader *nir);
void ink_note_access(struct ink_shader *shader, nir_intrinsic_instr *intrinsic);
void ink_nir_lower_subgroups(nir_shader *nir);
void ink_nir_wide_conversions(nir_shader *nir);
void ink_nir_lower_compute(nir_shader *nir);
/* Returns the bytes of an invocation's frame: 0 if there is no barrier. */
unsigned ink_nir_split_at_barriers(nir_shader *nir);
bool ink_nir_can_use_neighbours(nir_shader *nir);
/* Also gives explicit gradients to the lookups in these texture units. */
bool ink_nir_use_neighbours(nir_shader *nir, uint32_t units);

/* A filter for nir_shader_lower_instructions(). */
static inline bool
ink_nir_is_intrinsic(const nir_instr *instr, const void *data)
{
   return instr->type == nir_instr_type_intrinsic;
}

static inline nir_def *
ink_nir_load_slot(nir_builder *b, unsigned slot, unsigned component)
{
   return nir_load_input(b, 1, 32, nir_imm_int(b, 0), .base = (int)slot, .component = component);
}

#endif
