/* SPDX-License-Identifier: MIT
 * Texture sampling as OpenGL 4.6 words it, one lookup at a time, in double precision.
 */
#ifndef REF_TEXTURE_H
#define REF_TEXTURE_H

#include <stdbool.h>

#include "support/gl.h"

#define REF_MAX_LEVELS 12

/* Layers, and the faces of cubes, follow each other along the axis after the filtered ones. */
struct ref_level {
   int size[3];
   float (*texels)[4]; /* linear, with the components that the format lacks filled in */
};

struct ref_texture {
   int axes; /* that are filtered */
   bool is_array, is_cube, is_rectangle, is_fixed_point;
   struct ref_level levels[REF_MAX_LEVELS];
   int base_level, max_level;

   GLenum min_filter, mag_filter, wrap[3];
   GLenum compare;   /* 0 without a comparison */
   GLenum reduction; /* GL_MIN, GL_MAX, or 0 for the mean */
   bool seamless;
   float min_lod, max_lod, lod_bias, anisotropy;
   float border[4]; /* as a texel */
};

struct ref_lookup {
   double coords[3], layer, reference;
   int offset[3];
   bool has_lod; /* in place of gradients */
   double lod, bias;
   double gradients[2][3];
};

/* How far an implementation is taken to have missed the ideal. */
struct ref_error {
   double lod, probes;
   double texels[3];
};

void ref_sample(const struct ref_texture *texture, const struct ref_lookup *lookup,
                const struct ref_error *error, double rgba[4]);

/* Of a lookup with gradients and one probe, with the sampler's bias but before any clamp. */
double ref_lod(const struct ref_texture *texture, const struct ref_lookup *lookup);

/* One component of each of the linear filter's texels, in textureGather's order. */
void ref_gather(const struct ref_texture *texture, const struct ref_lookup *lookup,
                const struct ref_error *error, int component, double result[4]);

const float *ref_texel(const struct ref_level *level, const int at[3]);

#endif
