/* SPDX-License-Identifier: MIT
 * Calls Mesa's tessellator (OpenGL 4.6, section 11.2.2), and remembers what it made of recent
 * levels.
 */
#include "geometry/tessellation/ink_pattern.h"

#include <stdlib.h>
#include <string.h>

#include "abi/ink_patch.h"
#include "tessellator/p_tessellator.h"
#include "util/hash_table.h"

#define ENTRIES 512

/* Enough for several of the largest patterns, which have 4,225 points and 24,576 corners. */
#define POINT_SPACE  (1 << 15)
#define CORNER_SPACE (6 * POINT_SPACE)

/* More than the tessellator allocates, in each of its three parts. */
#define TESSELLATOR_PART (100 << 10)

/* What is left of the levels once all that cannot change the pattern is gone. */
struct levels {
   float outer[4], inner[2];
};

struct entry {
   struct levels levels; /* all 0 in an empty entry, as for a discarded patch */
   struct ink_pattern pattern;
};

struct ink_pattern_cache {
   struct pipe_tessellator *tessellator;
   struct ink_domain domain;
   struct entry entries[ENTRIES];

   uint32_t points, corners; /* in use */
   float u[POINT_SPACE], v[POINT_SPACE];
   uint16_t corner[CORNER_SPACE];
};

struct ink_pattern_cache *
ink_pattern_cache_create(void)
{
   return calloc(1, sizeof(struct ink_pattern_cache));
}

void
ink_pattern_cache_destroy(struct ink_pattern_cache *cache)
{
   if (cache && cache->tessellator)
      p_tess_destroy(cache->tessellator);
   free(cache);
}

static unsigned
round_up(float level)
{
   const unsigned whole = (unsigned)level;
   return whole + ((float)whole < level);
}

/* A NaN gives 1. */
static float
effective_level(float level, enum gl_tess_spacing spacing)
{
   level = level > 1 ? MIN2(level, INK_MAX_LEVEL) : 1;
   return spacing == TESS_SPACING_EQUAL ? (float)round_up(level) : level;
}

static struct levels
effective_levels(const struct ink_domain *domain, const float raw[6])
{
   const bool isolines = domain->shape == TESS_PRIMITIVE_ISOLINES;
   const unsigned outer = isolines ? 2 : domain->shape == TESS_PRIMITIVE_TRIANGLES ? 3 : 4;
   struct levels levels = {0};

   for (unsigned i = 0; i < outer; i++) {
      if (!(raw[i] > 0))
         return (struct levels){0};
      levels.outer[i] =
         effective_level(raw[i], isolines && i == 0 ? TESS_SPACING_EQUAL : domain->spacing);
   }
   for (unsigned i = 0; i < outer - 2; i++)
      levels.inner[i] = effective_level(raw[INK_PATCH_INNER_LEVELS + i], domain->spacing);
   return levels;
}

static unsigned
segments(float level, enum gl_tess_spacing spacing)
{
   const unsigned count = round_up(level);
   return spacing == TESS_SPACING_FRACTIONAL_EVEN  ? count + count % 2
          : spacing == TESS_SPACING_FRACTIONAL_ODD ? count | 1
                                                   : count;
}

uint32_t
ink_most_primitives(const struct ink_domain *domain, const float raw[6])
{
   const struct levels levels = effective_levels(domain, raw);
   const bool points = domain->mode == MESA_PRIM_POINTS;
   if (domain->shape == TESS_PRIMITIVE_ISOLINES || !levels.outer[0])
      return (uint32_t)levels.outer[0] * (segments(levels.outer[1], domain->spacing) + points);

   uint32_t border = 0;
   for (unsigned i = 0; i < 4 && levels.outer[i]; i++)
      border += segments(levels.outer[i], domain->spacing);

   /* An inner level of 1 may count as a little more. */
   const unsigned m = segments(MAX2(levels.inner[0], 1.5f), domain->spacing);
   const unsigned n = segments(MAX2(levels.inner[1], 1.5f), domain->spacing);
   const uint32_t triangles = domain->shape == TESS_PRIMITIVE_QUADS
                                 ? border + 2 * m * n - 2 * (m + n)
                                 : border + 3 * m * m / 2 - 3 * m;
   return points ? (triangles + border) / 2 + 1 : triangles;
}

static void
forget_all(struct ink_pattern_cache *cache)
{
   memset(cache->entries, 0, sizeof(cache->entries));
   cache->points = cache->corners = 0;
}

