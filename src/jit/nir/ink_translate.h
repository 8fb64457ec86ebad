/* SPDX-License-Identifier: MIT
 * Translates a shader of any stage from NIR to the emitters' vocabulary.
 */
#ifndef INK_TRANSLATE_H
#define INK_TRANSLATE_H

#include "compiler/nir/nir.h"
#include "jit/nir/ink_activation.h"

struct ink_memories;
struct ink_sampler;

/* What a geometry shader's EmitVertex() and EndPrimitive() do, for the lanes of a mask. */
struct ink_vertex_sink {
   void (*emit_vertex)(struct ink_vertex_sink *sink, ink_value mask, unsigned stream);
   void (*end_primitive)(struct ink_vertex_sink *sink, ink_value mask);
};

/* What a shader is connected to. */
struct ink_shader_io {
   ink_value (*inputs)[4];  /* by slot: scalars or vectors of either type; NULL reads as 0 */
   ink_value (*outputs)[4]; /* by slot: set to float vectors where the shader writes */
   unsigned output_slots;

   /* Derivatives come from 2x2 quads of lanes, or from the inputs at the next pixel along x and y.
    */
   bool has_quads;
   ink_value (*neighbours[2])[4];

   ink_value bindings; /* a struct ink_bindings, known as the function starts */
   ink_value scratch;  /* a vector for each of the NIR's scratch words */
   struct ink_sampler *sampler;
   const struct ink_memories *memories;
   const struct ink_activation *activation;
   struct ink_vertex_sink *sink;
};

/* The last pass before translation. It takes NIR that has scalar arithmetic, 32-bit truth values,
 * no variables, and constant bindings. Outputs must be stored at the end, or just before each
 * vertex is emitted.
 */
void ink_nir_close_ssa(nir_shader *nir);

/* Runs the shader on the lanes of the mask, and returns those that it did not discard. The NIR is
 * only read, so several threads may translate it at once.
 */
ink_value ink_translate(struct ink_builder *b, nir_shader *nir, const struct ink_shader_io *io,
                        ink_value mask);

#endif
