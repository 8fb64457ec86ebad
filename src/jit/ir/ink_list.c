/* SPDX-License-Identifier: MIT
 * A lane always stores whole vectors, and the next lane overwrites what was too much. So runs of up
 * to a vector's length need no branch.
 */
#include "jit/ir/ink_list.h"

#include "jit/ir/ink_flow.h"
#include "jit/ir/ink_memory.h"

struct runs {
   const struct ink_list *list;
   ink_value firsts, notes, counts; /* parked */
   unsigned step;
};

static ink_value
parked_lane(struct ink_builder *b, ink_value parked, ink_value lane)
{
   return ink_load(b, b->i32, ink_address(b, parked, lane, 4));
}

static void
store_vector(struct ink_builder *b, const struct ink_list *list, ink_value at, ink_value entries,
             ink_value notes)
{
   ink_value index = ink_zero_extend(b, at, b->i64);
   ink_store(b, ink_address(b, list->entries, index, 4), entries);
   if (notes)
      ink_store(b, ink_address(b, list->notes, index, 4), ink_splat(b, notes));
}

static void
append_lane(struct ink_builder *b, const struct runs *runs, ink_value lane, bool fits_a_vector)
{
   ink_value length = ink_get(b, runs->list->length), count = parked_lane(b, runs->counts, lane);
   ink_value entries =
      ink_mad(b, ink_lane_index(b), runs->step, parked_lane(b, runs->firsts, lane));
   ink_value note = runs->notes ? parked_lane(b, runs->notes, lane) : NULL;
   store_vector(b, runs->list, length, entries, note);
   if (!fits_a_vector) {
      INK_FOR(b, i, b->lanes, count, b->lanes)
         store_vector(b, runs->list, ink_add(b, length, i),
                      ink_add(b, entries, ink_mul(b, i, runs->step)), note);
   }
   ink_set(b, runs->list->length, ink_add(b, length, count));
}

static void
append_lanes(struct ink_builder *b, const struct runs *runs, ink_value counts)
{
   ink_label branch = ink_if_begin(b, ink_not(b, ink_any(b, ink_gt(b, counts, b->lanes))));
   for (unsigned lane = 0; lane < b->lanes; lane++)
      append_lane(b, runs, ink_int(b, lane), true);
   branch = ink_else(b, branch);
   INK_FOR(b, lane, 0, b->lanes, 1)
      append_lane(b, runs, lane, false);
   ink_if_end(b, branch);
}

void
ink_append_runs(struct ink_builder *b, const struct ink_list *list, ink_value firsts,
                ink_value notes, ink_value counts, unsigned step)
{
   ink_label branch = ink_if_begin(b, ink_any(b, ink_ne(b, counts, 1)));
   append_lanes(b,
                &(struct runs){list, ink_park(b, firsts), notes ? ink_park(b, notes) : NULL,
                               ink_park(b, counts), step},
                counts);

   branch = ink_else(b, branch);
   store_vector(b, list, ink_get(b, list->length), firsts, notes);
   ink_set(b, list->length, ink_add(b, ink_get(b, list->length), b->lanes));
   ink_if_end(b, branch);
}
