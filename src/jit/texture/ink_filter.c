/* SPDX-License-Identifier: MIT
 * Mipmapping and anisotropic filtering (OpenGL 4.6, sections 8.14.1 and 8.14.3), as loops around
 * one probe.
 *
 * Each lane has its own level and its own number of probes, and the loops run as long as any lane
 * needs them. The colour is a running mean: a probe is mixed in with its weight over all the weight
 * so far. A lane that is done gives it the share 0, which changes nothing.
 *
 * Magnification has its own way, without loops and with a level that all lanes share. Beside being
 * shorter, it lets the texels' loads start before the level of detail is known.
 */
#include "jit/texture/ink_filter.h"

#include "jit/ir/ink_flow.h"
#include "jit/texture/ink_cube.h"
#include "jit/texture/ink_detail.h"
#include "jit/texture/ink_probe.h"

static void
mix_in_probe(struct ink_builder *b, const struct ink_probe *probe, struct ink_color mean,
             ink_value share)
{
   const struct ink_color color = ink_take_probe(b, probe);
   ink_set_color(b, mean, ink_mix_colors(b, probe->lookup, ink_get_color(b, mean), color, share));
}

/* `share` is that of the whole line of probes. */
static void
mix_in_line(struct ink_builder *b, struct ink_probe probe, const struct ink_detail *detail,
            struct ink_color mean, ink_value share)
{
   const struct ink_lookup *lookup = probe.lookup;
   ink_value count = ink_select(b, ink_gt(b, share, 0), detail->probes, 0);
   ink_value earlier = ink_mul(b, ink_sub(b, 1, share), detail->probes);
   ink_value middle = ink_mad(b, detail->probes, 0.5, 0.5);
   ink_value counter = ink_variable(b, ink_splat(b, ink_float(b, 0)));

   ink_label head = ink_do(b);
   ink_value taken = ink_add(b, ink_get(b, counter), 1);
   ink_set(b, counter, taken);
   ink_value steps = ink_sub(b, ink_min(b, taken, detail->probes), middle);
   for (unsigned axis = 0; axis < ink_lookup_axes(lookup); axis++) {
      ink_value coord = ink_mad(b, steps, detail->step[axis], lookup->coords[axis]);
      probe.coords[axis] = probe.face ? ink_clamp(b, coord, 0, 1) : coord;
   }
   ink_value own_share = ink_div(b, share, ink_mad(b, taken, share, earlier));
   mix_in_probe(b, &probe, mean, ink_select(b, ink_le(b, taken, count), own_share, 0));
   ink_while(b, head, ink_any(b, ink_lt(b, taken, count)));
}

static void
mix_in_level(struct ink_builder *b, const struct ink_probe *probe, const struct ink_detail *detail,
             struct ink_color mean, ink_value share)
{
   if (detail->probes)
      mix_in_line(b, *probe, detail, mean, share);
   else
      mix_in_probe(b, probe, mean, share);
}

static void
mix_in_two_levels(struct ink_builder *b, struct ink_probe probe, const struct ink_detail *detail,
                  ink_value layer, struct ink_color mean)
{
   ink_value needs_next = ink_gt(b, detail->next_share, 0);
   ink_value next = ink_sub(b, detail->level, ink_convert(b, needs_next, b->i32));
   ink_value level = ink_variable(b, detail->level);
   ink_value share = ink_variable(b, ink_splat(b, ink_float(b, 1)));

   INK_FOR(b, pass, 0, ink_select(b, ink_any(b, needs_next), 2, 1), 1) {
      probe.level = ink_find_level(b, probe.lookup, ink_get(b, level), layer);
      mix_in_level(b, &probe, detail, mean, ink_get(b, share));
      ink_set(b, level, next);
      ink_set(b, share, detail->next_share);
   }
}

static struct ink_color
filter_in_detail(struct ink_builder *b, struct ink_probe probe, const struct ink_detail *detail,
                 ink_value layer)
{
   if (!detail->next_share)
      probe.level = ink_find_level(b, probe.lookup, detail->level, layer);
   if (!detail->next_share && !detail->probes)
      return ink_take_probe(b, &probe);

   const struct ink_color mean = ink_color_variable(b, probe.lookup, true);
   if (detail->next_share)
      mix_in_two_levels(b, probe, detail, layer, mean);
   else
      mix_in_line(b, probe, detail, mean, ink_float(b, 1));
   return ink_get_color(b, mean);
}

