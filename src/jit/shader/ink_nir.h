/* SPDX-License-Identifier: MIT
 * Our NIR passes, one in each ink_nir_*.c.
 */
#ifndef INK_NIR_H
#define INK_NIR_H

#include "compiler/nir/nir_builder.h"

struct ink_shader;

/* Those that return a truth value say whether they changed anything. */
void ink_nir_lower_io(struct ink_shader *shader);
void ink_nir_lower_outputs(nir_shader *nir);
void ink_nir_lower_patches(struct ink_shader *shader);
void ink_nir_gather_interpolation(struct ink_shader *shader);
void ink_nir_lower_samples(struct ink_shader *shader);
void ink_nir_lower_compute(nir_shader *nir);
void ink_nir_lower_subgroups(nir_shader *nir);
void ink_nir_lower_arrays(nir_shader *nir);
void ink_nir_split_accesses(nir_shader *nir);
void ink_nir_constant_bindings(nir_shader *nir);
void ink_nir_hoist_uniforms(struct ink_shader *shader);
bool ink_nir_split_at_barriers(nir_shader *nir);
bool ink_nir_share_divisions(nir_shader *nir);
void ink_nir_gather_info(struct ink_shader *shader);
void ink_nir_find_copies(struct ink_shader *shader);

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

static inline void
ink_nir_store_slot(nir_builder *b, nir_def *value, unsigned slot, unsigned component)
{
   nir_store_output(b, value, nir_imm_int(b, 0), .base = (int)slot, .component = component,
                    .src_type = nir_type_uint32, .io_semantics.num_slots = 1);
}

/* Of one of the state tracker's loads and stores. Only a patch's have offsets that vary. */
static inline unsigned
ink_nir_location(nir_intrinsic_instr *access)
{
   return nir_intrinsic_io_semantics(access).location +
          nir_src_as_uint(*nir_get_io_offset_src(access));
}

#endif
