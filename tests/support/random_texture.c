/* SPDX-License-Identifier: MIT
 * Makes texels that their format stores exactly, so that the reference need not model the upload.
 */
#include "support/random_texture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/random.h"

const struct texture_target texture_targets[] = {
   {GL_TEXTURE_2D, "2D", 2, false, false},
   {GL_TEXTURE_1D, "1D", 1, false, false},
   {GL_TEXTURE_3D, "3D", 3, false, false},
   {GL_TEXTURE_RECTANGLE, "2DRect", 2, false, false},
   {GL_TEXTURE_1D_ARRAY, "1DArray", 1, true, false},
   {GL_TEXTURE_2D_ARRAY, "2DArray", 2, true, false},
   {GL_TEXTURE_CUBE_MAP, "Cube", 2, false, true},
   {GL_TEXTURE_CUBE_MAP_ARRAY, "CubeArray", 2, true, true},
};

const struct texture_format texture_formats[] = {
   {GL_RGBA8, "rgba", TEXEL_UNORM, 255},
   {GL_RGB8, "rgb1", TEXEL_UNORM, 255},
   {GL_RG8, "rg01", TEXEL_UNORM, 255},
   {GL_R8, "r001", TEXEL_UNORM, 255},
   {GL_LUMINANCE8, "rrr1", TEXEL_UNORM, 255},
   {GL_ALPHA8, "000a", TEXEL_UNORM, 255},
   {GL_LUMINANCE8_ALPHA8, "rrra", TEXEL_UNORM, 255},
   {GL_INTENSITY8, "rrrr", TEXEL_UNORM, 255},
   {GL_SRGB8_ALPHA8, "rgba", TEXEL_SRGB, 255},
   {GL_SLUMINANCE8_ALPHA8, "rrra", TEXEL_SRGB, 255},
   {GL_RGBA4, "rgba", TEXEL_UNORM, 15},
   {GL_RGB10_A2, "rgba", TEXEL_UNORM, 3},
   {GL_R16, "r001", TEXEL_UNORM, 65535},
   {GL_RGBA16, "rgba", TEXEL_UNORM, 65535},
   {GL_RGBA8_SNORM, "rgba", TEXEL_SNORM, 127},
   {GL_RG16_SNORM, "rg01", TEXEL_SNORM, 32767},
   {GL_R16F, "r001", TEXEL_FLOAT, 256},
   {GL_RGBA16F, "rgba", TEXEL_FLOAT, 256},
   {GL_R32F, "r001", TEXEL_FLOAT, 65536},
   {GL_RG32F, "rg01", TEXEL_FLOAT, 65536},
   {GL_RGBA32F, "rgba", TEXEL_FLOAT, 65536},
   {GL_R11F_G11F_B10F, "rgb1", TEXEL_POSITIVE_FLOAT, 16},
   {GL_RGB9_E5, "rgb1", TEXEL_POSITIVE_FLOAT, 16},
   {GL_DEPTH_COMPONENT16, "r001", TEXEL_DEPTH, 15},
   {GL_DEPTH_COMPONENT24, "r001", TEXEL_DEPTH, 15},
   {GL_DEPTH_COMPONENT32F, "r001", TEXEL_DEPTH, 15},
};

static void
random_values(const struct texture_format *format, float values[4])
{
   const bool is_signed = format->kind == TEXEL_SNORM || format->kind == TEXEL_FLOAT;
   for (int c = 0; c < 4; c++)
      values[c] =
         (float)random_int(is_signed ? -format->steps : 0, format->steps) / (float)format->steps;
}

static void
to_texel(const struct texture_format *format, const float values[4], bool decode, float texel[4])
{
   static const char names[] = "rgba01";
   for (int c = 0; c < 4; c++) {
      const long from = strchr(names, format->components[c]) - names;
      const double x = from < 4 ? values[from] : (double)(from - 4);
      texel[c] = (float)(!decode || c == 3 ? x
                         : x <= 0.04045    ? x / 12.92
                                           : pow((x + 0.055) / 1.055, 2.4));
   }
}

