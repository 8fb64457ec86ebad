/* SPDX-License-Identifier: MIT
 * Cuts a group of fragments into units, and takes each through the per-fragment operations (OpenGL
 * 4.6, section 17.3).
 */
#include "jit/merger/ink_merger_private.h"

unsigned
ink_unit_size(const struct ink_builder *b, const struct ink_group *group)
{
   const struct ink_key *key = ink_key(b);
   return CLAMP(MIN2(b->lanes, key->lanes) / key->raster.samples, 1, group->count);
}

/* The column is a constant in each address, so that the units of a run share a register. */
static void
locate_unit(const struct ink_group *group, unsigned first, unsigned size, struct ink_unit *unit)
{
   unit->runs = DIV_ROUND_UP(size, group->run_length);
   unit->first_sample = first % group->run_length * ink_key(unit->builder)->raster.samples;
   for (unsigned i = 0; i < unit->runs; i++)
      unit->offsets[i] = group->offsets[first / group->run_length + i];
}

/* From the pixel's centre to each lane's sample. */
static ink_value
sample_shifts(struct ink_builder *b, unsigned axis)
{
   const unsigned samples = ink_key(b)->raster.samples;
   int sixteenths[INK_MAX_LANES];
   for (unsigned lane = 0; lane < b->lanes; lane++)
      sixteenths[lane] = (int)ink_sample_offset(samples, lane % samples)[axis];
   return ink_mul(b, ink_to_float(b, ink_ints(b, sixteenths)), 1.0 / 16);
}

/* The lanes whose sample is among its fragment's `samples`, and in GL's sample mask. */
static ink_value
covered_lanes(struct ink_builder *b, ink_value samples)
{
   ink_value bit = ink_shl(b, 1, ink_and(b, ink_lane_index(b), ink_key(b)->raster.samples - 1));
   ink_value enabled = ink_and(b, bit, ink_constant(b, sample_mask));
   return ink_gt(b, samples ? ink_and(b, samples, enabled) : enabled, 0);
}

static ink_value
ask_coverage(struct ink_builder *b, const struct ink_group *group, unsigned first)
{
   ink_value pixel =
      ink_add(b, first, ink_ushr(b, ink_lane_index(b), util_logbase2(ink_key(b)->raster.samples)));
   ink_value right = ink_and(b, pixel, group->run_length - 1);
   ink_value up = ink_ushr(b, pixel, util_logbase2(group->run_length));
   const ink_value shift[] = {ink_add(b, ink_to_float(b, right), sample_shifts(b, 0)),
                              ink_add(b, ink_to_float(b, up), sample_shifts(b, 1))};
   return group->coverage.covers(b, group->coverage.primitive, shift);
}

void
ink_take_unit(struct ink_builder *b, const struct ink_group *group, unsigned first,
              struct ink_unit *unit)
{
   assert(util_is_power_of_two_nonzero(group->count) && group->count % group->run_length == 0);
   const struct ink_raster_key *raster = &ink_key(b)->raster;
   const unsigned size = ink_unit_size(b, group);
   struct ink_builder *lanes = ink_with_lanes(b, size * raster->samples);
   struct ink_fragment *f = &unit->samples;

   assert(first % size == 0 && first < group->count);
   unit->builder = lanes;
   locate_unit(group, first, size, unit);
   *f = group->fragments;
   if (size < group->count || raster->samples > 1)
      ink_spread_fragments(lanes, f, first, size);
   if (raster->samples > 1)
      f->mask = ink_and(lanes, f->mask, covered_lanes(lanes, f->samples));
   if (group->coverage.covers)
      f->mask = ink_and(lanes, f->mask, ask_coverage(lanes, group, first));
   if (f->dz_dx && raster->multisample) {
      ink_value along_y = ink_mul(lanes, f->dz_dy, sample_shifts(lanes, 1));
      f->z = ink_add(lanes, f->z, ink_mad(lanes, f->dz_dx, sample_shifts(lanes, 0), along_y));
   }
}

ink_value
ink_test_unit(const struct ink_unit *unit)
{
   struct ink_builder *b = unit->builder;
   ink_value passed = ink_test_depth_stencil(unit), result = ink_fn(b)->result;
   ink_note_samples(b, INK_HISTORY_TESTED, unit->samples.mask);
   ink_note_samples(b, INK_HISTORY_PASSED, passed);
   if (ink_key(b)->target.counts_samples)
      ink_set(b, result, ink_add(b, ink_get(b, result), ink_count(b, passed)));
   return passed;
}

void
ink_merge_unit(const struct ink_unit *unit)
{
   const struct ink_key *key = ink_key(unit->builder);
   ink_value passed = key->fragment.early_tests ? unit->samples.mask : ink_test_unit(unit);
   u_foreach_bit(target, key->color.written)
      ink_write_color(unit, target, passed);
}

void
ink_merge(struct ink_builder *b, const struct ink_group *group)
{
   for (unsigned first = 0; first < group->count; first += ink_unit_size(b, group)) {
      struct ink_unit unit;
      ink_take_unit(b, group, first, &unit);
      ink_merge_unit(&unit);
   }
}

/* Gives the unit's fragments their share of `bits`, which has a bit for each of its lanes. */
static ink_value
insert_samples(struct ink_builder *b, ink_value words, unsigned first, unsigned size,
               ink_value bits)
{
   const unsigned samples = ink_key(b)->raster.samples;
   ink_value place = ink_mul(b, ink_and(b, ink_lane_index(b), size - 1), samples);
   ink_value is_in_unit = ink_eq(b, ink_and(b, ink_lane_index(b), -(int)size), first);
   return ink_select(b, is_in_unit, ink_and(b, ink_ushr(b, bits, place), BITFIELD_MASK(samples)),
                     words);
}

ink_value
ink_test_early(struct ink_builder *b, const struct ink_group *group)
{
   assert(ink_key(b)->fragment.early_tests && group->count <= b->lanes);
   const unsigned size = ink_unit_size(b, group);
   struct ink_builder *fragments = ink_with_lanes(b, group->count);
   ink_value words = ink_int(b, 0);

   for (unsigned first = 0; first < group->count; first += size) {
      struct ink_unit unit;
      ink_take_unit(b, group, first, &unit);
      ink_value passed = ink_splat(unit.builder, ink_test_unit(&unit));
      words = ink_key(b)->raster.samples == 1 ? ink_convert(b, passed, b->i32)
                                              : insert_samples(fragments, words, first, size,
                                                               ink_mask_bits(unit.builder, passed));
   }
   return words;
}

ink_value
ink_any_visible(struct ink_builder *b, const struct ink_group *group)
{
   const unsigned size = ink_unit_size(b, group);
   struct ink_builder *lanes = ink_with_lanes(b, size * ink_key(b)->raster.samples);
   ink_value visible = ink_bool(b, false);
   for (unsigned first = 0; first < group->count; first += size) {
      struct ink_unit unit;
      ink_take_unit(b, group, first, &unit);
      visible = ink_or(lanes, visible, ink_peek_depth(&unit));
   }
   return ink_any(lanes, visible);
}
