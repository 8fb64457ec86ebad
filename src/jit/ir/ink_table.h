/* SPDX-License-Identifier: MIT
 * A small table on the stack, from which each lane takes a row of words.
 */
#ifndef INK_TABLE_H
#define INK_TABLE_H

#include "jit/ir/ink_builder.h"

struct ink_table {
   ink_value memory;
   unsigned words;  /* in a row; a multiple of 4 */
   unsigned height; /* of a column, or 0 if the words lie row by row */
};

/* Whether tables keep each word in a column, and so are quicker than rows that are in memory. */
bool ink_tables_have_columns(const struct ink_builder *b);

struct ink_table ink_make_table(struct ink_builder *b, unsigned rows, unsigned words);

/* Fills a vector of rows from `first` on. A word may be NULL. */
void ink_fill_table(struct ink_builder *b, const struct ink_table *table, ink_value first,
                    const ink_value *words);

/* From one row to the next. */
unsigned ink_table_step(const struct ink_table *table);

/* The row that each lane wants, as a count of `unit` bytes: in a vector, and in scalars. They must
 * not be below the first lane's, except in lanes that may get the first lane's row instead.
 */
struct ink_table_places {
   ink_value vector, lanes[INK_MAX_LANES];
   unsigned unit;
};

ink_value ink_table_word(struct ink_builder *b, const struct ink_table *table, ink_value place,
                         unsigned unit, size_t word);
void ink_look_up_rows(struct ink_builder *b, const struct ink_table *table,
                      const struct ink_table_places *places, ink_value *words);

#endif
