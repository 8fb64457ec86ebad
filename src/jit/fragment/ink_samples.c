/* SPDX-License-Identifier: MIT
 * Sample shading (OpenGL 4.6, section 14.3.1.1), the inputs that describe samples (15.2.2), and
 * framebuffer fetch.
 */
#include "jit/fragment/ink_fragment.h"

#include "jit/format/ink_format.h"
#include "jit/shader/ink_shader.h"

ink_value
ink_own_sample_shift(struct ink_builder *b, unsigned axis)
{
   return ink_key(b)->fragment.per_sample && ink_key(b)->raster.multisample
             ? ink_shift_of_sample(b, ink_fn(b)->sample, axis)
             : NULL;
}

/* The centre of a pixel that is wholly covered; otherwise its first covered sample. */
ink_value
ink_centroid_shift(struct ink_builder *b, ink_value samples, unsigned axis)
{
   ink_value shift = ink_own_sample_shift(b, axis);
   if (shift)
      return shift;

   const unsigned count = ink_key(b)->raster.samples;
   shift = ink_float(b, 0);
   for (unsigned s = count; s-- > 0;)
      shift = ink_select(b, ink_has_bits(b, samples, 1 << s), ink_sample_shift(b, s, axis), shift);
   return ink_select(b, ink_eq(b, samples, BITFIELD_MASK(count)), 0, shift);
}

static ink_value
covered_samples(struct ink_builder *b, const struct ink_fragment *f)
{
   return f->samples ? f->samples : ink_int(b, BITFIELD_MASK(ink_key(b)->raster.samples));
}

void
ink_choose_samples(struct ink_builder *b, struct ink_fragment *f)
{
   const struct ink_key *key = ink_key(b);
   const struct ink_shader *shader = ink_fn(b)->fragment_shader;
   const bool reads_mask = ink_shader_reads(shader, INK_INPUT_SAMPLE_MASK);
   if (key->fragment.per_sample)
      f->samples = ink_and(b, covered_samples(b, f), ink_shl(b, 1, ink_fn(b)->sample));

   /* Section 14.9.3 comes before the shader, though only such a shader can tell. */
   if (key->raster.multisample && (reads_mask || ink_leaves_traces(shader, key)))
      f->samples = ink_and(b, covered_samples(b, f), ink_constant(b, sample_mask));
   if (reads_mask && key->fragment.early_tests && !shader->post_depth_coverage)
      f->untested = covered_samples(b, f);

   if (f->dz_dx && ink_own_sample_shift(b, 0)) {
      ink_value along_y = ink_mul(b, f->dz_dy, ink_own_sample_shift(b, 1));
      f->z = ink_add(b, f->z, ink_mad(b, f->dz_dx, ink_own_sample_shift(b, 0), along_y));
      f->dz_dx = f->dz_dy = NULL;
   }
}

/* A line's idle fragments may lie anywhere. */
static void
fetch_words(struct ink_builder *b, const struct ink_fragment *f, unsigned target,
            enum pipe_format format, ink_value words[4])
{
   const struct ink_key *key = ink_key(b);
   const unsigned samples = key->raster.samples, plane = ink_first_plane(&key->color, target);
   ink_value offsets = ink_pixel_offset(b, f->x, f->y);
   if (ink_is_line(key->raster.shape))
      offsets = ink_select(b, f->mask, offsets, 0);
   if (samples > 1)
      offsets = ink_mad(b, offsets, samples, ink_fn(b)->sample);

   ink_value addresses[INK_MAX_LANES];
   for (unsigned i = 0; i < ink_format_words(format); i++) {
      ink_lane_addresses(b, ink_tile_member(b, planes),
                         ink_add(b, offsets, (plane + i) * ink_plane_words(samples)), 4, addresses);
      words[i] = ink_gather(b, addresses);
   }
}

/* Depth is in the low bits of the first word. Stencil is above it, or in a word of its own. */
static void
unpack_depth_stencil(struct ink_builder *b, const ink_value *words, ink_value results[2])
{
   const unsigned bits = ink_depth_bits(ink_key(b));
   if (bits == 32)
      results[0] = ink_as_float(b, words[0]);
   else if (bits)
      results[0] = ink_div(b, ink_to_float(b, ink_and(b, words[0], BITFIELD_MASK(bits))),
                           BITFIELD_MASK(bits));
   if (util_format_has_stencil(util_format_description(ink_key(b)->target.depth_format)))
      results[1] = ink_and(b, ink_ushr(b, words[bits / 32], bits % 32), 0xff);
}

static void
fetch(struct ink_builder *b, const struct ink_fragment *f, unsigned target, ink_value results[4])
{
   const bool is_color = target < PIPE_MAX_COLOR_BUFS;
   const enum pipe_format format =
      is_color ? ink_key(b)->color.formats[target] : ink_key(b)->target.depth_format;
   if (format == PIPE_FORMAT_NONE)
      return;

   ink_value words[4] = {0};
   fetch_words(b, f, target, format, words);
   if (is_color)
      ink_unpack(b, format, words, results);
   else
      unpack_depth_stencil(b, words, results);
}

void
ink_provide_samples(struct ink_builder *b, const struct ink_fragment *f, ink_value inputs[][4])
{
   const struct ink_key *key = ink_key(b);
   const struct ink_shader *shader = ink_fn(b)->fragment_shader;
   inputs[INK_INPUT_SAMPLE_MASK][0] = !key->raster.multisample ? ink_int(b, 1)
                                      : f->untested            ? f->untested
                                                               : covered_samples(b, f);

   if (ink_shader_reads(shader, INK_INPUT_SAMPLE)) {
      const bool runs_per_sample = key->raster.multisample && key->fragment.per_sample;
      inputs[INK_INPUT_SAMPLE][0] = runs_per_sample ? ink_fn(b)->sample : ink_int(b, 0);
      inputs[INK_INPUT_SAMPLE][1] = ink_select(b, f->mask, 0, 1);
      inputs[INK_INPUT_SAMPLE][2] = ink_to_float(b, ink_or(b, ink_constant(b, upside_down), 1));
   }
   if (key->raster.multisample && ink_shader_reads(shader, INK_INPUT_PLACES)) {
      for (unsigned axis = 0; axis < 2; axis++) {
         inputs[INK_INPUT_PLACES][axis] = ink_int(b, ink_sample_pattern(b, axis));
         inputs[INK_INPUT_PLACES][2 + axis] = ink_centroid_shift(b, covered_samples(b, f), axis);
      }
   }
   u_foreach_bit(target, shader->fetched_targets)
      fetch(b, f, target, inputs[INK_INPUT_FETCHED + target]);
}