/* The tessellator does not survive a failed allocation, so make sure of the room first. */
static bool
has_room_for_tessellator(void)
{
   void *volatile parts[3];
   bool has_room = true;
   for (unsigned i = 0; i < ARRAY_SIZE(parts); i++) {
      parts[i] = malloc(TESSELLATOR_PART);
      has_room &= parts[i] != NULL;
   }
   for (unsigned i = 0; i < ARRAY_SIZE(parts); i++)
      free(parts[i]);
   return has_room;
}

static bool
switch_domain(struct ink_pattern_cache *cache, const struct ink_domain *domain)
{
   const struct ink_domain *old = &cache->domain;
   if (cache->tessellator && old->shape == domain->shape && old->spacing == domain->spacing &&
       old->counter_clockwise == domain->counter_clockwise && old->mode == domain->mode)
      return true;
   if (!has_room_for_tessellator())
      return false;
   if (cache->tessellator)
      p_tess_destroy(cache->tessellator);

   static const enum mesa_prim shapes[] = {[TESS_PRIMITIVE_TRIANGLES] = MESA_PRIM_TRIANGLES,
                                           [TESS_PRIMITIVE_QUADS] = MESA_PRIM_QUADS,
                                           [TESS_PRIMITIVE_ISOLINES] = MESA_PRIM_LINES};
   static const enum pipe_tess_spacing spacings[] = {
      [TESS_SPACING_EQUAL] = PIPE_TESS_SPACING_EQUAL,
      [TESS_SPACING_FRACTIONAL_ODD] = PIPE_TESS_SPACING_FRACTIONAL_ODD,
      [TESS_SPACING_FRACTIONAL_EVEN] = PIPE_TESS_SPACING_FRACTIONAL_EVEN};
   /* It follows Direct3D, whose v runs downwards, so its clockwise is GL's counter-clockwise. */
   cache->tessellator = p_tess_init(shapes[domain->shape], spacings[domain->spacing],
                                    domain->counter_clockwise, domain->mode == MESA_PRIM_POINTS);
   cache->domain = *domain;
   forget_all(cache);
   return true;
}

static struct ink_pattern
make_pattern(struct ink_pattern_cache *cache, const struct levels *levels)
{
   struct pipe_tessellation_factors factors = {0};
   struct pipe_tessellator_data data;
   memcpy(factors.outer_tf, levels->outer, sizeof(levels->outer));
   memcpy(factors.inner_tf, levels->inner, sizeof(levels->inner));
   p_tessellate(cache->tessellator, &factors, &data);

   const uint32_t points = data.num_domain_points;
   const uint32_t corners = cache->domain.mode == MESA_PRIM_POINTS ? 0 : data.num_indices;
   assert(points <= POINT_SPACE && corners <= CORNER_SPACE);
   if (cache->points + points > POINT_SPACE || cache->corners + corners > CORNER_SPACE)
      forget_all(cache);

   const struct ink_pattern pattern = {
      .points = points,
      .primitives = corners ? corners / mesa_vertices_per_prim(cache->domain.mode) : points,
      .u = memcpy(&cache->u[cache->points], data.domain_points_u, points * sizeof(float)),
      .v = memcpy(&cache->v[cache->points], data.domain_points_v, points * sizeof(float)),
      .corners = &cache->corner[cache->corners],
   };
   for (uint32_t i = 0; i < corners; i++)
      cache->corner[cache->corners + i] = (uint16_t)data.indices[i];
   cache->points += points;
   cache->corners += corners;
   return pattern;
}

static bool
same_levels(const struct levels *one, const struct levels *other)
{
   bool same = one->inner[0] == other->inner[0] && one->inner[1] == other->inner[1];
   for (unsigned i = 0; i < 4; i++)
      same &= one->outer[i] == other->outer[i];
   return same;
}

const struct ink_pattern *
ink_find_pattern(struct ink_pattern_cache *cache, const struct ink_domain *domain,
                 const float raw[6])
{
   static const struct ink_pattern discarded;
   const struct levels levels = effective_levels(domain, raw);
   if (!levels.outer[0])
      return &discarded;
   if (!switch_domain(cache, domain))
      return NULL;

   struct entry *entry = &cache->entries[_mesa_hash_data(&levels, sizeof(levels)) % ENTRIES];
   if (!same_levels(&entry->levels, &levels)) {
      const struct ink_pattern pattern = make_pattern(cache, &levels);
      *entry = (struct entry){levels, pattern};
   }
   assert(entry->pattern.primitives <= ink_most_primitives(domain, raw));
   return &entry->pattern;
}