static void
upload(const struct random_texture *texture, int number, float (*values)[4])
{
   const int *size = texture->ref.levels[number].size, count = size[0] * size[1] * size[2];
   const GLenum target = texture->target->name;
   const GLenum layout = texture->format->kind == TEXEL_DEPTH ? GL_DEPTH_COMPONENT : GL_RGBA;
   const int dimensions = texture->target->axes + texture->target->is_array;
   const size_t face_floats = (size_t)size[0] * size[1] * (layout == GL_RGBA ? 4 : 1);
   float *data = (float *)values;
   for (int i = 0; layout != GL_RGBA && i < count; i++)
      data[i] = values[i][0];

   if (target == GL_TEXTURE_CUBE_MAP) {
      for (int face = 0; face < 6; face++)
         glTexSubImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, number, 0, 0, size[0], size[1],
                         layout, GL_FLOAT, data + face * face_floats);
   } else if (dimensions == 1) {
      glTexSubImage1D(target, number, 0, size[0], layout, GL_FLOAT, data);
   } else if (dimensions == 2) {
      glTexSubImage2D(target, number, 0, 0, size[0], size[1], layout, GL_FLOAT, data);
   } else {
      glTexSubImage3D(target, number, 0, 0, 0, size[0], size[1], size[2], layout, GL_FLOAT, data);
   }
}

static void
make_storage(const struct random_texture *texture)
{
   const int *size = texture->ref.levels[0].size, levels = texture->ref.max_level + 1;
   const int dimensions = texture->target->axes + texture->target->is_array;
   const GLenum target = texture->target->name, format = texture->format->name;
   if (dimensions == 1)
      glTexStorage1D(target, levels, format, size[0]);
   else if (dimensions == 2)
      glTexStorage2D(target, levels, format, size[0], size[1]);
   else
      glTexStorage3D(target, levels, format, size[0], size[1], size[2]);
}

static void
fill_level(struct random_texture *texture, int number)
{
   struct ref_level *level = &texture->ref.levels[number];
   const int count = level->size[0] * level->size[1] * level->size[2];
   float(*values)[4] = allocate(count, sizeof(*values));
   level->texels = allocate(count, sizeof(*level->texels));
   for (int i = 0; i < count; i++) {
      random_values(texture->format, values[i]);
      to_texel(texture->format, values[i], texture->format->kind == TEXEL_SRGB, level->texels[i]);
   }
   upload(texture, number, values);
   free(values);
}

static void
make_levels(struct random_texture *texture)
{
   struct ref_texture *ref = &texture->ref;
   int size[3] = {1, 1, 1};
   for (int axis = 0; axis < ref->axes; axis++)
      size[axis] = random_bool() ? 1 << random_int(0, 5) : random_int(1, 40);
   if (ref->is_cube)
      size[1] = size[0];
   else if (one_in(8))
      size[0] = RANDOM_PICK(512, 600);
   if (ref->is_array || ref->is_cube)
      size[ref->axes] = (ref->is_array ? random_int(1, 3) : 1) * (ref->is_cube ? 6 : 1);

   for (bool more = true; more; ref->max_level += more) {
      memcpy(ref->levels[ref->max_level].size, size, sizeof(size));
      more = false;
      for (int axis = 0; axis < 3 && axis < ref->axes && !ref->is_rectangle; axis++) {
         more |= size[axis] > 1;
         size[axis] = size[axis] > 1 ? size[axis] / 2 : 1;
      }
   }
   make_storage(texture);
   for (int number = 0; number <= ref->max_level; number++)
      fill_level(texture, number);
   if (one_in(4)) {
      ref->base_level = random_int(0, ref->max_level);
      ref->max_level = random_int(ref->base_level, ref->max_level);
   }
}

