/* SPDX-License-Identifier: MIT
 * The textures of random shaders, and their lookups.
 */
#ifndef FUZZ_TEXTURES_H
#define FUZZ_TEXTURES_H

#include <stdio.h>

#include "fuzz/shaders/tree.h"
#include "support/gl.h"

struct texture random_texture(int number);

void declare_texture(FILE *out, const struct texture *texture);

/* GLSL of the type ivec4, with $0 to $3 for the operands. The caller frees it. */
char *lookup_pattern(const struct expression *lookup);

/* False if the level or the element does not exist. */
bool apply_lookup(const struct expression *lookup, const struct value *operands,
                  struct value *result);

GLuint bind_texture(const struct texture *texture, int element);

#endif
