/* SPDX-License-Identifier: MIT
 * Textures whose texels are a hash of their place, and lookups with one right answer: they use the
 * nearest texel of a whole level, at coordinates well away from a texel's edge.
 */
#include "fuzz/shaders/textures.h"

#include <math.h>
#include <stdlib.h>

#include "support/random.h"

static const struct {
   GLenum internal;
   const char *prefix; /* of the sampler's type; none if texels lie between 0 and 1 */
} formats[] = {
   {GL_RGBA8, ""}, {GL_RGBA16F, ""}, {GL_RGBA32F, ""}, {GL_RGBA16I, "i"}, {GL_RGBA8UI, "u"},
};

#define COORDINATES "((vec3(($0 & 63) - 16) + 0.25) / 32.0)"
#define STEP        "float(1 << $1) / 16.0"

static const struct {
   GLenum target;
   const char *suffix, *texel, *coordinates, *gradient;
} kinds[TEXTURE_KINDS] = {
   {GL_TEXTURE_2D, "2D", "$0.xy & 3", COORDINATES ".xy", "vec2(0, " STEP ")"},
   {GL_TEXTURE_2D_ARRAY, "2DArray", "$0 & 3", "vec3(" COORDINATES ".xy, $0.z & 3)",
    "vec2(0, " STEP ")"},
   {GL_TEXTURE_3D, "3D", "$0 & 3", COORDINATES, "vec3(0, " STEP ", 0)"},
};

struct texture
random_texture(int number)
{
   struct texture texture = {number};
   texture.elements = random_int(1, 2);
   texture.levels = one_in(4) ? 1 : 3;
   texture.format = random_int(0, COUNT_OF(formats) - 1);
   texture.kind = random_bool() ? TEXTURE_FLAT : random_int(0, TEXTURE_KINDS - 1);
   texture.repeats = random_bool();
   return texture;
}

static int
size_along(const struct texture *texture, int element, int level, int axis)
{
   if (axis == 2 && texture->kind != TEXTURE_VOLUME)
      return texture->kind == TEXTURE_LAYERS ? 4 : 1;
   return (axis == 0 && element == 0 ? 32 : 16) >> level;
}

static uint8_t
texel(const struct texture *texture, int element, int level, const int *at, int channel)
{
   uint32_t hash = ((texture->number * 2 + element) * 4 + level) * 4 + channel;
   for (int axis = 0; axis < 3; axis++)
      hash = (hash ^ hash >> 15) * 2654435761u + at[axis];
   return (hash ^ hash >> 15) * 2654435761u >> 24;
}

void
declare_texture(FILE *out, const struct texture *texture)
{
   fprintf(out, "layout(binding = %d) uniform %ssampler%s image%d%s;\n", texture->number * 2,
           formats[texture->format].prefix, kinds[texture->kind].suffix, texture->number,
           texture->elements > 1 ? "[2]" : "");
}

static void
print_call(FILE *out, const struct expression *e)
{
   const struct texture *texture = e->texture;
   const char *at = kinds[texture->kind].coordinates, *gradient = kinds[texture->kind].gradient;
   char sampler[32];
   snprintf(sampler, sizeof(sampler), "image%d%s", texture->number,
            texture->elements > 1 ? "[$2]" : "");

   if (e->lookup == LOOKUP_FETCH)
      fprintf(out, "texelFetch(%s, %s, $1)", sampler, kinds[texture->kind].texel);
   else if (e->lookup == LOOKUP_SIZE)
      fprintf(out, "textureSize(%s, $1), %stextureQueryLevels(%s)", sampler,
              texture->kind == TEXTURE_FLAT ? "1, " : "", sampler);
   else if (e->lookup == LOOKUP_LOD)
      fprintf(out, "textureLod(%s, %s, float($1))", sampler, at);
   else if (e->lookup == LOOKUP_GRADIENT)
      fprintf(out, "textureGrad(%s, %s, %s, %s)", sampler, at, gradient, gradient);
   else if (e->lookup == LOOKUP_IMPLICIT)
      fprintf(out, "texture(%s, %s)", sampler, at);
   else if (e->lookup == LOOKUP_OFFSET)
      fprintf(out, "textureLodOffset(%s, %s, float($1), ivec2(1, -2))", sampler, at);
   else
      fprintf(out, "textureGatherOffset(%s, %s, ($3 & 7) - 4, 1)", sampler, at);
}

