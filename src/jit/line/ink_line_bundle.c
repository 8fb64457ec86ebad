/* SPDX-License-Identifier: MIT
 * Draws short thin lines so that the lanes are full however short each line is.
 *
 * A bundle is one vector's worth of records. Their columns within the tile are laid end to end, and
 * a running sum says where each line ends. The loop takes a vector of those columns at a time: each
 * lane finds its owner, the line that its column belongs to, and picks that line's fields.
 *
 * Lanes are thus in the order of drawing, and two of them may meet on a pixel.
 */
#include "jit/line/ink_line_bundle.h"

#include "jit/fragment/ink_pixels.h"
#include "jit/fragment/ink_tile_loop.h"
#include "jit/function/ink_function.h"
#include "jit/ir/ink_flow.h"
#include "jit/line/ink_line.h"
#include "jit/line/ink_line_varyings.h"
#include "jit/line/ink_line_walk.h"

/* Beyond this many vectors a line, picking fields costs more than the idle lanes did. */
#define MOST_VECTORS_PER_LINE 1.5

struct bundle {
   ink_value words[INK_FIELDS];
   ink_value first; /* each line's first column in the tile */
   ink_value ends;  /* the columns in the tile, up to and including each line */
   ink_value counts, total;
};

static ink_value
running_sum(struct ink_builder *b, ink_value counts)
{
   ink_value zero = ink_splat(b, ink_int(b, 0));
   for (int distance = 1; distance < (int)b->lanes; distance *= 2) {
      int picks[INK_MAX_LANES];
      for (int lane = 0; lane < (int)b->lanes; lane++)
         picks[lane] = lane < distance ? (int)b->lanes : lane - distance;
      counts = ink_add(b, counts, ink_shuffle(b, counts, zero, picks, b->lanes));
   }
   return counts;
}

static void
measure(struct ink_builder *b, ink_value records, ink_value live, struct bundle *bundle)
{
   struct ink_line lines;
   ink_value end;
   ink_load_rows(b, records, bundle->words, ink_layout(b)->words);
   ink_open_line(b, bundle->words, &lines);
   ink_columns_across_tile(b, &lines, &bundle->first, &end);

   bundle->counts = ink_select(b, live, ink_max(b, ink_sub(b, end, bundle->first), 0), 0);
   bundle->ends = running_sum(b, bundle->counts);
   bundle->total = ink_lane(b, bundle->ends, b->lanes - 1);
}

static ink_value
bisect_owners(struct ink_builder *b, ink_value ends, ink_value columns)
{
   ink_value owners = ink_int(b, 0);
   for (unsigned half = b->lanes >> 1; half; half >>= 1) {
      /* Moving the ends, not the picks, keeps an addition out of the loop. */
      int picks[INK_MAX_LANES];
      for (unsigned lane = 0; lane < b->lanes; lane++)
         picks[lane] = (int)((lane + half - 1) % b->lanes);
      ink_value moved = ink_shuffle(b, ends, NULL, picks, b->lanes);
      ink_value end = ink_width(owners) ? ink_permute(b, moved, owners) : ink_lane(b, moved, 0);
      owners = ink_select(b, ink_lt(b, columns, end), owners, ink_add(b, owners, half));
   }
   return owners;
}

/* The line that each of the bundle's columns belongs to. */
static ink_value
owners_of(struct ink_builder *b, ink_value parked_ends, ink_value columns)
{
   ink_value later[2] = {ink_int(b, 0), ink_int(b, b->lanes - 1)};
   for (size_t i = 0; i + 1 < b->lanes; i++) {
      ink_value end = ink_load(b, b->i32, ink_offset(b, parked_ends, 4 * i));
      later[i % 2] = ink_add(b, later[i % 2], ink_convert(b, ink_lt(b, columns, end), b->i32));
   }
   return ink_add(b, later[0], later[1]);
}

static void
pick_varyings(struct ink_builder *b, const struct ink_varyings *all, ink_value owners,
              struct ink_varyings *picked)
{
   *picked = *all;
   for (unsigned i = 0; i < ink_count_components(&ink_key(b)->varyings); i++) {
      picked->first[i] = ink_permute(b, all->first[i], owners);
      if (all->step[i])
         picked->step[i] = ink_permute(b, all->step[i], owners);
   }
}

static void
draw_bundle(struct ink_builder *b, const struct bundle *bundle, ink_value live)
{
   struct ink_varyings varyings;
   ink_value words[INK_FIELDS];
   for (unsigned i = 0; i < ink_layout(b)->words; i++)
      words[i] = ink_select(b, live, bundle->words[i], 0);
   ink_load_varyings(b, words, &varyings);

   ink_value ends = ink_park(b, bundle->ends);
   ink_value to_own_column = ink_sub(b, bundle->first, ink_sub(b, bundle->ends, bundle->counts));

   INK_FOR(b, first, 0, bundle->total, ink_columns_per_vector(b)) {
      ink_value columns = ink_add(b, first, ink_lane_column(b));
      ink_value owners = b->lanes == 16 && ink_permutes_natively(b)
                            ? bisect_owners(b, bundle->ends, columns)
                            : owners_of(b, ends, columns);
      for (unsigned i = 0; i < ink_layout(b)->words; i++)
         words[i] = ink_permute(b, bundle->words[i], owners);

      struct ink_line line;
      ink_open_line(b, words, &line);
      pick_varyings(b, &varyings, owners, &line.varyings);
      line.is_bundle = true;
      ink_draw_aliased_columns(b, &line, ink_add(b, columns, ink_permute(b, to_own_column, owners)),
                               ink_without_helpers(b, ink_lt(b, columns, bundle->total)));
   }
}

void
ink_emit_bundle_loop(struct ink_builder *b)
{
   ink_value count = ink_tile_member(b, count);

   INK_FOR(b, first, 0, count, b->lanes) {
      ink_value lines = ink_min(b, ink_sub(b, count, first), b->lanes);
      ink_value live = ink_lt(b, ink_lane_index(b), lines);
      ink_prefetch_vector(b, first);
      struct bundle bundle;
      measure(b, ink_record_at(b, first), live, &bundle);

      const int per_line = (int)(MOST_VECTORS_PER_LINE * ink_columns_per_vector(b));
      LLVMBasicBlockRef branch =
         ink_if_begin(b, ink_le(b, bundle.total, ink_mul(b, ink_sub(b, lines, 1), per_line)));
      draw_bundle(b, &bundle, live);
      branch = ink_else(b, branch);
      ink_draw_records(b, first, ink_add(b, first, lines), ink_draw_aliased_line);
      ink_if_end(b, branch);
   }
}
