/* SPDX-License-Identifier: MIT
 * Keeps a chunk's primitives where a row, a cell or a block can find its own.
 */
#include "jit/raster/ink_raster.h"

void
ink_primitive_table_init(struct ink_builder *b, struct ink_primitive_table *table,
                         const struct ink_shape_emitters *shape, unsigned size)
{
   const size_t values = 2 * (size_t)shape->values + 4;
   *table = (struct ink_primitive_table){
      .shape = shape,
      .size = size,
      .types = ink_scratch(b, shape->values * sizeof(ink_type)),
      .values = (ink_value *)ink_scratch(b, values * sizeof(ink_value)),
   };
}

static ink_value *
room_for_words(const struct ink_primitive_table *table)
{
   return table->values + table->shape->values;
}

/* An idle lane's record is all zeros, so that what it refers to exists. */
const ink_value *
ink_prepare_primitives(struct ink_builder *b, struct ink_primitive_table *table, ink_value *record,
                       ink_value first, ink_value live)
{
   for (unsigned i = 0; i < ink_layout(b)->words; i++)
      record[i] = ink_select(b, live, record[i], 0);
   table->shape->prepare(b, record, table->values);

   ink_value *words = room_for_words(table);
   unsigned count = 0;
   for (unsigned i = 0; i < table->shape->values; i++) {
      if (table->values[i]) {
         table->types[i] = ink_element_type(table->values[i]);
         words[count++] = table->values[i];
      }
   }
   while (count % 4 || !count)
      words[count++] = NULL;
   table->rows = ink_make_table(b, table->size, count);
   ink_fill_table(b, &table->rows, first, words);
   return table->values;
}

const ink_value *
ink_take_primitives(struct ink_builder *b, struct ink_primitive_table *table, ink_value records,
                    ink_value first, ink_value live)
{
   const unsigned words = ink_layout(b)->words;
   ink_value record[INK_MAX_RECORD_WORDS];
   ink_prefetch_rows(b, records, ink_add(b, first, table->size), words);
   ink_load_rows(b, ink_address(b, records, first, 4 * words), record, words);
   return ink_prepare_primitives(b, table, record, first, live);
}

/* Gives the loaded words back their types and their places among the primitive's values. */
static const ink_value *
open_primitive(struct ink_builder *b, const struct ink_primitive_table *table)
{
   const ink_value *word = room_for_words(table);
   for (size_t i = 0; i < table->shape->values; i++)
      table->values[i] = !table->types[i]            ? NULL
                         : table->types[i] == b->f32 ? ink_as_float(b, *word++)
                                                     : *word++;
   return table->values;
}

const ink_value *
ink_primitive_at(struct ink_builder *b, const struct ink_primitive_table *table, ink_value place,
                 unsigned unit)
{
   for (size_t i = 0; i < table->rows.words; i++)
      room_for_words(table)[i] =
         ink_load(b, b->i32, ink_table_word(b, &table->rows, place, unit, i));
   return open_primitive(b, table);
}

const ink_value *
ink_primitives_at(struct ink_builder *b, const struct ink_primitive_table *table,
                  const struct ink_table_places *places)
{
   ink_look_up_rows(b, &table->rows, places, room_for_words(table));
   return open_primitive(b, table);
}

void
ink_prefetch_varyings(struct ink_builder *b, ink_value records, ink_value count)
{
   const struct ink_record_layout *layout = ink_layout(b);
   const unsigned stride = ink_varying_stride(&ink_key(b)->varyings);
   if (layout->word[INK_FIELD_VERTICES] < 0 || !stride)
      return;

   INK_FOR(b, i, 0, count, 1) {
      ink_value word = ink_offset(b, ink_address(b, records, i, 4 * layout->words),
                                  sizeof(uint32_t) * layout->word[INK_FIELD_VERTICES]);
      ink_value vertex = ink_zero_extend(b, ink_load(b, b->i16, word), b->i64);
      ink_prefetch(b, ink_address(b, ink_tile_member(b, varyings), vertex, 4 * stride));
   }
}
