/* SPDX-License-Identifier: MIT
 * Textures with random sizes, texels and state, in GL and for the reference alike.
 */
#ifndef TEST_RANDOM_TEXTURE_H
#define TEST_RANDOM_TEXTURE_H

#include "reference/texture.h"

struct texture_target {
   GLenum name;
   const char *glsl; /* what follows "sampler" */
   int axes;
   bool is_array, is_cube;
};

enum texel_kind {
   TEXEL_UNORM,
   TEXEL_SNORM,
   TEXEL_SRGB,
   TEXEL_FLOAT,
   TEXEL_POSITIVE_FLOAT,
   TEXEL_DEPTH,
};

struct texture_format {
   GLenum name;
   const char *components; /* each of r, g, b, a, 0 and 1 */
   enum texel_kind kind;
   int steps; /* a value is a whole number of these */
};

extern const struct texture_target texture_targets[8];
extern const struct texture_format texture_formats[26];

struct random_texture {
   const struct texture_target *target;
   const struct texture_format *format;
   GLuint name;
   struct ref_texture ref;
};

/* It is left bound. */
struct random_texture random_texture_new(const struct texture_target *target,
                                         const struct texture_format *format);
void random_texture_free(struct random_texture *texture);

/* Gives GL the state in `ref`. */
void random_texture_apply(const struct random_texture *texture);

#endif
