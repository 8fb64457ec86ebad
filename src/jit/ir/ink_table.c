/* SPDX-License-Identifier: MIT
 * Rows are gathered and transposed, unless one instruction permutes a whole vector. The table then
 * has a column for each word, and the lanes pick from a window of rows, which holds them all unless
 * many rows are passed over. Where it does not, their rows are first copied to spare rows.
 */
#include "jit/ir/ink_table.h"

#include "jit/ir/ink_emission.h"
#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"

bool
ink_tables_have_columns(const struct ink_builder *b)
{
   return ink_permutes_natively(b);
}

/* In rows. AVX-512 picks from two vectors at once. */
static unsigned
window_size(const struct ink_builder *b)
{
   return b->lanes == 16 ? 2 * b->lanes : b->lanes;
}

struct ink_table
ink_make_table(struct ink_builder *b, unsigned rows, unsigned words)
{
   rows = align(rows, b->lanes);
   if (!ink_tables_have_columns(b))
      return (struct ink_table){ink_stack_words(b, rows * words), words};

   /* A column ends with the spare rows. A window may reach past them, to where no lane picks. */
   const unsigned height = rows + b->lanes;
   return (struct ink_table){ink_stack_words(b, height * words + 2 * window_size(b)), words,
                             height};
}

unsigned
ink_table_step(const struct ink_table *table)
{
   return sizeof(uint32_t) * (table->height ? 1 : table->words);
}

void
ink_fill_table(struct ink_builder *b, const struct ink_table *table, ink_value first,
               const ink_value *words)
{
   ink_value row = ink_address(b, table->memory, first, ink_table_step(table));
   if (!table->height)
      ink_store_rows(b, row, words, table->words);
   for (size_t i = 0; table->height && i < table->words; i++) {
      if (words[i])
         ink_store(b, ink_offset(b, row, sizeof(uint32_t) * table->height * i),
                   ink_splat(b, words[i]));
   }
}

ink_value
ink_table_word(struct ink_builder *b, const struct ink_table *table, ink_value place, unsigned unit,
               size_t word)
{
   return ink_offset(b, ink_address(b, table->memory, ink_zero_extend(b, place, b->i64), unit),
                     sizeof(uint32_t) * MAX2(table->height, 1) * word);
}

/* Only a pick's lowest bits count. */
static ink_value
pick_from_window(struct ink_builder *b, ink_value window, ink_value picks)
{
   ink_value low = ink_load_ints(b, window);
   if (window_size(b) == b->lanes)
      return ink_permute(b, low, picks);

   ink_value high = ink_load_ints(b, ink_offset(b, window, sizeof(uint32_t) * b->lanes));
   return ink_emit(b, INK_PERMUTE_TWO, picks->type, (ink_value[]){low, picks, high}, 3);
}

/* Takes two windows at a time, from the row `first` on. */
static void
fill_spare_rows(struct ink_builder *b, const struct ink_table *table, ink_value first,
                ink_value rows)
{
   const unsigned size = window_size(b);
   ink_value next = ink_variable(b, first);
   ink_label head = ink_do(b);
   ink_value start = ink_get(b, next), picks = ink_sub(b, rows, start);
   INK_FOR(b, word, 0, table->words, 1) {
      ink_value column = ink_address(b, table->memory, word, 4 * table->height);
      ink_value window = ink_address(b, column, start, 4);
      ink_value spare = ink_offset(b, column, sizeof(uint32_t) * (table->height - b->lanes));
      ink_value low = pick_from_window(b, window, picks);
      ink_value high = pick_from_window(b, ink_offset(b, window, sizeof(uint32_t) * size), picks);
      ink_store(b, spare,
                ink_select(b, ink_lt(b, picks, 0), ink_load_ints(b, spare),
                           ink_select(b, ink_lt(b, picks, size), low, high)));
   }
   ink_set(b, next, ink_add(b, start, 2 * size));
   ink_while(b, head, ink_any(b, ink_ge(b, picks, 2 * size)));
}

static void
pick_from_columns(struct ink_builder *b, const struct ink_table *table,
                  const struct ink_table_places *places, ink_value *words)
{
   const unsigned shift = util_logbase2(sizeof(uint32_t) / places->unit);
   ink_value least = ink_ushr(b, ink_zero_extend(b, places->lanes[0], b->i32), shift);
   ink_value rows = ink_max(b, ink_ushr(b, places->vector, shift), least);
   ink_value first =
      ink_variable(b, ink_and(b, least, window_size(b) > b->lanes ? -(int)b->lanes : -1));
   ink_value picks = ink_variable(b, ink_sub(b, rows, ink_get(b, first)));
   INK_IF_RARELY(b, ink_any(b, ink_ge(b, ink_get(b, picks), window_size(b)))) {
      fill_spare_rows(b, table, ink_get(b, first), rows);
      ink_set(b, first, ink_int(b, table->height - b->lanes));
      ink_set(b, picks, ink_lane_index(b));
   }

   for (size_t i = 0; i < table->words; i++)
      words[i] =
         pick_from_window(b, ink_table_word(b, table, ink_get(b, first), 4, i), ink_get(b, picks));
}

void
ink_look_up_rows(struct ink_builder *b, const struct ink_table *table,
                 const struct ink_table_places *places, ink_value *words)
{
   if (table->height) {
      pick_from_columns(b, table, places, words);
      return;
   }

   ink_value addresses[INK_MAX_LANES] = {0};
   for (unsigned lane = 0; lane < b->lanes; lane++)
      addresses[lane] = ink_table_word(b, table, places->lanes[lane], places->unit, 0);
   ink_gather_rows(b, addresses, words, table->words);
}
