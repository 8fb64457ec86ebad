/* SPDX-License-Identifier: MIT
 * Fragments, from their coverage to the output merger, and the arguments of a tile function.
 */
#ifndef INK_FRAGMENT_H
#define INK_FRAGMENT_H

#include "jit/function/ink_function.h"

/* A smaller area is a rounding error, in a pixel that the shape does not touch. */
#define INK_LEAST_COVERAGE (1.0 / 65536)

/* A vector of fragments. Every route fills one of these, and the same stages take it from there.
 * Any value may be a scalar, which all lanes then share, or NULL where nothing reads it.
 */
struct ink_fragment {
   ink_value mask;
   ink_value samples;      /* a bit for each one covered; NULL for all */
   ink_value untested;     /* NULL, or those samples as they were before the early tests */
   ink_value alpha_factor; /* smooth coverage, or fade; may be NULL */

   ink_value source; /* stands in for all else, while it is packed; see ink_packing.c */
   ink_value x, y;   /* the pixel */
   ink_value offset; /* of that pixel in the tile's memory */

   /* Only on INK_ROUTE_WIDE_LINES, where a fragment is written to `repeats` pixels. For a y-major
    * line, `rows` is negative and those pixels run along x from `offset`. For an x-major one, the
    * cell spans `rows` rows from `offset` up, and the fragment's pixels start `rise` rows up.
    */
   ink_value repeats, rise, rows;

   ink_value z, inverse_w;
   ink_value dz_dx, dz_dy; /* NULL where the samples share z */
   ink_value z_min, z_max; /* NULL, or bounds on the samples' z */
   ink_value z_offset;     /* may be NULL; it is added last, so that rounding cannot undo it */
   ink_value depth;        /* NULL, or z as the target stores it */
   ink_value back_face;    /* NULL for the front */
   ink_value id;
   ink_value point_coord[2];
   ink_value varyings[INK_MAX_VARYING_WORDS];

   /* The values at the next pixel along x and along y, if the key has neighbours. If the shader
    * reads slopes, these are the varyings' slopes, and `z` is the slope of 1 / w divided by 1 / w.
    */
   struct {
      ink_value z, varyings[INK_MAX_VARYING_WORDS];
   } neighbours[2];

   /* From the shader. */
   ink_value color[INK_COLORS][4];
   ink_value packed; /* color[0] as bytes, where the key says so */
   ink_value stencil_reference;
};

#define INK_FRAGMENT_VALUES (sizeof(struct ink_fragment) / sizeof(ink_value))

/* Points to each value in turn, of a structure that holds nothing else. */
#define INK_FOREACH_VALUE(value, structure)                                                        \
   for (ink_value * (value) = (ink_value *)(structure); (value) < (ink_value *)((structure) + 1);  \
        (value)++)

/*
 * ink_fields.c: a tile function's records, their varyings, and the tile's pixels
 */

#define ink_tile_member(b, member) ink_member(b, ink_fn(b)->call, struct ink_tile_call, member)

/* A record is an array of its words: scalars for one primitive, or vectors for one in each lane.
 * These give NULL where it has no such field.
 */
ink_value ink_int_field(struct ink_builder *b, const ink_value *record, enum ink_field field);
ink_value ink_float_field(struct ink_builder *b, const ink_value *record, enum ink_field field);

/* The unsigned low (0) or high (1) half of a field. */
ink_value ink_half_field(struct ink_builder *b, const ink_value *record, enum ink_field field,
                         unsigned half);

/* The batch's vertex at one of a primitive's corners. */
ink_value ink_corner_index(struct ink_builder *b, const ink_value *record, unsigned corner);

/* The varyings of the vertex that each lane names, as floats. */
void ink_gather_varyings(struct ink_builder *b, ink_value index, ink_value *varyings);

/* Pixels from `first` up to but not including `end`. */
struct ink_range {
   ink_value first, end;
};

/* The part of the tile that is within the scissor. */
struct ink_range ink_tile_range(struct ink_builder *b, unsigned axis);
struct ink_range ink_intersect(struct ink_builder *b, struct ink_range one, struct ink_range other);
ink_value ink_within(struct ink_builder *b, ink_value x, ink_value min, ink_value max);

/* A range that many integers are tested against. Its start is moved to INT32_MIN, so one signed
 * comparison tests both ends; AVX2 has no unsigned one. The length must not be negative.
 */
struct ink_biased_range {
   ink_value bias, limit;
};

