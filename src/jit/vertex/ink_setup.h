/* SPDX-License-Identifier: MIT
 * What the setup of points, lines and triangles shares. Each lane is a primitive.
 */
#ifndef INK_SETUP_H
#define INK_SETUP_H

#include "jit/function/ink_function.h"
#include "jit/vertex/ink_project.h"

/* The record that setup is filling, and the pixels that its primitive may touch. */
struct ink_setup {
   ink_value primitives, results;
   ink_value first; /* the primitive in lane 0 */
   ink_value live;
   ink_value destination;
   ink_value outlines;
   ink_value words[INK_MAX_RECORD_WORDS];
   ink_value min[2], max[2]; /* inclusive */
};

/* Does nothing where the record has no such field. */
void ink_put(struct ink_builder *b, struct ink_setup *setup, enum ink_field field, ink_value value);

/* Two 16-bit numbers in a word. */
ink_value ink_pair(struct ink_builder *b, ink_value low, ink_value high);
ink_value ink_to_pixels(struct ink_builder *b, ink_value fixed);

#define ink_primitive_words(b, setup, member)                                                      \
   ink_load_ints(b,                                                                                \
                 ink_entry(b, (setup)->primitives, struct ink_primitives, member, (setup)->first))

#define ink_put_result(b, setup, member, value)                                                    \
   ink_store(b, ink_entry(b, (setup)->results, struct ink_setup_results, member, (setup)->first),  \
             ink_splat(b, value))

/* Narrows the box to the scissor, and drops the primitives that it leaves no pixel. */
void ink_scissor_box(struct ink_builder *b, struct ink_setup *setup);
void ink_store_tiles(struct ink_builder *b, struct ink_setup *setup);
void ink_store_records(struct ink_builder *b, struct ink_setup *setup);

/* The box's width or height. */
ink_value ink_box_size(struct ink_builder *b, const struct ink_setup *setup, unsigned axis);

/* Adds the live lanes to the results' sums. */
void ink_count_pixels(struct ink_builder *b, struct ink_setup *setup, ink_value pixels,
                      ink_value pieces);

#endif
