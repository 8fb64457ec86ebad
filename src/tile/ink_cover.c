/* SPDX-License-Identifier: MIT
 * A tile is covered by a triangle if no edge cuts it. It is also covered by two in a row if the
 * only edge that does is one that they share, as a quad's halves do: each sample then belongs to
 * one.
 */
#include "tile/ink_tile.h"

#include "util/bitscan.h"

/* A longer run is of small triangles, most likely. */
#define MOST_RECORDS_SEARCHED 64

/* A triangle's record starts with its corners, counter-clockwise. */
struct triangle {
   int32_t corner[3][2];
};

/* A bit for each edge that has part of the tile outside it. Samples are never on a pixel's border.
 */
static unsigned
cutting_edges(const struct triangle *t, const struct ink_scissor *tile)
{
   unsigned edges = 0;
   for (unsigned i = 0; i < 3; i++) {
      const int32_t *from = t->corner[i], *to = t->corner[(i + 1) % 3];
      const int64_t per_x = from[1] - to[1], per_y = to[0] - from[0];
      const int x = (per_x > 0 ? tile->min : tile->max)[0] * INK_ONE;
      const int y = (per_y > 0 ? tile->min : tile->max)[1] * INK_ONE;
      edges |= (per_x * (x - from[0]) + per_y * (y - from[1]) < 0) << i;
   }
   return edges;
}

static bool
share_their_cut(const struct triangle t[2], const unsigned edges[2])
{
   if (!util_is_power_of_two_nonzero(edges[0]) || !util_is_power_of_two_nonzero(edges[1]))
      return false;

   const unsigned one = edges[0] / 2, other = edges[1] / 2;
   return !memcmp(t[0].corner[one], t[1].corner[(other + 1) % 3], sizeof(t->corner[0])) &&
          !memcmp(t[1].corner[other], t[0].corner[(one + 1) % 3], sizeof(t->corner[0]));
}

static bool
reaches_every_sample(const struct ink_source *source, const struct ink_scissor *tile,
                     unsigned samples)
{
   const struct ink_scissor *scissor = source->scissor;
   return scissor->min[0] <= tile->min[0] && scissor->max[0] >= tile->max[0] &&
          scissor->min[1] <= tile->min[1] && scissor->max[1] >= tile->max[1] &&
          (samples == 1 || !(~source->constants->sample_mask & BITFIELD_MASK(samples)));
}

int
ink_find_cover(const struct ink_run *run, const struct ink_scissor *tile, unsigned samples)
{
   const struct ink_source *source = run->source;
   if (!source->traits.may_cover || !reaches_every_sample(source, tile, samples))
      return -1;

   /* A triangle, and the one after it. */
   struct triangle t[2] = {0};
   unsigned edges[2] = {0};
   for (int i = run->count - 1; i >= MAX2(run->count - MOST_RECORDS_SEARCHED, 0); i--) {
      memcpy(&t[0], &run->records[(size_t)i * source->record_words], sizeof(t[0]));
      edges[0] = cutting_edges(&t[0], tile);
      if (!edges[0] || share_their_cut(t, edges))
         return i;
      t[1] = t[0];
      edges[1] = edges[0];
   }
   return -1;
}
