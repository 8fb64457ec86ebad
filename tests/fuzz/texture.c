/* SPDX-License-Identifier: MIT
 * A texture of any kind, format and filter, on unit 0.
 */
#include "fuzz/fuzz.h"

#define MAX_SIDE   32
#define MAX_LAYERS 6

static void
upload(const struct fuzz *f, GLenum format)
{
   static float texels[MAX_SIDE * MAX_SIDE * MAX_LAYERS * 4];
   const GLenum target = f->sampler_target, layout = f->compares ? GL_DEPTH_COMPONENT : GL_RGBA;
   const int width = random_bool() ? 1 << random_int(0, 5) : random_int(1, MAX_SIDE);
   const int height = target == GL_TEXTURE_CUBE_MAP ? width : random_int(1, MAX_SIDE);
   const int face_floats = 4 * width * height;
   for (int i = 0; i < face_floats * MAX_LAYERS; i++)
      texels[i] = (float)random_real(0, 1);

   if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY) {
      glTexImage3D(target, 0, format, width, height, random_int(1, MAX_LAYERS), 0, layout, GL_FLOAT,
                   texels);
   } else if (target == GL_TEXTURE_CUBE_MAP) {
      for (long face = 0; face < 6; face++)
         glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, width, height, 0, layout,
                      GL_FLOAT, texels + face * face_floats);
   } else {
      glTexImage2D(target, 0, format, width, height, 0, layout, GL_FLOAT, texels);
   }
}

static void
choose_sampler(const struct fuzz *f, bool has_mipmaps)
{
   static const GLenum axes[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
   const GLenum target = f->sampler_target;
   for (int i = 0; i < COUNT_OF(axes); i++) {
      glTexParameteri(target, axes[i],
                      one_in(4) ? RANDOM_PICK(GL_MIRRORED_REPEAT, GL_CLAMP_TO_BORDER, GL_CLAMP)
                                : RANDOM_PICK(GL_REPEAT, GL_CLAMP_TO_EDGE));
   }
   glTexParameteri(target, GL_TEXTURE_MAG_FILTER, RANDOM_PICK(GL_NEAREST, GL_LINEAR, GL_LINEAR));
   glTexParameteri(target, GL_TEXTURE_MIN_FILTER,
                   has_mipmaps ? random_int(GL_NEAREST_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR)
                               : RANDOM_PICK(GL_NEAREST, GL_LINEAR, GL_LINEAR));
   if (one_in(4))
      glTexParameterf(target, GL_TEXTURE_LOD_BIAS, fuzz_value(f, -2, 2));
   if (one_in(8))
      glTexParameterf(target, GL_TEXTURE_MIN_LOD, fuzz_value(f, 0, 2));
   if (one_in(8))
      glTexParameterf(target, GL_TEXTURE_MAX_ANISOTROPY, 4);
   if (f->compares)
      glTexParameteri(target, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
   if (random_bool())
      glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
   else
      glDisable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
}

void
fuzz_texture(struct fuzz *f)
{
   f->sampler_target = random_bool() ? GL_TEXTURE_2D
                                     : RANDOM_PICK(GL_TEXTURE_2D, GL_TEXTURE_3D,
                                                   GL_TEXTURE_CUBE_MAP, GL_TEXTURE_2D_ARRAY);
   f->compares = f->sampler_target == GL_TEXTURE_2D && one_in(8);

   GLenum format = random_bool() ? GL_RGBA8
                                 : RANDOM_PICK(GL_RGBA32F, GL_RGBA16F, GL_SRGB8_ALPHA8, GL_RGB565,
                                               GL_RG8, GL_RGB9_E5, GL_R11F_G11F_B10F, GL_RGBA16,
                                               GL_RGBA8_SNORM, GL_LUMINANCE8_ALPHA8);
   if (f->compares)
      format = RANDOM_PICK(GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32F);
   else if (f->sampler_target == GL_TEXTURE_2D && one_in(10))
      format = RANDOM_PICK(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, GL_COMPRESSED_RGB_S3TC_DXT1_EXT,
                           GL_COMPRESSED_RG_RGTC2);

   GLuint texture;
   glGenTextures(1, &texture);
   glBindTexture(f->sampler_target, texture);
   upload(f, format);
   const bool has_mipmaps = random_bool();
   if (has_mipmaps)
      glGenerateMipmap(f->sampler_target);
   choose_sampler(f, has_mipmaps);
}
