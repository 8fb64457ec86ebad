/* SPDX-License-Identifier: MIT
 * A shader's accesses to storage buffers, images, shared memory and its patch's record.
 * Each is of 32-bit words, or an atomic one of 64 bits, and names its buffer or image by a
 * constant.
 */
#ifndef INK_ACCESS_H
#define INK_ACCESS_H

#include "compiler/nir/nir.h"
#include "jit/ir/ink_builder.h"

/* Where a vector of invocations finds its memory. */
struct ink_memories {
   const struct ink_storage_use *use;
   const struct ink_image_key *images;
   ink_value bindings, watch;
   ink_value writers;  /* the lanes that are not just helpers */
   bool reads_exactly; /* as in the key */

   /* Each lane's work group has its shared memory at the sum, or its patch has its record there. */
   ink_value shared, shared_offsets;
};

enum ink_memory_kind {
   INK_MEMORY_NONE,
   INK_MEMORY_BUFFER,
   INK_MEMORY_IMAGE,
   INK_MEMORY_SHARED,
   INK_MEMORY_PATCH,
   INK_MEMORY_CLOCK, /* a count of nanoseconds, which can only be loaded */
};

enum ink_op_kind {
   INK_OP_LOAD,
   INK_OP_STORE,
   INK_OP_ATOMIC,
   INK_OP_SIZE,
   INK_OP_SAMPLES,
};

/* An offset, or three coordinates and a sample; then up to four words of data. */
#define INK_OP_DATA     4
#define INK_OP_OPERANDS 8

struct ink_memory_op {
   enum ink_memory_kind memory;
   enum ink_op_kind kind;
   nir_intrinsic_instr *intrinsic;
   nir_src *binding;                     /* of a buffer or an image */
   unsigned index;                       /* its value, once that is a constant */
   nir_scalar operands[INK_OP_OPERANDS]; /* with no def where there is none */
};

bool ink_is_access(const nir_intrinsic_instr *intrinsic);
struct ink_memory_op ink_describe_access(nir_intrinsic_instr *intrinsic);

/* Whether it can give lanes different results from the same operands. */
bool ink_access_diverges(const nir_intrinsic_instr *intrinsic);

/* Operands and results are integers; a missing operand is NULL. The results are scalars if the
 * operands are, unless the access diverges.
 */
void ink_emit_access(struct ink_builder *b, const struct ink_memories *memories,
                     const struct ink_memory_op *access, const ink_value *operands, ink_value mask,
                     ink_value results[4]);

#endif
