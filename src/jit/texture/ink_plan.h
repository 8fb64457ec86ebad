/* SPDX-License-Identifier: MIT
 * A lookup in two halves: one finds its texels and weights, and the other loads and mixes them.
 *
 * Where the coordinates are known early, the first half runs in the loop ahead of the shader's
 * (ir/ink_ahead.c), and leaves a plan. Both halves are emitted by the same code and take the same
 * branches. A value that passes through ink_planned() is stored by the first; the second loads it,
 * which makes the arithmetic behind it dead there.
 */
#ifndef INK_PLAN_H
#define INK_PLAN_H

#include "jit/ir/ink_memory.h"
#include "jit/texture/ink_lookup.h"

/* A plan has a vector for each of these, and then some for each probe. */
enum {
   INK_PLAN_LIVE,
   INK_PLAN_LOD,
   INK_PLAN_PROBES,
};

enum {
   INK_PLAN_ROWS,
   INK_PLAN_WEIGHTS = INK_PLAN_ROWS + 2,
   INK_PLAN_PARTED = INK_PLAN_WEIGHTS + 2,
   INK_PLAN_COVERS = INK_PLAN_PARTED + 2,
   INK_PLAN_PROBE_SIZE = INK_PLAN_COVERS + 2,
};

/* The probe for magnification, and one for each of two levels. */
enum {
   INK_PROBE_MAGNIFIED,
   INK_PROBE_MINIFIED,
   INK_MOST_PLANNED_PROBES = INK_PROBE_MINIFIED + 2,
};

static inline bool
ink_can_plan(const struct ink_lookup *lookup)
{
   const struct ink_texture_key *unit = &lookup->key.unit;
   return lookup->key.shortcuts && lookup->key.kind == INK_LOOKUP_FILTER &&
          ink_lookup_axes(lookup) <= 2 && !ink_is_cube(unit->target) && !unit->anisotropy &&
          !unit->is_large;
}

static inline unsigned
ink_plan_size(const struct ink_lookup *lookup)
{
   const unsigned probes =
      ink_unit_needs_lod(&lookup->key.unit) ? INK_MOST_PLANNED_PROBES : INK_PROBE_MINIFIED + 1;
   return INK_PLAN_PROBES + probes * INK_PLAN_PROBE_SIZE;
}

/* The part of the lookup's plan for a probe, or NULL. */
static inline ink_value
ink_plan_of_probe(struct ink_builder *b, const struct ink_lookup *lookup, ink_value number)
{
   return lookup->plan
             ? ink_address(b, lookup->plan,
                           ink_mad(b, number, INK_PLAN_PROBE_SIZE, INK_PLAN_PROBES), 4 * b->lanes)
             : NULL;
}

/* For a scalar, or a vector of words. `plan` and `value` may be NULL. */
static inline ink_value
ink_planned(struct ink_builder *b, const struct ink_lookup *lookup, ink_value plan, size_t entry,
            ink_value value)
{
   if (!plan || !value)
      return value;

   ink_value address = ink_offset(b, plan, entry * 4 * b->lanes);
   if (!lookup->key.only_plans)
      return ink_load_parked(b, ink_type_of(value), address);
   ink_store(b, address, value);
   return value;
}

#endif