struct filtering {
   struct ink_lookup lookup;
   struct ink_detail detail;
   ink_value face, layer;
};

/* With the filter for minification, or else as one probe of the first level. */
static void
filter_as(struct ink_builder *b, const struct filtering *f, bool minified, ink_value rgba[4])
{
   struct ink_lookup lookup = f->lookup;
   struct ink_texture_key *unit = &lookup.key.unit;
   if (minified)
      unit->mag_filter = unit->min_filter;
   else
      unit->min_filter = unit->mag_filter;

   const struct ink_detail none = {0};
   struct ink_probe probe = {.lookup = &lookup, .face = f->face};
   memcpy(probe.coords, lookup.coords, sizeof(probe.coords));
   ink_color_to_rgba(b, &lookup,
                     filter_in_detail(b, probe, minified ? &f->detail : &none, f->layer), rgba);
}

/* The lanes that need more than one probe of the first level. NULL if there can be none. */
static ink_value
detailed_lanes(struct ink_builder *b, const struct ink_detail *detail)
{
   ink_value lanes = detail->probes ? ink_gt(b, detail->probes, 1) : NULL;
   if (!detail->level)
      return lanes;

   ink_value beyond = detail->level;
   if (detail->next_share)
      beyond = ink_or(b, beyond, ink_as_int(b, detail->next_share));
   beyond = ink_ne(b, beyond, 0);
   return lanes ? ink_or(b, lanes, beyond) : beyond;
}

/* With equal filters the long way suits every lane; otherwise a vector may have to go both ways. */
static void
filter_both_ways(struct ink_builder *b, const struct filtering *f, ink_value minifies,
                 ink_value rgba[4])
{
   const bool filters_differ = f->detail.minifies != NULL;
   const ink_type type = ink_vector_type(b->f32, b->lanes);
   ink_value live = ink_lt(b, f->lookup.live, 0), variables[4];
   for (unsigned c = 0; c < 4; c++)
      variables[c] = ink_variable(b, filters_differ ? ink_zero(b, type) : ink_undefined(b, type));

   ink_label branch = ink_if_begin(b, ink_any(b, ink_and(b, live, minifies)));
   filter_as(b, f, true, rgba);
   for (unsigned c = 0; c < 4; c++)
      ink_set(b, variables[c], rgba[c]);

   if (filters_differ) {
      ink_if_end(b, branch);
      branch = ink_if_begin(b, ink_any(b, ink_and(b, live, ink_not(b, minifies))));
   } else {
      branch = ink_else(b, branch);
   }
   filter_as(b, f, false, rgba);
   for (unsigned c = 0; c < 4; c++)
      ink_set(b, variables[c],
              filters_differ ? ink_select(b, minifies, ink_get(b, variables[c]), rgba[c])
                             : rgba[c]);
   ink_if_end(b, branch);

   for (unsigned c = 0; c < 4; c++)
      rgba[c] = ink_get(b, variables[c]);
}

void
ink_filter(struct ink_builder *b, const struct ink_lookup *lookup, ink_value rgba[4])
{
   struct filtering f = {.lookup = *lookup};
   if (ink_is_cube(lookup->key.unit.target))
      f.face = ink_project_to_face(b, &f.lookup);
   f.detail = ink_choose_detail(b, &f.lookup);
   f.layer = ink_find_layer(b, &f.lookup, f.face);

   /* A NaN must meet the same clamp on both ways. */
   for (unsigned axis = 0; f.face && f.detail.probes && axis < 2; axis++)
      f.lookup.coords[axis] = ink_max(b, f.lookup.coords[axis], 0);

   ink_value minifies = f.detail.minifies;
   if (!minifies && lookup->key.shortcuts)
      minifies = detailed_lanes(b, &f.detail);
   if (minifies)
      filter_both_ways(b, &f, minifies, rgba);
   else
      filter_as(b, &f, true, rgba);
}
