/* SPDX-License-Identifier: MIT
 * A vector of fragments on its way from coverage to the target. Every loop fills one of these, and
 * the same stages take it from there. Any value may be a scalar, which all lanes then share.
 */
#ifndef INK_FRAGMENT_H
#define INK_FRAGMENT_H

#include "jit/ink_pixels.h"

/* Colour outputs: the targets', then the second source of blending. */
#define INK_SECOND_SOURCE PIPE_MAX_COLOR_BUFS
#define INK_COLORS        (PIPE_MAX_COLOR_BUFS + 1)

struct ink_fragment {
   ink_value mask;
   ink_value samples;      /* a bit for each one covered; NULL for all */
   ink_value alpha_factor; /* smooth coverage, or fade; may be NULL */

   ink_value x, y; /* the pixel */
   ink_value z, inverse_w;
   ink_value dz_dx, dz_dy; /* NULL where the samples share z */
   ink_value z_min, z_max; /* NULL, or bounds on the samples' z */
   ink_value back_face;    /* NULL for the front */
   ink_value id;
   ink_value point_coord[2];
   ink_value varyings[INK_MAX_VARYING_WORDS];

   /* At the next pixel along x and along y, where the key asks for them. */
   struct {
      ink_value z, varyings[INK_MAX_VARYING_WORDS];
   } neighbours[2];

   /* From the shader. */
   ink_value color[INK_COLORS][4];
   ink_value packed; /* color[0] as bytes, where the key says so */
   ink_value stencil_reference;
};

/* The colours that reach the targets as floats, a bit each. */
static inline unsigned
ink_unpacked_colors(const struct ink_color_key *color)
{
   return color->packed ? 0 : color->written | color->dual_source << INK_SECOND_SOURCE;
}

/* Runs the fragment shader. */
void ink_shade(struct ink_builder *b, struct ink_fragment *fragment);

/* Scales alpha, then alpha-to-coverage, alpha-to-one and the alpha test. */
void ink_apply_alpha(struct ink_builder *b, struct ink_fragment *fragment);

/* A shaded point's colours, to and from its record. */
unsigned ink_saved_color_words(const struct ink_raster_key *raster,
                               const struct ink_color_key *color);
void ink_save_colors(struct ink_builder *b, struct ink_fragment *fragment, ink_value *words);
void ink_restore_colors(struct ink_builder *b, struct ink_fragment *fragment,
                        const ink_value *words);

ink_value ink_clamped_depth(struct ink_builder *b, const struct ink_fragment *fragment);

/* The lanes that would pass the depth test; nothing is written. */
ink_value ink_peek_depth(struct ink_builder *b, const struct ink_fragment *fragment,
                         const struct ink_pixels *pixels);

/* Tests and updates stencil and depth, and returns the lanes that pass. */
ink_value ink_test_depth_stencil(struct ink_builder *b, const struct ink_fragment *fragment,
                                 struct ink_pixels *pixels);

/* For opaque, packed colours behind a plain depth test: tests and writes one lane after the other,
 * which costs less than finding the lanes that share a pixel.
 */
bool ink_is_opaque_with_depth(const struct ink_key *key);
void ink_retire_lane_by_lane(struct ink_builder *b, const struct ink_fragment *fragment,
                             const struct ink_pixels *pixels);

/* Blending or the logic op, the colour mask and the write. */
void ink_write_color(struct ink_builder *b, const struct ink_fragment *fragment,
                     struct ink_pixels *pixels, unsigned target, ink_value mask);
bool ink_reads_target(const struct ink_key *key, unsigned target);

void ink_blend(struct ink_builder *b, unsigned target, const ink_value source[4],
               const ink_value second_source[4], const ink_value destination[4],
               ink_value result[4]);
ink_value ink_blend_bytes(struct ink_builder *b, unsigned target, ink_value source,
                          ink_value destination);

/* The blend colour, as bytes in a byte target's order. */
ink_value ink_blend_color_bytes(struct ink_builder *b, enum pipe_format format);

/* Whether retiring a fragment looks at what its pixel holds. */
bool ink_reads_pixels(const struct ink_key *key);

/* Takes fragments through every stage from depth on, sample by sample. */
void ink_retire(struct ink_builder *b, const struct ink_fragment *fragment,
                struct ink_pixels *pixels);

/* Each of the first `lanes` lanes' fragments, repeated along a row of a single-sampled tile. */
struct ink_runs {
   ink_value offsets, lengths;
   ink_value lanes, longest; /* scalars */
};

void ink_retire_runs(struct ink_builder *b, const struct ink_fragment *fragment,
                     struct ink_runs runs);
/* Early depth, the shader unless it has run, alpha, and ink_retire(). */
void ink_process_fragments(struct ink_builder *b, struct ink_fragment *fragment,
                           struct ink_pixels *pixels);

#endif