char *
lookup_pattern(const struct expression *lookup)
{
   const bool scales = lookup->lookup != LOOKUP_SIZE && !*formats[lookup->texture->format].prefix;
   char *pattern;
   size_t length;
   FILE *out = open_memstream(&pattern, &length);
   CHECK(out, "no memory");
   fputs("ivec4(", out);
   print_call(out, lookup);
   fputs(scales ? " * 255.0 + 0.5)" : ")", out);
   fclose(out);
   return pattern;
}

/* Where one channel of the result comes from, along one axis. */
static int
texel_index(const struct expression *e, const struct value *operands, int size, int axis,
            int channel)
{
   static const int footprint[2][4] = {{0, 1, 1, 0}, {1, 1, 0, 0}}, fixed_offset[2] = {1, -2};
   const int64_t given = operands[0].c[axis].i;
   if (e->lookup == LOOKUP_FETCH || (axis == 2 && e->texture->kind != TEXTURE_VOLUME))
      return (int)(given & 3) % size;

   double at = ((double)(given & 63) - 16 + 0.25) / 32 * size;
   if (axis < 2 && e->lookup == LOOKUP_OFFSET)
      at += fixed_offset[axis];
   if (axis < 2 && e->lookup == LOOKUP_GATHER)
      at += (double)(operands[3].c[axis].i & 7) - 4 - 0.5 + footprint[axis][channel];
   return e->texture->repeats ? (int)floor(at) & (size - 1) : (int)fmin(fmax(at, 0), size - 1);
}

bool
apply_lookup(const struct expression *lookup, const struct value *operands, struct value *result)
{
   const struct texture *texture = lookup->texture;
   const bool gathers = lookup->lookup == LOOKUP_GATHER;
   const int level = gathers ? 0 : (int)operands[1].c[0].i, element = (int)operands[2].c[0].i;
   if (level < 0 || level >= texture->levels || element < 0 || element >= texture->elements)
      return false;

   for (int c = 0; c < 4; c++) {
      int at[3];
      for (int axis = 0; axis < 3; axis++)
         at[axis] =
            texel_index(lookup, operands, size_along(texture, element, level, axis), axis, c);
      if (lookup->lookup == LOOKUP_SIZE)
         result->c[c].i = c < 3 ? size_along(texture, element, level, c) : texture->levels;
      else
         result->c[c].i = texel(texture, element, level, at, gathers ? 1 : c);
   }
   return true;
}

static void
upload_level(GLuint name, const struct texture *texture, int element, int level)
{
   const int width = size_along(texture, element, level, 0),
             height = size_along(texture, element, level, 1),
             depth = size_along(texture, element, level, 2);
   uint8_t(*texels)[4] = allocate((long)width * height * depth, 4);
   for (int i = 0; i < width * height * depth; i++) {
      const int at[3] = {i % width, i / width % height, i / width / height};
      for (int c = 0; c < 4; c++)
         texels[i][c] = texel(texture, element, level, at, c);
   }

   const GLenum format = *formats[texture->format].prefix ? GL_RGBA_INTEGER : GL_RGBA;
   if (texture->kind == TEXTURE_FLAT)
      glTextureSubImage2D(name, level, 0, 0, width, height, format, GL_UNSIGNED_BYTE, texels);
   else
      glTextureSubImage3D(name, level, 0, 0, 0, width, height, depth, format, GL_UNSIGNED_BYTE,
                          texels);
   free(texels);
}

GLuint
bind_texture(const struct texture *texture, int element)
{
   const GLenum internal = formats[texture->format].internal;
   const int width = size_along(texture, element, 0, 0),
             height = size_along(texture, element, 0, 1);
   GLuint name;
   glCreateTextures(kinds[texture->kind].target, 1, &name);
   if (texture->kind == TEXTURE_FLAT)
      glTextureStorage2D(name, texture->levels, internal, width, height);
   else
      glTextureStorage3D(name, texture->levels, internal, width, height,
                         size_along(texture, element, 0, 2));
   for (int level = 0; level < texture->levels; level++)
      upload_level(name, texture, element, level);

   static const GLenum wraps[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
   for (int axis = 0; axis < 3; axis++)
      glTextureParameteri(name, wraps[axis], texture->repeats ? GL_REPEAT : GL_CLAMP_TO_EDGE);
   glTextureParameteri(name, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
   glTextureParameteri(name, GL_TEXTURE_MIN_FILTER,
                       texture->levels > 1 ? GL_NEAREST_MIPMAP_NEAREST : GL_NEAREST);
   glBindTextureUnit(texture->number * 2 + element, name);
   return name;
}
