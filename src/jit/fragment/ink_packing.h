/* SPDX-License-Identifier: MIT
 * Shades the fragments of many blocks together, with no lane idle.
 */
#ifndef INK_PACKING_H
#define INK_PACKING_H

#include "jit/fragment/ink_block.h"
#include "jit/fragment/ink_fragment_queue.h"

/* Gives fragments, which have their pixels, all else. `owners` is for ink_permute(). */
typedef void ink_describe(struct ink_builder *b, const void *primitives, ink_value owners,
                          struct ink_fragment *fragment);

struct ink_packing {
   struct ink_fragment_queue queue;
   ink_value list;
   ink_value fragments, blocks; /* variables: how many are waiting */
   bool lists_depth;

   /* A vector's worth of primitives. */
   ink_describe *describe;
   const void *primitives;
};

/* Whether blocks are better packed than drawn one by one. */
bool ink_packs_blocks(const struct ink_builder *b);

/* Starts empty. So many blocks may be added from one look at the room to the next. */
void ink_packing_init(struct ink_builder *b, struct ink_packing *packing, unsigned blocks_at_once);
ink_value ink_packing_has_room(struct ink_builder *b, const struct ink_packing *packing);

/* In place of ink_draw_block(), for the primitive in lane `owner`. All of the fragments must have
 * the same depth.
 */
void ink_pack_block(struct ink_builder *b, struct ink_packing *packing,
                    const struct ink_block *block, ink_value owner, struct ink_fragment *fragment);

/* Shades and retires all that was packed. */
void ink_draw_packed(struct ink_builder *b, struct ink_packing *packing);

#endif