static void
choose_state(struct random_texture *texture)
{
   struct ref_texture *ref = &texture->ref;
   ref->mag_filter = one_in(3) ? GL_NEAREST : GL_LINEAR;
   ref->min_filter = ref->is_rectangle
                        ? RANDOM_PICK(GL_NEAREST, GL_LINEAR)
                        : RANDOM_PICK(GL_NEAREST, GL_LINEAR, GL_LINEAR, GL_NEAREST_MIPMAP_NEAREST,
                                      GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_NEAREST,
                                      GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_LINEAR);
   for (int axis = 0; axis < 3; axis++) {
      ref->wrap[axis] = ref->is_rectangle || random_bool()
                           ? RANDOM_PICK(GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER, GL_CLAMP)
                           : RANDOM_PICK(GL_REPEAT, GL_REPEAT, GL_REPEAT, GL_MIRRORED_REPEAT,
                                         GL_MIRRORED_REPEAT, GL_MIRROR_CLAMP_TO_EDGE,
                                         GL_MIRROR_CLAMP_EXT, GL_MIRROR_CLAMP_TO_BORDER_EXT);
   }
   ref->seamless = random_bool();
   ref->anisotropy = one_in(3) ? (float)RANDOM_PICK(2, 5, 16) : 1;
   ref->lod_bias = one_in(4) ? (float)random_int(-8, 8) / 4 : 0;
   ref->min_lod = one_in(5) ? (float)random_int(0, 6) / 4 : -1000;
   ref->max_lod = one_in(5) ? fmaxf(ref->min_lod, 0) + (float)random_int(0, 6) / 2 : 1000;

   float values[4];
   random_values(texture->format, values);
   to_texel(texture->format, values, false, ref->border);
}

struct random_texture
random_texture_new(const struct texture_target *target, const struct texture_format *format)
{
   struct random_texture texture = {
      .target = target,
      .format = format,
      .ref = {.axes = target->axes,
              .is_array = target->is_array,
              .is_cube = target->is_cube,
              .is_rectangle = target->name == GL_TEXTURE_RECTANGLE,
              .is_fixed_point = format->name != GL_DEPTH_COMPONENT32F},
   };
   glGenTextures(1, &texture.name);
   glBindTexture(target->name, texture.name);
   make_levels(&texture);
   choose_state(&texture);
   return texture;
}

void
random_texture_apply(const struct random_texture *texture)
{
   const struct ref_texture *ref = &texture->ref;
   const struct {
      GLenum name;
      double value;
   } parameters[] = {
      {GL_TEXTURE_MIN_FILTER, ref->min_filter},
      {GL_TEXTURE_MAG_FILTER, ref->mag_filter},
      {GL_TEXTURE_WRAP_S, ref->wrap[0]},
      {GL_TEXTURE_WRAP_T, ref->wrap[1]},
      {GL_TEXTURE_WRAP_R, ref->wrap[2]},
      {GL_TEXTURE_BASE_LEVEL, ref->base_level},
      {GL_TEXTURE_MAX_LEVEL, ref->max_level},
      {GL_TEXTURE_MIN_LOD, ref->min_lod},
      {GL_TEXTURE_MAX_LOD, ref->max_lod},
      {GL_TEXTURE_LOD_BIAS, ref->lod_bias},
      {GL_TEXTURE_MAX_ANISOTROPY, ref->anisotropy},
      {GL_TEXTURE_CUBE_MAP_SEAMLESS, ref->seamless},
      {GL_TEXTURE_REDUCTION_MODE_EXT, ref->reduction ? ref->reduction : GL_WEIGHTED_AVERAGE_EXT},
      {GL_DEPTH_TEXTURE_MODE, GL_RED},
      {GL_TEXTURE_COMPARE_MODE, ref->compare ? GL_COMPARE_REF_TO_TEXTURE : GL_NONE},
      {GL_TEXTURE_COMPARE_FUNC, ref->compare ? ref->compare : GL_LEQUAL},
   };
   for (int i = 0; i < COUNT_OF(parameters); i++)
      glTexParameterf(texture->target->name, parameters[i].name, (float)parameters[i].value);
   CHECK_ERROR(glTexParameterfv(texture->target->name, GL_TEXTURE_BORDER_COLOR, ref->border),
               GL_NO_ERROR);
}

void
random_texture_free(struct random_texture *texture)
{
   glDeleteTextures(1, &texture->name);
   for (int i = 0; i < REF_MAX_LEVELS; i++)
      free(texture->ref.levels[i].texels);
}