struct ink_biased_range ink_bias_range(struct ink_builder *b, ink_value first, ink_value length);
ink_value ink_in_range(struct ink_builder *b, struct ink_biased_range range, ink_value x);

/* A pixel's place in the tile's memory. Scalars or vectors. */
ink_value ink_pixel_offset(struct ink_builder *b, ink_value x, ink_value y);

/* A pixel of the tile's margin, for an idle fragment to read and write. Fragments with different
 * small numbers get different pixels, so that none waits for another's store.
 */
ink_value ink_idle_offset(struct ink_builder *b, ink_value number);

/* A sample's offset from its pixel's centre along an axis, in pixels. The first takes the sample's
 * number from C, and the second from generated code.
 */
double ink_sample_shift(const struct ink_builder *b, unsigned sample, unsigned axis);
ink_value ink_shift_of_sample(struct ink_builder *b, ink_value sample, unsigned axis);

/* All samples' offsets in sixteenths, four bits each from the top down. */
uint32_t ink_sample_pattern(const struct ink_builder *b, unsigned axis);

/*
 * ink_depth.c
 */

unsigned ink_depth_bits(const struct ink_key *key);
ink_value ink_clamped_depth(struct ink_builder *b, const struct ink_fragment *fragment);
ink_value ink_stored_depth(struct ink_builder *b, const struct ink_fragment *fragment);

/* Where all samples share z, replaces it by the value that the target stores. */
void ink_quantize_depth(struct ink_builder *b, struct ink_fragment *fragment);

/* Keeps the samples' z between these. The fragment has its offset already, if it gets one. */
void ink_bound_depth(struct ink_builder *b, struct ink_fragment *fragment, ink_value least,
                     ink_value most);

/*
 * ink_samples.c: what a fragment shader sees of its pixel's samples and of the target
 */

/* From the pixel's centre to the sample that is being shaded. NULL without sample shading. */
ink_value ink_own_sample_shift(struct ink_builder *b, unsigned axis);

/* To that sample, or else to a place among those that are covered. */
ink_value ink_centroid_shift(struct ink_builder *b, ink_value samples, unsigned axis);

/* Removes the samples that this run of the shader is not for. */
void ink_choose_samples(struct ink_builder *b, struct ink_fragment *fragment);

void ink_provide_samples(struct ink_builder *b, const struct ink_fragment *fragment,
                         ink_value inputs[][4]);

/*
 * ink_shade.c and ink_alpha.c
 */

void ink_shade(struct ink_builder *b, struct ink_fragment *fragment);

/* Scales alpha, then alpha-to-coverage, alpha-to-one and the alpha test. */
void ink_apply_alpha(struct ink_builder *b, struct ink_fragment *fragment);

/* A shaded point's colours, to and from its record. */
void ink_save_colors(struct ink_builder *b, struct ink_fragment *fragment, ink_value *words);
void ink_restore_colors(struct ink_builder *b, struct ink_fragment *fragment,
                        const ink_value *words);

/*
 * ink_history.c. These emit nothing unless the key keeps a history.
 */

/* The first has a sample in each lane. */
void ink_note_samples(struct ink_builder *b, enum ink_history_step step, ink_value mask);
void ink_note_fragments(struct ink_builder *b, enum ink_history_step step,
                        const struct ink_fragment *fragment);
void ink_note_coverage(struct ink_builder *b, struct ink_fragment *fragment);

/*
 * ink_fragment.c
 */

/* Each of the builder's lanes takes the fragment that its pick names. */
void ink_shuffle_fragments(struct ink_builder *b, struct ink_fragment *fragment, const int *picks);

/* Keeps `count` fragments from `first` on, and gives each an equal share of the lanes. */
void ink_spread_fragments(struct ink_builder *b, struct ink_fragment *fragment, unsigned first,
                          unsigned count);

/* Points may have been shaded in setup, and the routes that only test have no shader. */
static inline bool
ink_runs_shader(const struct ink_key *key)
{
   return !key->raster.shaded_once && !ink_only_tests(key);
}

/* Comes after coverage. The fragments are then ready for ink_shade_for_merger() or, where no shader
 * runs, for the output merger.
 */
void ink_trim_fragments(struct ink_builder *b, struct ink_fragment *fragment);

/* Runs the shader and the alpha stages. */
void ink_shade_for_merger(struct ink_builder *b, struct ink_fragment *fragment);

#endif
