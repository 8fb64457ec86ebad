/* SPDX-License-Identifier: MIT
 * The loop that draws lines and triangles, and what a shape must tell it.
 */
#ifndef INK_CELLS_H
#define INK_CELLS_H

#include "jit/fragment/ink_fields.h"
#include "jit/fragment/ink_fragment.h"

/* Rows and spans are counted from a corner that the shape chooses, and end before this. A span may
 * start up to a cell before that corner.
 */
#define INK_MOST_ROWS 256

/* Cells, one in each lane. */
struct ink_cells {
   ink_value x, y;
   ink_value note; /* of its span, if the shape makes notes */
};

/* `primitive` is a record, or what prepare() has made of one. A lane may be idle, and then holds
 * one of the primitives, at row 0, in the cell before the corner.
 */
struct ink_shape_emitters {
   /* Optional: works out once for each record what its rows and cells share. */
   void (*prepare)(struct ink_builder *b, const ink_value *record, ink_value *primitive);
   unsigned values; /* that it fills in or leaves NULL */

   /* NULL if each primitive has row 0 alone. */
   struct ink_range (*rows)(struct ink_builder *b, const ink_value *primitive);
   struct ink_range (*span)(struct ink_builder *b, const ink_value *primitive, ink_value y,
                            ink_value *note);

   /* A shape has one of these. The first works on whole cells, and the second on any pixels. It
    * gets scalars for `primitive` where all lanes have the same.
    */
   void (*cover_cells)(struct ink_builder *b, const ink_value *primitive, struct ink_cells cells,
                       struct ink_fragment steps[INK_CELL]);
   void (*cover_pixels)(struct ink_builder *b, const ink_value *primitive, ink_value note,
                        struct ink_fragment *fragment);
   /* For the passes that only test: those of a block's samples that passed. */
   ink_value (*test_block)(struct ink_builder *b, const ink_value *primitive, ink_value note,
                           struct ink_fragment *block);
   bool needs_scalars; /* always, so primitives are taken one at a time */
};

/* Draws all the records of the call. */
void ink_draw_cells(struct ink_builder *b, const struct ink_shape_emitters *shape);

#endif
