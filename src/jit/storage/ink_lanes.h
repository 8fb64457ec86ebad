/* SPDX-License-Identifier: MIT
 * Loads, stores and atomic operations at an offset of each lane's own.
 */
#ifndef INK_LANES_H
#define INK_LANES_H

#include "compiler/nir/nir.h"
#include "jit/ir/ink_builder.h"

/* An element of 1, 2, 4, 8, 12 or 16 bytes for each lane. */
struct ink_places {
   ink_value base;
   ink_value
      offsets;      /* in bytes, unsigned; a scalar if the lanes share it; 64 bits only if apart */
   ink_value valid; /* the lanes whose element exists */
   unsigned bytes;
   bool is_unpadded; /* no byte beyond an element may be read */
   bool are_apart;   /* so it is not worth checking whether they follow each other */
};

/* A lane that is not valid reads zeros, and changes nothing. Words are integers. */
void ink_load_lanes(struct ink_builder *b, struct ink_places places, ink_value *words);
void ink_store_lanes(struct ink_builder *b, struct ink_places places, const ink_value *words);

struct ink_update {
   nir_atomic_op op;
   ink_value operand, replacement; /* a swap compares with the first, and stores the second */
   bool is_private;                /* no other thread sees the memory */
};

/* Updates a word for each lane, the lowest first, and returns what each found there. */
ink_value ink_update_lanes(struct ink_builder *b, struct ink_places places,
                           struct ink_update update);

#endif
