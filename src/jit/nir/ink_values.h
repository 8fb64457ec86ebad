/* SPDX-License-Identifier: MIT
 * The LLVM values that stand for a shader's NIR values while it is translated.
 */
#ifndef INK_VALUES_H
#define INK_VALUES_H

#include "compiler/nir/nir.h"
#include "jit/ir/ink_builder.h"

struct ink_memories;
struct ink_sampler;

/* What a shader is connected to. */
struct ink_shader_io {
   ink_value (*inputs)[4];  /* by slot: scalars or vectors of either type; NULL reads as 0 */
   ink_value (*outputs)[4]; /* by slot: set to float vectors where the shader writes */
   ink_value buffers;       /* the lp_jit_buffer of each uniform buffer */
   struct ink_sampler *sampler;
   bool has_quads;
   const struct ink_memories *memories;
};

/* A component is a float, an integer or a truth value, whichever its instruction gave. It is a
 * scalar wherever all lanes are known to agree, and always so if its nir_def is not divergent.
 */
struct ink_def {
   ink_value components[4];
   ink_value phi;          /* a variable */
   ink_value variables[4]; /* if it escapes */
};

struct ink_values {
   struct ink_builder *b;
   const struct ink_shader_io *io;
   gl_shader_stage stage;
   struct ink_def *defs;      /* by index */
   struct hash_table *ranges; /* for nir_analyze_range */
   ink_label start;           /* runs before the shader's first instruction */
};

void ink_define(struct ink_values *values, const nir_def *def, unsigned component, ink_value value);
ink_value ink_component(struct ink_values *values, const nir_def *def, unsigned component);

/* NIR's true has all bits set. */
ink_value ink_read_int(struct ink_builder *b, ink_value value);
ink_value ink_read_float(struct ink_builder *b, ink_value value);
ink_value ink_read_truth(struct ink_builder *b, ink_value value);
bool ink_is_truth(const struct ink_builder *b, ink_value value);

/* A variable for one of the def's components, which starts as 0, and a value of its type. */
ink_value ink_variable_for(struct ink_builder *b, const nir_def *def);
ink_value ink_storable(struct ink_builder *b, const nir_def *def, ink_value value);

/* What is emitted between this and ink_hoist_end() runs as each invocation starts. */
ink_label ink_at_start(struct ink_values *values);

#endif
