/* SPDX-License-Identifier: MIT
 * Loads and stores in generated code, and the step between arrays of structures and lanes.
 */
#ifndef INK_MEMORY_H
#define INK_MEMORY_H

#include <stddef.h>

#include "jit/ir/ink_builder.h"

/* base + index * scale bytes. The index is a signed scalar. */
ink_value ink_address(struct ink_builder *b, ink_value base, ink_value index, unsigned scale);
ink_value ink_offset(struct ink_builder *b, ink_value base, size_t bytes);

/* Neither needs alignment. */
ink_value ink_load(struct ink_builder *b, ink_type type, ink_value address);
void ink_store(struct ink_builder *b, ink_value address, ink_value value);

/* For memory that does not change while the function runs. */
ink_value ink_load_fixed(struct ink_builder *b, ink_type type, ink_value address);

/* A store that the optimiser leaves as it is. */
void ink_store_volatile(struct ink_builder *b, ink_value address, ink_value value);

/* The address of a copy of these bytes. Equal contents share one. */
ink_value ink_constant_data(struct ink_builder *b, const void *bytes, size_t size);

/* On a scalar of 32 or 64 bits, sequentially consistent. Each gives the old value. */
ink_value ink_atomic_load(struct ink_builder *b, ink_type type, ink_value address);
ink_value ink_atomic_add(struct ink_builder *b, ink_value address, ink_value value);
ink_value ink_atomic_exchange(struct ink_builder *b, ink_value address, ink_value value);
ink_value ink_atomic_compare_exchange(struct ink_builder *b, ink_value address, ink_value expected,
                                      ink_value value);

/* No load or store moves across either. The first also orders them for other threads. */
void ink_fence(struct ink_builder *b);
void ink_compiler_fence(struct ink_builder *b);

void ink_prefetch(struct ink_builder *b, ink_value address);
/* The memory for a vector's worth of rows, from row `first` on, that will be needed soon. */
void ink_prefetch_rows(struct ink_builder *b, ink_value base, ink_value first, unsigned words);

#define INK_MEMBER_TYPE(b, type, member)                                                           \
   _Generic(((type *)0)->member,                                                                   \
      float: (b)->f32,                                                                             \
      int32_t: (b)->i32,                                                                           \
      uint32_t: (b)->i32,                                                                          \
      default: (b)->pointer)

/* The C structures are the only statement of their own layout. */
#define ink_member(b, base, type, member)                                                          \
   ink_load_fixed(b, INK_MEMBER_TYPE(b, type, member), ink_offset(b, base, offsetof(type, member)))

/* The address of an array member's element, for arrays of 32-bit words. */
#define ink_entry(b, base, type, member, index)                                                    \
   ink_address(b, ink_offset(b, base, offsetof(type, member)), index, 4)

/* A vector of consecutive words. */
ink_value ink_load_ints(struct ink_builder *b, ink_value address);
ink_value ink_load_floats(struct ink_builder *b, ink_value address);

/* Puts a vector on the stack. Lanes loaded from there do not queue for the one port that moves them
 * out of a vector register.
 */
ink_value ink_park(struct ink_builder *b, ink_value vector);

/* Loads a vector that an earlier loop left on the stack, and that stays there while it is used. So
 * it is parked already.
 */
ink_value ink_load_parked(struct ink_builder *b, ink_type type, ink_value address);
bool ink_is_parked(ink_value vector);

/* In a parallel loop: room for some vectors, which this turn finds as the last one with its number
 * left them. They start as zeros.
 */
ink_value ink_memory_of_turn(struct ink_builder *b, unsigned vectors);

/* Like ink_load_parked(), for `count` words, each of which gets an equal share of the lanes. */
ink_value ink_load_spread(struct ink_builder *b, ink_value address, unsigned count);

/* For each lane, base + offsets[lane] * scale bytes. The offsets are unsigned. */
void ink_lane_addresses(struct ink_builder *b, ink_value base, ink_value offsets, unsigned scale,
                        ink_value addresses[INK_MAX_LANES]);

/* One word from each address, or from so many bytes after it. */
ink_value ink_gather(struct ink_builder *b, const ink_value *addresses);
ink_value ink_gather_at(struct ink_builder *b, const ink_value *addresses, size_t offset);

/* Two words from each address, in memory that does not change. */
void ink_gather_pairs(struct ink_builder *b, const ink_value *addresses, ink_value words[2]);
/* Transposes each group of four lanes; vector units do that without crossing 128 bits. */
void ink_transpose(struct ink_builder *b, ink_value rows[4]);

/* The same in two steps. Between them, a lane's two words lie side by side in one of the halves. */
void ink_gather_zipped_pairs(struct ink_builder *b, const ink_value *addresses,
                             ink_value halves[2]);
void ink_unzip_pairs(struct ink_builder *b, const ink_value halves[2], ink_value words[2]);

/* Between vectors and a row of `count` words at each lane's address. The count is a multiple of 4.
 * Words load as integers, and a NULL word is stored as 0.
 */
void ink_gather_rows(struct ink_builder *b, const ink_value *addresses, ink_value *words,
                     unsigned count);
void ink_scatter_rows(struct ink_builder *b, const ink_value *addresses, const ink_value *words,
                      unsigned count);

/* The same for rows that follow each other. */
void ink_store_rows(struct ink_builder *b, ink_value address, const ink_value *words,
                    unsigned count);
void ink_load_rows(struct ink_builder *b, ink_value address, ink_value *words, unsigned count);

#endif
